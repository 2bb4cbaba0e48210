#pragma once

#include "families/cut_law.h"
#include "families/ordinal_design.h"
#include "model/law_input.h"

namespace ogive {

// A saved ordinal fit applied to new rows. Each quantity takes the row's linear predictor as `eta`,
// so that a random effect can be added to it first.
class FittedOrdinal {
 public:
  FittedOrdinal(LawInput& input, const Value& designs);

  const BinaryCoding& coding() const { return coding_; }
  const OrdinalDesign& design() const { return design_; }
  const LinkPointer& link() const { return link_; }
  const Vector& parameters() const { return parameters_; }

  // NaN if the row has a missing value in any of the formulas.
  Dual Location(size_t row) const;
  Dual LogScale(size_t row) const;
  // threshold - w'g for a cut.
  Dual Cut(size_t row, size_t cut) const;
  // Whether the row's cumulative curves cross, so that it has no distribution.
  bool Crosses(size_t row) const { return !crossed_.empty() && crossed_[row]; }

  Dual Z(size_t row, size_t cut, const Dual& eta) const;

  // Of a range that leaves some category out, against all the others.
  Dual LogOdds(size_t row, CategoryRange range, const Dual& eta) const;
  // With a value for each category.
  Dual Mean(size_t row, const Vector& values, const Dual& eta) const;

 private:
  // Appends the slope of the log-probability in each z.
  double Differentiate(size_t row, CategoryRange range, double eta, double inverse_scale,
                       SparseVector& slopes) const;
  // A function of the z, from its value and its slopes in them.
  Dual Chained(size_t row, double value, const SparseVector& slopes, const Dual& eta) const;

  const Vector& parameters_;

  BinaryCoding coding_;
  LinkPointer link_;
  CutLawPointer law_;
  OrdinalDesign design_;
  // Empty if curves cannot cross.
  std::vector<bool> crossed_;
  // Work space.
  mutable CutTerms terms_{.curvature = false};
};

}  // namespace ogive
