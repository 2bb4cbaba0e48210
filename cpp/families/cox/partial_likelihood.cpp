// Optimise for balance.
#include "families/cox/partial_likelihood.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "families/cox/exact_ties.h"
#include "families/cox/mean_products.h"
#include "likelihood/poisson_terms.h"
#include "numeric/column_block.h"

namespace ogive {
namespace {

// Adds weighted outer products to a matrix, a block at a time.
class OuterProducts {
 public:
  explicit OuterProducts(Matrix& total)
      : total_(total), vectors_(kBlockRows, total.rows()), block_(total.rows()) {}

  void Add(double weight, const double* vector) {
    if (weight == 0) return;
    std::copy_n(vector, vectors_.columns(), vectors_.row(held_));
    weights_[held_++] = weight;
    if (held_ == kBlockRows) Flush();
  }

  void Flush() {
    std::fill(weights_.begin() + held_, weights_.end(), 0);
    block_.Gather(vectors_, 0);
    block_.AddCrossProduct(weights_.data(), total_);
    held_ = 0;
  }

 private:
  Matrix& total_;
  Matrix vectors_;
  ColumnBlock block_;
  BlockArray weights_{};
  size_t held_ = 0;
};

// A running sum that keeps its rounding error, so that the difference of two stays accurate.
struct Compensated {
  void Add(double term) {
    const double sum = value + term;
    const double taken = sum - value;
    error += (value - (sum - taken)) + (term - taken);
    value = sum;
  }
  double Since(const Compensated& start) const {
    return (value - start.value) + (error - start.error);
  }

  double value = 0;
  double error = 0;
};

// The number of events expected of each row: its risk times the sum of its sets' `hazard`, and for
// an event also its last set's `own_hazard`.
Vector ExpectedEvents(const RiskSets& sets, const RiskSweep& sweep, const Vector& hazard,
                      const Vector& own_hazard) {
  Vector expected = sweep.risk();
  std::vector<Compensated> before(sets.has_entry() ? sets.size() : 0);
  Compensated cumulative;
  // With late entry: the first set of each run that shares a shift, and where the sum stood before.
  std::vector<std::pair<size_t, Compensated>> runs;
  // Over the sets from `first` through `last`, where the sum stood at `through`.
  const auto hazard_between = [&](size_t first, size_t last, const Compensated& through) {
    const double met = through.Since(before[first]);
    // Earlier hazards can be so much larger that even this difference is lost.
    if (std::abs(met) >= 1e-16 * std::abs(through.value)) return met;
    return std::accumulate(&hazard[first], &hazard[last] + 1, 0.0);
  };
  for (size_t set = 0; set < sets.size(); ++set) {
    if (const double carry = sweep.Carry(set); carry != 1) {
      if (sets.has_entry()) runs.emplace_back(set, cumulative);
      cumulative = {sets.has_entry() ? 0 : carry * cumulative.value};
    }
    if (sets.has_entry()) before[set] = cumulative;
    cumulative.Add(hazard[set]);
    for (int32_t i = sets.first_row[set]; i < sets.first_row[set + 1]; ++i) {
      const double own = i < sets.first_censored[set] ? own_hazard[set] : 0;
      if (!sets.has_entry()) {
        expected[i] *= cumulative.Since({}) + own;
        continue;
      }
      const auto first = static_cast<size_t>(sets.first_set[i]);
      expected[i] *= hazard_between(std::max(first, runs.back().first), set, cumulative) + own;
      for (size_t run = runs.size() - 1; runs[run].first > first; --run) {
        const size_t last = runs[run].first - 1;
        expected[i] += sweep.RiskAt(i, last) *
                       hazard_between(std::max(first, runs[run - 1].first), last, runs[run].second);
      }
    }
  }
  return expected;
}

}  // namespace

PartialLikelihood::PartialLikelihood(const RiskSets& sets, DesignMatrix design, bool efron)
    : sets_(sets), design_(std::move(design)), efron_(efron) {
  design_.TakeRows(sets.order);
}

void PartialLikelihood::UseExactTies() {
  RequireExactTies(sets_, design_.columns.size());
  exact_ = true;
}

double PartialLikelihood::EvaluateScaled(const Vector& slopes, const Vector& scale,
                                         Derivatives* derivatives) const {
  if (!exact_) return EvaluateBySweep(slopes, scale, derivatives);
  const Vector all = scale.empty() ? Vector(sets_.size(), 1) : scale;
  Vector untied = all;
  for (size_t set = 0; set < untied.size(); ++set) {
    if (sets_.events[set] > 1) untied[set] = 0;
  }
  const double log_lik = EvaluateBySweep(slopes, untied, derivatives);
  if (!std::isfinite(log_lik)) return log_lik;
  return log_lik + AddTiedSets(sets_, design_, slopes, all, derivatives);
}

double PartialLikelihood::EvaluateBySweep(const Vector& slopes, const Vector& scale,
                                          Derivatives* derivatives, bool may_follow) const {
  const RiskSweep sweep = Sweep(slopes);
  const bool differentiate = derivatives != nullptr;
  Matrix unused;
  if (differentiate) derivatives->Clear();
  OuterProducts products(differentiate ? derivatives->information.corner : unused);
  Vector hazard(differentiate ? sets_.size() : 0);
  Vector own_hazard(hazard.size());
  Vector observed(differentiate ? sets_.rows() : 0);
  Vector gap(slopes.size());
  const bool follows = differentiate && may_follow && ShouldFollowChanges(sets_, design_, sweep);
  std::vector<MeanProducts> weights(follows ? sets_.size() : 0);
  Vector totals(weights.size());
  Compensated log_lik;
  sweep.Visit(differentiate && !follows, [&](const SetSums& sums) {
    const size_t set = sums.set;
    const double factor = scale.empty() ? 1 : scale[set];
    const Taylor& correction = sums.correction;
    double term = -sets_.events[set] * std::log(sums.total) - correction.value;
    for (int32_t i = sets_.first_row[set]; i < sets_.first_censored[set]; ++i) {
      term += sets_.weights[i] * sweep.shifted_predictor()[i];
      if (differentiate) observed[i] = factor * sets_.weights[i];
    }
    log_lik.Add(factor * term);
    if (!differentiate) return;
    const double count = factor * (sets_.events[set] + correction.slope);
    hazard[set] = count / sums.total;
    own_hazard[set] = correction.slope == 0 ? 0 : -factor * correction.slope / sums.tied;
    if (follows) {
      const double bend = factor * correction.curvature;
      totals[set] = sums.total;
      weights[set] = {(bend - count) / (sums.total * sums.total),
                      (bend / sums.tied - own_hazard[set]) / sums.tied,
                      -bend / (sums.total * sums.tied)};
      return;
    }
    products.Add(-count, sums.mean);
    if (correction.slope == 0) return;
    products.Add(factor * correction.slope, sums.tied_mean);
    for (size_t j = 0; j < gap.size(); ++j) gap[j] = sums.mean[j] - sums.tied_mean[j];
    products.Add(factor * correction.curvature, gap.data());
  });
  if (!std::isfinite(log_lik.value)) return -kInfinity;
  if (follows && !AddByChanges(sets_, design_, sweep.risk(), weights, totals,
                               derivatives->information.corner)) {
    return EvaluateBySweep(slopes, scale, derivatives, /*may_follow=*/false);
  }
  if (differentiate) {
    if (!follows) products.Flush();
    AddPoissonTerms(design_, observed, ExpectedEvents(sets_, sweep, hazard, own_hazard),
                    *derivatives);
  }
  return log_lik.Since({});
}

}  // namespace ogive
