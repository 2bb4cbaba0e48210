#include "families/survival/spline_baseline.h"

#include <algorithm>

namespace ogive {
namespace {

BSplineBasis LoadBasis(const Value& saved) {
  const Vector knots = saved["knots"].AsNumbers();
  const size_t degree = saved["degree"].AsIndex(SplineBaseline::kHighestDegree + 1);
  RequireIntact(degree > 0 && std::is_sorted(knots.begin(), knots.end()));
  return {degree, 0, knots, saved["boundary"].AsNumber()};
}

// How fast e^alpha rises with the cumulative hazard, kept away from the extremes of either.
double HeightPerHazard(const Link& link, double cumulative_hazard) {
  const double hazard = std::clamp(cumulative_hazard, 0.05, 3.0);
  const double z = link.Quantile(-std::expm1(-hazard), std::exp(-hazard));
  return std::exp(z) / -link.LogSf(z).slope;
}

}  // namespace

SplineBaseline::SplineBaseline(size_t degree, const Vector& knots, const SurvivalResponse& response,
                               const Timeline& timeline, bool proportional_hazards)
    : basis_(degree, 0, knots, MaxAbs(timeline.follow_up)) {
  const Codes& strata = timeline.strata.codes();
  Vector first_entry(timeline.strata.size(), response.entry.empty() ? 0 : kInfinity);
  Vector last_alive(timeline.strata.size());
  for (size_t row = 0; row < strata.size(); ++row) {
    last_alive[strata[row]] = std::max(last_alive[strata[row]], response.time[row]);
    if (response.entry.empty()) continue;
    first_entry[strata[row]] = std::min(first_entry[strata[row]], response.entry[row]);
  }
  // I-spline l rises from knot l to knot l + degree.
  const Vector& all = basis_.knots();
  for (size_t stratum = 0; stratum < last_alive.size(); ++stratum) {
    Range range{1, 1, kInfinity};
    while (range.end < basis_.size() && all[range.end] < last_alive[stratum]) ++range.end;
    while (range.first < range.end && all[range.first + degree] <= first_entry[stratum]) {
      ++range.first;
    }
    // Together, those that are over add a constant.
    if (range.first > 1 && !proportional_hazards) --range.first;
    if (range.end < basis_.size() && all[range.end] < timeline.follow_up[stratum]) {
      range.last_time = all[range.end];
    }
    AddStratum(range);
  }
}

SplineBaseline::SplineBaseline(const Value& saved, size_t strata) : basis_(LoadBasis(saved)) {
  for (const Value& range : saved["ranges"].items()) {
    const size_t end = range["end"].AsIndex(basis_.size() + 1);
    const Value& last_time = range["lastTime"];
    AddStratum({range["first"].AsIndex(end + 1), end,
                last_time.is_null() ? kInfinity : last_time.AsNumber()});
  }
  RequireIntact(ranges_.size() == strata);
}

Value SplineBaseline::Save() const {
  Value::List ranges;
  for (const auto& [first, end, last_time] : ranges_) {
    ranges.push_back(Value::Record({{"first", first}, {"end", end}, {"lastTime", last_time}}));
  }
  return Value::Record({{"degree", basis_.degree()},
                        {"knots", InteriorKnots()},
                        {"boundary", basis_.high()},
                        {"ranges", ranges}});
}

void SplineBaseline::AddStratum(const Range& range) {
  ranges_.push_back(range);
  Channel running_sum;
  for (size_t l = 0; l < basis_.size(); ++l) {
    if (l >= range.first && l < range.end) {
      running_sum.weights.push_back({parameters() + l - range.first, 1});
    }
    AddLocal(running_sum);
  }
  EndStratum(range.end - range.first);
}

size_t SplineBaseline::Window(size_t stratum, double time, size_t derivative, double* out) const {
  return stratum * basis_.size() + basis_.Evaluate(time, derivative, out);
}

// Each I-spline's share of the events, over the exposure to it, estimates its weight in the
// cumulative hazard. One that covers no event starts at zero.
Vector SplineBaseline::Start(const SurvivalResponse& response, const Codes& strata,
                             const Vector& weights, const Link& link, double shift) const {
  Vector events(parameters());
  Vector exposure(parameters());
  Vector local_exposure(local().size());
  const auto expose = [&](size_t stratum, double time, double weight) {
    std::array<double, kWidest> window{};
    const size_t first = Window(stratum, time, 0, window.data());
    AddScaled(weight, window.data(), &local_exposure[first], width());
  };
  Channel rate;
  for (size_t row = 0; row < weights.size(); ++row) {
    const double time = TypicalTime(response, row);
    expose(strata[row], time, weights[row]);
    if (!response.entry.empty()) expose(strata[row], response.entry[row], -weights[row]);
    if (response.event[row] == 0) continue;
    Describe(strata[row], time, 1, rate);
    double total = 0;
    for (const SparseEntry& entry : rate.weights) total += entry.value;
    for (const auto& [j, value] : rate.weights) events[j] += weights[row] * value / total;
  }
  for (size_t k = 0; k < local_exposure.size(); ++k) {
    for (const SparseEntry& entry : local()[k].weights) exposure[entry.index] += local_exposure[k];
  }
  Vector start(parameters());
  for (size_t stratum = 0; stratum < ranges_.size(); ++stratum) {
    double hazard = 0;
    for (size_t j = first_parameter(stratum); j < first_parameter(stratum + 1); ++j) {
      const double rise = exposure[j] > 0 ? events[j] / exposure[j] : 0;
      start[j] = rise * HeightPerHazard(link, hazard + rise / 2) * std::exp(-shift);
      hazard += rise;
    }
  }
  return start;
}

std::vector<Bound> SplineBaseline::Bounds() const {
  std::vector<Bound> bounds;
  for (size_t j = 0; j < parameters(); ++j) bounds.push_back({j});
  return bounds;
}

bool SplineBaseline::Admits(const Vector& parameters) const {
  return std::all_of(parameters.data(), parameters.data() + this->parameters(),
                     [](double weight) { return weight >= 0; });
}

Vector SplineBaseline::InteriorKnots() const {
  const Vector& all = basis_.knots();
  return {all.data() + width(), all.data() + all.size() - width()};
}

Vector SplineBaseline::Weights(size_t stratum, const Vector& values, double factor) const {
  const Range& range = ranges_[stratum];
  Vector weights(basis_.size() - 1);
  for (size_t l = range.first; l < range.end; ++l) {
    weights[l - 1] = factor * values[first_parameter(stratum) + l - range.first];
  }
  if (std::isfinite(range.last_time)) weights[range.end - 1] = kInfinity;
  return weights;
}

}  // namespace ogive
