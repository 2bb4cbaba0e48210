// Optimise for balance.
#include "families/survival/observed/linearised.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/buckets.h"

namespace ogive {
namespace {

// A cluster's influence on the incidence F(t) is a + b F(t) + c (U(t) + F(t) V(t)), where U and V
// are running sums that all share, and c is its weight at risk. So (a, b, c) changes only when one
// of its rows enters or leaves, and the variance of those three serves every time.
using Triple = std::array<double, 3>;

class MovingVariance {
 public:
  explicit MovingVariance(const SurveyDesign& design)
      : design_(design), clusters_(design.clusters()), strata_(design.strata.size()) {}

  void Move(int32_t cluster, const Triple& change) {
    const int32_t stratum = design_.stratum_of_cluster[cluster];
    const auto [drawn, inflation] = design_.strata[stratum];
    Move(clusters_[cluster], change, inflation);
    Move(strata_[stratum], change, -inflation / drawn);
  }

  double Along(const Triple& basis) const {
    double variance = 0;
    for (size_t i = 0; i < 3; ++i) {
      for (size_t j = 0; j < 3; ++j) variance += basis[i] * products_[i][j] * basis[j];
    }
    return std::max(variance, 0.0);
  }

 private:
  void Move(Triple& total, const Triple& change, double weight) {
    for (size_t i = 0; i < 3; ++i) {
      for (size_t j = 0; j < 3; ++j) {
        products_[i][j] += weight * (change[i] * (total[j] + change[j]) + total[i] * change[j]);
      }
    }
    for (size_t i = 0; i < 3; ++i) total[i] += change[i];
  }

  const SurveyDesign& design_;
  std::vector<Triple> clusters_;
  std::vector<Triple> strata_;
  std::array<Triple, 3> products_{};
};

// The place of the first time at which each row is at risk.
Codes Entries(const RiskTable& risk) {
  return risk.entered.empty() ? Codes(risk.codes.size()) : risk.entered;
}

}  // namespace

Vector DesignErrors(const Sample& sample, const Transitions& steps, const SurveyDesign& design) {
  const RiskTable& risk = steps.risk;
  const Buckets entering = SortIntoBuckets(Entries(risk), steps.size());
  const Buckets leaving = SortIntoBuckets(risk.codes, steps.size());
  MovingVariance variance(design);
  Vector errors;
  double incidence = 0;
  double u = 0;
  double v = 0;
  for (size_t k = 0; k < steps.size(); ++k) {
    for (int32_t i = entering.starts[k]; i < entering.starts[k + 1]; ++i) {
      const double weight = sample.weights[entering.items[i]];
      variance.Move(sample.clusters[entering.items[i]], {-weight * u, -weight * v, weight});
    }
    // What a unit of weight with an event adds to F, and takes from the log of survival. Once
    // nobody is left the second no longer matters.
    const double rise = risk.events[k] > 0 ? steps.free_before[k] / risk.at_risk[k] : 0;
    const double fall = risk.Surviving(k) > 0 ? 1 / risk.Surviving(k) : 0;
    incidence += steps.free_before[k] * steps.Chance(k);
    u -= rise * steps.Chance(k) + incidence * fall * steps.Leaving(k);
    v += fall * steps.Leaving(k);
    for (int32_t i = leaving.starts[k]; i < leaving.starts[k + 1]; ++i) {
      const int32_t row = leaving.items[i];
      const double weight = sample.weights[row];
      const double lost = sample.response.event[row] * fall;
      const double own = sample.HasEvent(row) ? rise : 0;
      variance.Move(sample.clusters[row],
                    {weight * (u + own + incidence * lost), weight * (v - lost), -weight});
    }
    errors.push_back(std::sqrt(variance.Along({1, incidence, u + incidence * v})));
  }
  return errors;
}

void AddInfluence(const Sample& sample, const Transitions& steps, const TimeLost& lost, double sign,
                  Vector& by_cluster) {
  const RiskTable& risk = steps.risk;
  // What is expected of a row that is at risk at all the times before each.
  Vector expected{0};
  for (size_t k = 0; k < steps.size(); ++k) {
    const double mean = lost.by_chance[k] * steps.Chance(k) + lost.by_leaving[k] * steps.Leaving(k);
    expected.push_back(expected.back() + mean / risk.at_risk[k]);
  }
  const Codes entries = Entries(risk);
  for (size_t row = 0; row < entries.size(); ++row) {
    const int32_t k = risk.codes[row];
    const double own = (sample.HasEvent(row) ? lost.by_chance[k] : 0) +
                       sample.response.event[row] * lost.by_leaving[k];
    const double influence = own / risk.at_risk[k] - (expected[k + 1] - expected[entries[row]]);
    by_cluster[sample.clusters[row]] += sign * sample.weights[row] * influence;
  }
}

}  // namespace ogive
