#include "layers/missing/completed_row.h"

#include <algorithm>
#include <numbers>

namespace ogive {
namespace {

// The channels are the mean less the value, and the log of the standard deviation.
double DifferentiateNormal(Piece& piece) {
  const double precision = std::exp(-2 * piece.inputs[1]);
  const double pull = piece.inputs[0] * precision;
  const double square = piece.inputs[0] * pull;
  piece.gradient = {-pull, square - 1};
  piece.hessian = {-precision, 2 * pull, -2 * square};
  return -(square + std::log(2 * std::numbers::pi)) / 2 - piece.inputs[1];
}

// The channels are the log odds of each level against the first.
double DifferentiateLevel(size_t level, Piece& piece) {
  const Vector& etas = piece.inputs;
  const double largest = std::max(0.0, *std::max_element(etas.begin(), etas.end()));
  Vector& p = piece.gradient;
  p.resize(etas.size());
  double total = std::exp(-largest);
  for (size_t r = 0; r < p.size(); ++r) total += p[r] = std::exp(etas[r] - largest);
  piece.hessian.clear();
  for (size_t r = 0; r < p.size(); ++r) {
    p[r] /= total;
    for (size_t s = 0; s <= r; ++s) piece.hessian.push_back(p[r] * (p[s] - (r == s ? 1 : 0)));
  }
  for (size_t r = 0; r < p.size(); ++r) p[r] = (r + 1 == level ? 1 : 0) - p[r];
  return (level == 0 ? 0 : etas[level - 1]) - largest - std::log(total);
}

}  // namespace

void CompletedRow::Bind(size_t row) {
  row_ = row;
  const size_t count = outcome_.CountPieces(row);
  pieces_.resize(count + chain_.covariates.size());
  for (size_t index = 0; index < count; ++index) {
    Piece& piece = pieces_[index];
    piece.row = row;
    piece.index = index;
    outcome_.Describe(piece);
    if (piece.channels[0].weights.size() != chain_.slopes)
      Fail(kInternal, "A row's linear predictor does not match its design.");
  }
  known_.clear();
  missing_.clear();
  log_jacobian_ = 0;
  for (size_t k = 0; k < chain_.covariates.size(); ++k) {
    const Covariate& covariate = chain_.covariates[k];
    const bool is_missing = std::isnan(covariate.values[row]);
    known_.push_back(is_missing ? 0 : covariate.values[row]);
    if (is_missing) missing_.push_back(k);
    if (!is_missing) log_jacobian_ -= std::log(covariate.scale);
    Piece& piece = pieces_[count + k];
    piece.Reset(covariate.is_continuous() ? 2 : covariate.width());
    for (size_t r = 0; r < covariate.width(); ++r) {
      SparseVector& weights = piece.channels[r].weights;
      const size_t first = covariate.first + r * covariate.regressors;
      chain_.complete.matrix.AppendRow(row, first, weights);
      while (weights.size() < covariate.regressors) weights.push_back({first + weights.size(), 0});
    }
    if (covariate.is_continuous()) piece.channels[1].weights.push_back({covariate.log_sd(), 1});
  }
}

void CompletedRow::Fill(const double* values) {
  const size_t count = outcome_pieces();
  for (const OpenColumn& column : chain_.open_columns) {
    double product = column.known[row_];
    for (const auto [k, part] : column.factors)
      product *= chain_.covariates[k].Part(part, values[k]);
    for (size_t index = 0; index < count; ++index) {
      pieces_[index].channels[0].weights[column.index].value =
          (product - column.centre) / column.scale;
    }
  }
  regressors_.clear();
  const size_t complete = chain_.complete.encoding.size();
  for (size_t k = 0; k < chain_.covariates.size(); ++k) {
    const Covariate& covariate = chain_.covariates[k];
    std::vector<Channel>& channels = pieces_[count + k].channels;
    for (size_t r = 0; r < covariate.width(); ++r) {
      for (size_t j = 0; j < regressors_.size(); ++j)
        channels[r].weights[complete + j].value = regressors_[j];
    }
    if (covariate.is_continuous()) channels[0].constant = -values[k];
    for (size_t j = 0; j < covariate.width(); ++j)
      regressors_.push_back(covariate.Regressor(j, values[k]));
  }
  for (Piece& piece : pieces_) piece.ComputeInputs(parameters_);
}

double CompletedRow::Evaluate(const double* values) {
  Fill(values);
  const size_t count = outcome_pieces();
  double total = log_jacobian_;
  for (size_t index = 0; index < count; ++index) total += outcome_.Differentiate(pieces_[index]);
  for (size_t k = 0; k < chain_.covariates.size(); ++k) {
    Piece& piece = pieces_[count + k];
    total += IsNormal(count + k) ? DifferentiateNormal(piece)
                                 : DifferentiateLevel(static_cast<size_t>(values[k]), piece);
  }
  return std::isfinite(total) ? total : -kInfinity;
}

CompletedRow::Direction CompletedRow::Reach(Vector values, size_t covariate) {
  Fill(values.data());
  Direction direction;
  // Of the outcome's channels only the first moves, and the others may be infinite.
  for (size_t p = 0; p < pieces_.size(); ++p) {
    const Vector& inputs = pieces_[p].inputs;
    direction.emplace_back(inputs.data(),
                           inputs.data() + (p < outcome_pieces() ? 1 : inputs.size()));
  }
  values[covariate] += 1;
  Fill(values.data());
  for (size_t p = 0; p < pieces_.size(); ++p) {
    for (size_t c = 0; c < direction[p].size(); ++c)
      direction[p][c] = pieces_[p].inputs[c] - direction[p][c];
  }
  return direction;
}

double CompletedRow::Slope(const Direction& direction) const {
  double slope = 0;
  for (size_t p = 0; p < pieces_.size(); ++p) slope += Dot(direction[p], pieces_[p].gradient);
  return slope;
}

}  // namespace ogive
