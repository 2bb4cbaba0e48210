#include "families/survival/log_time_baseline.h"

#include <algorithm>

#include "numeric/moments.h"

namespace ogive {

LogTimeBaseline::LogTimeBaseline(bool has_shape, size_t strata, const SurvivalResponse& response,
                                 const Vector& weights)
    : has_shape_(has_shape) {
  Vector logs;
  Vector log_weights;
  for (size_t row = 0; row < weights.size(); ++row) {
    const double time = TypicalTime(response, row);
    if (time <= 0) continue;
    logs.push_back(std::log(time));
    log_weights.push_back(weights[row]);
  }
  const Moments moments = MomentsOf(logs, log_weights);
  centre_ = moments.mean;
  reach_ = std::max({moments.most - centre_, centre_ - moments.least, 1e-6});
  AddStrata(strata);
}

LogTimeBaseline::LogTimeBaseline(const Value& saved, size_t strata)
    : has_shape_(saved["hasShape"].AsFlag()),
      centre_(saved["centre"].AsNumber()),
      reach_(saved["reach"].AsNumber()) {
  AddStrata(strata);
}

Value LogTimeBaseline::Save() const {
  return Value::Record({{"hasShape", has_shape_}, {"centre", centre_}, {"reach", reach_}});
}

void LogTimeBaseline::AddStrata(size_t count) {
  for (size_t stratum = 0; stratum < count; ++stratum) {
    AddLocal({0, {{parameters(), 1}}});
    AddLocal(has_shape_ ? Channel{0, {{parameters() + 1, 1}}} : Channel{reach_});
    EndStratum(has_shape_ ? 2 : 1);
  }
}

size_t LogTimeBaseline::Window(size_t stratum, double time, size_t derivative, double* out) const {
  out[0] = derivative == 0 ? 1 : 0;
  out[1] = derivative == 0 ? Scaled(time) : 1 / (reach_ * time);
  return 2 * stratum;
}

// A shape that spreads the log times about right, and the best Weibull rate for that shape.
Vector LogTimeBaseline::Start(const SurvivalResponse& response, const Codes& strata,
                              const Vector& weights, const Link& /*link*/, double shift) const {
  const auto scaled = [&](double time) { return time > 0 ? Scaled(time) : -kInfinity; };
  Vector exits(weights.size());
  double squares = 0;
  for (size_t row = 0; row < weights.size(); ++row) {
    exits[row] = scaled(TypicalTime(response, row));
    if (std::isfinite(exits[row])) squares += weights[row] * exits[row] * exits[row];
  }
  const double shape = has_shape_ ? std::min(std::sqrt(Sum(weights) / squares), 10.0) : reach_;
  Vector events(this->strata());
  Vector exposure(this->strata());
  for (size_t row = 0; row < weights.size(); ++row) {
    const double entry = response.entry.empty() ? -kInfinity : scaled(response.entry[row]);
    events[strata[row]] += weights[row] * response.event[row];
    exposure[strata[row]] +=
        weights[row] * (std::exp(shape * exits[row]) - std::exp(shape * entry));
  }
  Vector start;
  for (size_t stratum = 0; stratum < events.size(); ++stratum) {
    start.push_back(std::log(events[stratum] / exposure[stratum]) - shift);
    if (has_shape_) start.push_back(shape);
  }
  return start;
}

bool LogTimeBaseline::Admits(const Vector& parameters) const {
  for (size_t stratum = 0; has_shape_ && stratum < strata(); ++stratum) {
    if (!(parameters[first_parameter(stratum) + 1] > 0)) return false;
  }
  return true;
}

Dual LogTimeBaseline::Gamma(size_t stratum, const Vector& values) const {
  return 1 / reach_ * Dual::Parameter(values, first_parameter(stratum) + 1);
}

}  // namespace ogive
