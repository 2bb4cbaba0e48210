// Optimise for balance.
#include "layers/missing/missing_likelihood.h"

#include <algorithm>
#include <utility>

#include "latent/information_builder.h"

namespace ogive {
namespace {

constexpr double kSettledChange = 1e-4;
// A finer rule has up to this many times the points.
constexpr size_t kGrowth = 5;
constexpr double kMostCompletionsInAll = 2e7;

// A row's score at each of its completions, in the parameters that the row touches.
class CompletionScores {
 public:
  // With `information`, it also adds `weight` times the mean information of the completed row.
  void Compute(CompletedRow& row, const Completions& completions, double weight,
               BorderedMatrix* information) {
    Localise(row);
    scores.Reset(completions.weights.size(), parameters.size());
    mean.assign(parameters.size(), 0);
    for (size_t k = 0; k < scores.rows(); ++k) {
      const double probability = completions.weights[k];
      if (probability < Completions::kNegligible) continue;
      row.Evaluate(&completions.values[k * row.known().size()]);
      const size_t* place = places_.data();
      for (const Piece& piece : row.pieces()) {
        for (size_t c = 0; c < piece.channels.size(); ++c) {
          for (const SparseEntry& entry : piece.channels[c].weights)
            scores(k, *place++) += piece.gradient[c] * entry.value;
        }
        if (information != nullptr) piece.AddInformation(weight * probability, *information);
      }
      AddScaled(probability, scores.row(k), mean.data(), mean.size());
    }
  }

  std::vector<size_t> parameters;
  Matrix scores;
  Vector mean;

 private:
  void Localise(const CompletedRow& row) {
    places_.clear();
    for (const Piece& piece : row.pieces()) {
      for (const Channel& channel : piece.channels) {
        for (const SparseEntry& entry : channel.weights) places_.push_back(entry.index);
      }
    }
    parameters = places_;
    std::sort(parameters.begin(), parameters.end());
    parameters.erase(std::unique(parameters.begin(), parameters.end()), parameters.end());
    for (size_t& place : places_)
      place = std::lower_bound(parameters.begin(), parameters.end(), place) - parameters.begin();
  }

  // For each weight of each channel, its place among `parameters`.
  std::vector<size_t> places_;
};

}  // namespace

MissingLikelihood::MissingLikelihood(const RowLikelihood& outcome, const CovariateChain& chain)
    : outcome_(outcome),
      chain_(chain),
      shape_(InformationBuilder::Shape(outcome.Shape(), chain.end() - chain.first())) {}

Vector MissingLikelihood::Start() const {
  Vector start = outcome_.Start();
  start.resize(chain_.end());
  return start;
}

double MissingLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (!outcome_.Admits(parameters)) return -kInfinity;
  double log_lik = 0;
  most_completions_ = 0;
  all_completions_ = 0;
  const auto complete = [&](CompletedRow& row, Completions& out) {
    log_lik += outcome_.weights()[row.row()] * quadrature_.Complete(row, out);
    most_completions_ = std::max(most_completions_, out.weights.size());
    all_completions_ += static_cast<double>(out.weights.size());
    return std::isfinite(log_lik);
  };
  if (derivatives != nullptr) {
    *derivatives = Expect(parameters, Information::kObserved, complete);
  } else {
    CompletedRow row(outcome_, chain_, parameters);
    Completions completions;
    for (size_t index = 0; index < outcome_.rows(); ++index) {
      row.Bind(index);
      if (!complete(row, completions)) break;
    }
  }
  return std::isfinite(log_lik) ? log_lik : -kInfinity;
}

Derivatives MissingLikelihood::Expect(const Vector& parameters, Information information,
                                      const Completer& complete) const {
  Derivatives total(shape_);
  InformationBuilder builder(total.information);
  CompletedRow row(outcome_, chain_, parameters);
  Completions completions;
  CompletionScores local;
  for (size_t index = 0; index < outcome_.rows(); ++index) {
    row.Bind(index);
    if (complete ? !complete(row, completions)
                 : !std::isfinite(quadrature_.Complete(row, completions)))
      return total;
    const double weight = outcome_.weights()[index];
    local.Compute(row, completions, weight, &total.information);
    for (size_t j = 0; j < local.mean.size(); ++j)
      total.gradient[local.parameters[j]] += weight * local.mean[j];
    if (information == Information::kComplete || row.missing().empty()) continue;
    builder.SubtractCovariance(weight, local.parameters, local.scores, local.mean,
                               completions.weights);
  }
  // Where a covariate's regression is separated, a trace of curvature outlasts rounding and keeps
  // the outcome's standard errors.
  for (size_t j = chain_.first(); j < chain_.end(); ++j) total.information(j, j) += 1e-8;
  if (information == Information::kObserved) builder.Finish();
  return total;
}

void MissingLikelihood::AppendScore(const Vector& parameters, size_t row,
                                    SparseVector& score) const {
  CompletedRow completed(outcome_, chain_, parameters);
  completed.Bind(row);
  Completions completions;
  quadrature_.Complete(completed, completions);
  CompletionScores local;
  local.Compute(completed, completions, 1, nullptr);
  for (size_t j = 0; j < local.mean.size(); ++j)
    score.push_back({local.parameters[j], local.mean[j]});
}

bool MissingLikelihood::Sharpen(const Vector& parameters) {
  if (is_exact()) return false;
  const size_t first = quadrature_.fineness();
  double log_lik = Evaluate(parameters, nullptr);
  while (quadrature_.fineness() < RowQuadrature::kFinest &&
         most_completions_ * kGrowth <= RowQuadrature::kMostCompletions &&
         all_completions_ * kGrowth <= kMostCompletionsInAll) {
    RowQuadrature coarser = std::exchange(quadrature_, RowQuadrature(quadrature_.fineness() + 1));
    const double before = std::exchange(log_lik, Evaluate(parameters, nullptr));
    last_change_ = std::abs(log_lik - before);
    // More rows make a larger sum of errors, without moving the estimates any further.
    if (last_change_ >= kSettledChange * std::max(1.0, std::sqrt(total_weight()) / 10)) continue;
    quadrature_ = std::move(coarser);
    break;
  }
  return quadrature_.fineness() > first;
}

}  // namespace ogive
