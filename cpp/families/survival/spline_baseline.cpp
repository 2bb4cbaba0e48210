#include "families/survival/spline_baseline.h"

#include <algorithm>

namespace ogive {
namespace {

// The lower and upper boundary knots and the largest time. One number stands for the last two.
Vector LoadEnds(const Value& saved) {
  const Value& boundary = saved["boundary"];
  if (!boundary.is_array()) return {0, boundary.AsNumber(), boundary.AsNumber()};
  Vector ends = boundary.AsNumbers();
  RequireIntact(ends.size() == 3 && ends[0] >= 0 && ends[0] < std::min(ends[1], ends[2]));
  return ends;
}

BSplineBasis LoadBasis(const Value& saved) {
  const Vector knots = saved["knots"].AsNumbers();
  const size_t degree = saved["degree"].AsIndex(SplineBaseline::kHighestDegree + 1);
  RequireIntact(degree > 0 && std::is_sorted(knots.begin(), knots.end()));
  const Vector ends = LoadEnds(saved);
  return {degree, ends[0], knots, ends[1]};
}

// How fast e^alpha rises with the cumulative hazard, kept away from the extremes of either.
double HeightPerHazard(const Link& link, double cumulative_hazard) {
  const double hazard = std::clamp(cumulative_hazard, 0.05, 3.0);
  const double z = link.Quantile(-std::expm1(-hazard), std::exp(-hazard));
  return std::exp(z) / -link.LogSf(z).slope;
}

}  // namespace

SplineBaseline::SplineBaseline(const SplineShape& shape, const SurvivalResponse& response,
                               const Timeline& timeline, bool proportional_hazards)
    : basis_(shape.degree, shape.low, shape.knots, shape.high), last_(MaxAbs(timeline.follow_up)) {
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
    const size_t lowest = shape.low > 0 ? 0 : 1;
    Range range{lowest, 1, kInfinity};
    while (range.end < terms() && all[range.end] < last_alive[stratum]) ++range.end;
    while (range.first < std::min(range.end, basis_.size()) &&
           all[range.first + shape.degree] <= first_entry[stratum]) {
      ++range.first;
    }
    // Together, those that are over add a constant.
    if (range.first > lowest && !proportional_hazards) --range.first;
    if (range.end < terms() && all[range.end] < timeline.follow_up[stratum]) {
      range.last_time = all[range.end];
    }
    AddStratum(range);
  }
}

SplineBaseline::SplineBaseline(const Value& saved, size_t strata)
    : basis_(LoadBasis(saved)), last_(LoadEnds(saved)[2]) {
  for (const Value& range : saved["ranges"].items()) {
    const size_t end = range["end"].AsIndex(terms() + 1);
    RequireIntact(Contains(range.keys(), "lastTime"));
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
  return Value::Record(
      {{"degree", basis_.degree()},
       {"knots", InteriorKnots()},
       {"boundary", has_outer_terms() ? Value(Vector{basis_.low(), basis_.high(), last_})
                                      : Value(basis_.high())},
       {"ranges", ranges}});
}

void SplineBaseline::AddStratum(const Range& range) {
  ranges_.push_back(range);
  Channel running_sum;
  for (size_t l = 0; l < terms(); ++l) {
    if (l >= range.first && l < range.end) {
      running_sum.weights.push_back({parameters() + l - range.first, 1});
    }
    AddLocal(running_sum);
  }
  EndStratum(range.end - range.first);
}

size_t SplineBaseline::Window(size_t stratum, double time, size_t derivative, double* out) const {
  const size_t first = stratum * terms();
  const double low = basis_.low();
  const double high = basis_.high();
  const bool before = low > 0 && time <= low;
  const bool after = time > high && last_ > high;
  if (!before && !after) return first + basis_.Evaluate(time, derivative, out);
  std::fill_n(out, width(), 0);
  if (before) {
    out[0] = (derivative == 0 ? time : 1) / low;
    return first;
  }
  const double share = (derivative == 0 ? time - high : 1) / (last_ - high);
  out[width() - 2] = (derivative == 0 ? 1 : 0) - share;
  out[width() - 1] = share;
  return first + terms() - width();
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

double SplineBaseline::Weight(size_t stratum, size_t term, const Vector& values,
                              double factor) const {
  const Range& range = ranges_[stratum];
  if (term == range.end && std::isfinite(range.last_time)) return kInfinity;
  if (term < range.first || term >= range.end) return 0;
  return factor * values[first_parameter(stratum) + term - range.first];
}

Vector SplineBaseline::Weights(size_t stratum, const Vector& values, double factor) const {
  Vector weights;
  for (size_t l = 1; l < basis_.size(); ++l) weights.push_back(Weight(stratum, l, values, factor));
  return weights;
}

Vector SplineBaseline::OuterWeights(size_t stratum, const Vector& values, double factor) const {
  return {Weight(stratum, 0, values, factor), Weight(stratum, basis_.size(), values, factor)};
}

}  // namespace ogive
