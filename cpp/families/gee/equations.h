// Estimating equations Σ D' V⁻¹ r = 0, summed over blocks: r holds residuals, V is their working
// covariance, and D the gradient of their means. With V = L L', the rows of L⁻¹ [D r] make this
// least squares, whose normal equations are a step of Fisher scoring.
#pragma once

#include "families/gee/panel.h"

namespace ogive {

// As a `Likelihood`, its gradient is the left side above and its information Σ D' V⁻¹ D.
class Equations : public Likelihood {
 public:
  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), size_}; }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  double total_weight() const override { return Sum(panel_.weights()); }

  // Of each block. This and the parameters must outlive the result.
  Scores BlockScores(const Vector& parameters) const;
  // How the blocks share the fit. Empty if the information is singular.
  struct Shares {
    // For each parameter, how many equal blocks would share its variance as evenly as these do.
    Vector effective_blocks;
    // For each block, how many parameters' worth of the fit it decides.
    Vector leverages;
  };
  Shares ShareOut(const Vector& parameters) const;

 protected:
  Equations(const Panel& panel, size_t size) : panel_(panel), size_(size) {}

  const Panel& panel() const { return panel_; }
  // Sets `rows` to L⁻¹ [D r] and returns the block's objective; -Inf if there is no such L.
  virtual double Standardise(Block block, const Vector& parameters, Matrix& rows) const = 0;

 private:
  const Panel& panel_;
  size_t size_;
};

// Replaces `rows` by L⁻¹ times them.
void Whiten(const Cholesky& covariance, Matrix& rows);
void ScaleRow(double factor, size_t row, Matrix& rows);

}  // namespace ogive
