#pragma once

#include "families/ordinal/ordinal_likelihood.h"
#include "likelihood/blocked_kernel.h"

namespace ogive {

// The tuned loops of an ordinal likelihood whose rows each have one category. They give -Inf
// wherever a probability is too small for them, and the row-by-row loop must then decide.
double RunCumulativeKernel(const OrdinalLikelihood& likelihood, const Link& link,
                           const Vector& parameters, Derivatives* derivatives);
// For the other types, in which a row may depend on every cut.
double RunAllCutsKernel(const OrdinalLikelihood& likelihood, const BinaryCoding& coding,
                        const Link& link, const Vector& parameters, Derivatives* derivatives);

// What those share. With g the gradient and I the information of a row in its z, write
//
//     r = I 1    and    q = g - I z.
//
// With e the inverse of the scale, the information between a cut and the linear predictor is then
// -e² r, and between a cut and the log of the scale e q.
//
// A cut has several terms: its threshold, and a slope for each non-parallel column.
class OrdinalKernel : public BlockedKernel {
 protected:
  OrdinalKernel(const OrdinalLikelihood& likelihood, const Vector& parameters,
                Derivatives* derivatives);

  // Readies the members below for a block.
  void LoadBlock();
  // Adds one cut's weighted g, r and q to the derivatives in the linear predictor and the scale,
  // and turns them into the cut's gradient and its information with those two.
  void Chain(const double* z, double* g, double* r, double* q);

  const BlockArray& EtaGradient(size_t r) override { return eta_terms_[r]; }
  const BlockArray& EtaInformation(size_t r, size_t s) override { return eta_terms_[2 + r + s]; }
  void WriteSums() override;

  size_t terms() const { return regressors.rows(); }
  size_t Parameter(size_t cut, size_t term) const {
    return term == 0 ? cut : design.first_slope_of(cut) + term - 1;
  }
  void AddInformation(size_t i, size_t j, double value) const {
    // A pair that no row joins may lie outside the envelope.
    if (value != 0) out()->information(std::max(i, j), std::min(i, j)) += value;
  }

  const OrdinalDesign& design;
  const bool has_scale;
  // For each cut, the coefficient of each term.
  Matrix coefficients;
  // For each term of each cut, and of two more that stand for open bounds: its information with the
  // slopes, and with the scale's, and its gradient.
  Matrix with_slopes;
  Matrix with_scale;
  Vector gradients;

  // Of the block. A padding row has no weight.
  const int32_t* categories = nullptr;
  BlockArray weights{};
  BlockArray inverse_scale{};
  // What each term multiplies.
  Matrix regressors;

 private:
  const OrdinalLikelihood& likelihood_;
  // Two gradients, and then the lower triangle of the information.
  std::array<BlockArray, 5> eta_terms_{};
};

}  // namespace ogive
