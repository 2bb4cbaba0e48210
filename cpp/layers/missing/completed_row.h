#pragma once

#include "layers/missing/covariate_chain.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

// Ways to fill in one row.
struct Completions {
  // A probability that adds nothing to a derivative.
  static constexpr double kNegligible = 1e-14;

  // Adds one, as a value for every covariate of the chain.
  void Add(const Vector& completion, double weight) {
    values.insert(values.end(), completion.begin(), completion.end());
    weights.push_back(weight);
  }
  void Clear() {
    values.clear();
    weights.clear();
  }

  Vector values;
  // In the end, the probability of each given all that is known of the row.
  Vector weights;
};

// One row's log-likelihood with values for its missing covariates: the outcome's pieces, and then a
// piece for each regression of the chain. One of these is reused for row after row.
class CompletedRow {
 public:
  // For each piece, the change in each of its channels.
  using Direction = std::vector<Vector>;

  // All must outlive this.
  CompletedRow(const RowLikelihood& outcome, const CovariateChain& chain, const Vector& parameters)
      : outcome_(outcome), chain_(chain), parameters_(parameters) {}

  void Bind(size_t row, bool with_outcome = true);
  // Rewrites the bound row in a few parameters of its own, and gives each as a channel of the
  // model's. The first are zero, and are added to the linear predictors.
  void Condense(std::vector<Channel>& channels);
  const CovariateChain& chain() const { return chain_; }
  size_t row() const { return row_; }
  // The row's covariates, with zero for the missing ones, and which those are.
  const Vector& known() const { return known_; }
  const std::vector<size_t>& missing() const { return missing_; }

  // The log-likelihood at these covariates. Sets the derivatives of the pieces.
  double Evaluate(const double* values);
  const std::vector<Piece>& pieces() const { return pieces_; }
  size_t outcome_pieces() const { return pieces_.size() - chain_.covariates.size(); }
  // Whether a piece is that of a continuous covariate, and so quadratic in its first channel.
  bool IsNormal(size_t piece) const {
    return piece >= outcome_pieces() && chain_.covariates[piece - outcome_pieces()].is_continuous();
  }

  // What one more unit of a continuous covariate does. Channels are linear in each one alone.
  Direction Reach(Vector values, size_t covariate);
  // The slope of the log-likelihood in a direction, where it was last evaluated.
  double Slope(const Direction& direction) const;

 private:
  void Fill(const double* values);
  // How many of a channel's weights depend on incomplete covariates. They are its last.
  size_t CountOpen(size_t piece, size_t channel) const;

  const RowLikelihood& outcome_;
  const CovariateChain& chain_;
  const Vector& parameters_;
  size_t row_ = 0;
  Vector known_;
  std::vector<size_t> missing_;
  // Puts the densities of the numbers that were seen into the user's units.
  double log_jacobian_ = 0;
  std::vector<Piece> pieces_;
  // The regressors that the incomplete covariates give.
  Vector regressors_;
};

}  // namespace ogive
