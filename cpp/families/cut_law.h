#pragma once

#include <memory>

#include "families/binary_coding.h"

namespace ogive {

// A function of z at some cuts, with its derivatives in them.
struct CutTerms {
  // Zeroes the derivatives, for the size of `z`.
  void Clear() {
    gradient.assign(z.size(), 0);
    if (curvature) hessian.assign(z.size() * (z.size() + 1) / 2, 0);
  }
  // For t <= s.
  double& Hessian(size_t s, size_t t) { return hessian[s * (s + 1) / 2 + t]; }

  Vector z;
  // Whether the Hessian is wanted.
  bool curvature = true;
  Vector gradient;
  // A lower triangle, by rows.
  Vector hessian;
};

// How the z of a row's cuts give the probability of a range of categories: as a product of factors
// that each involve as few cuts as the type allows.
class CutLaw {
 public:
  virtual ~CutLaw() = default;

  virtual size_t CountFactors(CategoryRange /*range*/) const { return 1; }
  virtual CutList Cuts(CategoryRange range, size_t factor) const = 0;
  // The log of a factor, from z at its cuts. Adds its derivatives to `terms`, which must be clear.
  virtual double LogFactor(CategoryRange range, size_t factor, CutTerms& terms) const = 0;

  // How far apart two cuts can be that a single category ties in the Hessian. Only the last factor
  // of a wider range ties others.
  virtual size_t bandwidth() const = 0;
  // Whether z must increase from cut to cut.
  virtual bool needs_order() const { return false; }
  // Whether it gives the expectation of the Hessian in place of the Hessian.
  virtual bool is_expected() const { return false; }
};

using CutLawPointer = std::shared_ptr<const CutLaw>;

// The probabilities that a type implies.
CutLawPointer MakeCutLaw(const BinaryCoding& coding, const LinkPointer& link);

CutLawPointer MakeAdjacentLaw(size_t cuts, LinkPointer link);

// The product over a row's active indicators, as if they were independent. For the continuation
// types that is the probability. For the others it is what `slr` maximises, and it serves single
// categories only.
CutLawPointer MakeStackedLaw(const BinaryCoding& coding, LinkPointer link, bool expected);

}  // namespace ogive
