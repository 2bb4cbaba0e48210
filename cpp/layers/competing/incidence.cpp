// Optimise for balance.
#include "layers/competing/incidence.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

Dual Share(const Dual& part, const Dual& whole) {
  const double inverse = 1 / whole.value;
  Dual share = part * Chain({inverse, -inverse * inverse}, whole);
  share.gradient = Merged(std::move(share.gradient));
  return share;
}

}  // namespace

RiskStep RiskStep::OfChances(const Dual& event, const Dual& competing) {
  Dual either = event + competing;
  if (either.value < 1) return {event, std::move(either)};
  return {Share(event, either), 1};
}

RiskStep RiskStep::OfHazards(const Dual& event, const Dual& competing) {
  const Dual total = event + competing;
  if (!(total.value > 1e-300)) return {};
  Dual either = Chain({-std::expm1(-total.value), std::exp(-total.value)}, total);
  return {Share(event, total) * either, std::move(either)};
}

// A step's `either` takes away the risk that lay ahead of it, which is found by going backwards.
Dual IncidenceIndex(const std::vector<RiskStep>& steps, size_t count) {
  Vector free(count + 1, 1);
  size_t parameters = 0;
  for (size_t k = 0; k < count; ++k) {
    free[k + 1] = free[k] * (1 - steps[k].either.value);
    for (const Dual* chance : {&steps[k].event, &steps[k].either}) {
      for (const SparseEntry& entry : chance->gradient) {
        parameters = std::max(parameters, entry.index + 1);
      }
    }
  }
  Vector gradient(parameters);
  double risk = 0;
  for (size_t k = count; k-- > 0;) {
    const RiskStep& step = steps[k];
    for (const auto& [index, slope] : step.event.gradient) gradient[index] += free[k] * slope;
    for (const auto& [index, slope] : step.either.gradient) {
      gradient[index] -= free[k] * risk * slope;
    }
    risk = step.event.value + (1 - step.either.value) * risk;
  }
  if (risk <= 0 || risk >= 1) return risk <= 0 ? -kInfinity : kInfinity;
  const double hazard = -std::log1p(-risk);
  Dual index = std::log(hazard);
  for (size_t j = 0; j < parameters; ++j) {
    if (gradient[j] != 0) index.gradient.push_back({j, gradient[j] / (hazard * (1 - risk))});
  }
  return index;
}

}  // namespace ogive
