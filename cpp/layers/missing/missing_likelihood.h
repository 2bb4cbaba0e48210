#pragma once

#include <functional>

#include "layers/missing/row_quadrature.h"

namespace ogive {

// The likelihood of the outcomes and the incomplete covariates, with what is missing summed or
// integrated out. The parameters are the outcome's and then the chain's. As in Cottone's (5.2), a
// late entry divides inside the integral, so the covariates' law is that among entrants.
class MissingLikelihood final : public Likelihood {
 public:
  // Gives a row's completions. False if the row is impossible.
  using Completer = std::function<bool(CompletedRow& row, Completions& out)>;
  // The information that the completed data would have, or by Louis's identity what is observed.
  enum class Information { kComplete, kObserved };

  // Both must outlive this.
  MissingLikelihood(const RowLikelihood& outcome, const CovariateChain& chain);

  BorderedMatrix Shape() const override { return shape_; }
  Vector Start() const override;
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  double total_weight() const override { return outcome_.total_weight(); }
  std::vector<Bound> Bounds() const override { return outcome_.Bounds(); }
  double noise() const override { return is_exact() ? 0 : RowQuadrature::kNoise; }

  // Whether every incomplete covariate has levels, so that nothing is integrated.
  bool is_exact() const { return !chain_.has_numbers(); }
  size_t fineness() const { return quadrature_.fineness(); }
  // Takes finer rules until one more would change nothing here, or cost too much. Returns whether
  // it took any.
  bool Sharpen(const Vector& parameters);
  // How far the last finer rule that was tried moved the log-likelihood.
  double last_change() const { return last_change_; }

  // An E step: derivatives averaged over each row's completions. By default, over the direct ones.
  Derivatives Expect(const Vector& parameters, Information information,
                     const Completer& complete = {}) const;
  // Appends the score of one observation in a row.
  void AppendScore(const Vector& parameters, size_t row, SparseVector& score) const;

 private:
  const RowLikelihood& outcome_;
  const CovariateChain& chain_;
  BorderedMatrix shape_;
  mutable RowQuadrature quadrature_;
  double last_change_ = 0;
  // Completions in the last evaluation: of the row with most, and of all.
  mutable size_t most_completions_ = 0;
  mutable double all_completions_ = 0;
};

}  // namespace ogive
