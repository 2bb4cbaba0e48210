// Optimise for balance.
#include "families/survival/step_layout.h"

#include <algorithm>

namespace ogive {
namespace {

// A first jump of zero would be a threshold of -Inf, so it stops at this probability.
constexpr double kLeastFirstJump = 1e-8;

std::vector<bool> InfiniteSteps(const Steps& steps, bool restarts) {
  std::vector<bool> infinite = steps.certain;
  if (restarts) return infinite;
  std::vector<bool> has_entrants(steps.size() + 1);
  for (size_t row = 0; row < steps.entered.size(); ++row) {
    if (steps.entered[row] < steps.failed[row]) has_entrants[steps.entered[row]] = true;
  }
  bool later_entrants = false;
  for (size_t k = steps.size(); k-- > 0;) {
    if (later_entrants) infinite[k] = false;
    later_entrants = !steps.StartsStratum(k) && (later_entrants || has_entrants[k]);
  }
  return infinite;
}

}  // namespace

StepLayout::StepLayout(const Steps& steps, const Link& link, bool restarts, bool late_entry) {
  const size_t size = steps.size();
  const std::vector<bool> infinite = InfiniteSteps(steps, restarts || !late_entry);
  double log_survival = 0;
  for (size_t k = 0; k < size; ++k) {
    step.push_back(static_cast<int32_t>(k));
    threshold.push_back(infinite[k] ? kInfiniteStep : static_cast<int32_t>(start.size()));
    if (infinite[k]) continue;
    const bool is_first = steps.StartsStratum(k) || infinite[k - 1];
    if (is_first) log_survival = 0;
    log_survival -= std::log1p(steps.certain[k] ? 1 : steps.events[k] / steps.surviving[k]);
    if (!steps.needed[k]) {
      bounds.push_back(
          {start.size(), link.Quantile(kLeastFirstJump, 1 - kLeastFirstJump), !is_first});
    }
    start.push_back(link.Quantile(-std::expm1(log_survival), std::exp(log_survival)));
  }

  exits = {start.size(), steps.survived, steps.failed};
  const int32_t below = exits.open_below();
  const int32_t above = exits.open_above();
  // The threshold in force just before each step, and the first infinite step from it on.
  Codes before(size + 1, below);
  Codes next_infinite(size + 1, static_cast<int32_t>(size));
  for (size_t k = size; k-- > 0;) {
    if (!infinite[k]) before[k + 1] = threshold[k];
    next_infinite[k] = infinite[k] ? static_cast<int32_t>(k) : next_infinite[k + 1];
  }
  Codes at_entry = before;
  for (size_t k = 0; k < size; ++k) {
    if (steps.StartsStratum(k)) at_entry[k] = below;
  }
  if (late_entry) entries.resize(steps.entered.size());
  for (size_t row = 0; row < steps.entered.size(); ++row) {
    const int32_t survived = steps.survived[row];
    const int32_t failed = steps.failed[row];
    const bool open = failed == survived || failed > next_infinite[survived];
    const bool fresh = survived == steps.entered[row];
    const int32_t entry = fresh && open ? below : at_entry[steps.entered[row]];
    exits.lower[row] = fresh ? entry : before[survived];
    exits.upper[row] = open ? above : before[failed];
    if (late_entry) entries[row] = entry;
  }
}

StepLayout StepLayout::Reduced(const std::vector<bool>& kept) const {
  StepLayout reduced = *this;
  reduced.start.clear();
  Codes codes;
  for (size_t k = 0; k < kept.size(); ++k) {
    if (kept[k]) reduced.start.push_back(start[k]);
    codes.push_back(static_cast<int32_t>(reduced.start.size()) - 1);
  }
  Brackets& brackets = reduced.exits;
  brackets.thresholds = reduced.start.size();
  codes.insert(codes.end(), {brackets.open_below(), brackets.open_above()});
  for (Codes* rows : {&brackets.lower, &brackets.upper, &reduced.entries}) {
    *rows = Recode(std::move(*rows), codes);
  }
  std::erase_if(reduced.bounds, [&](const Bound& bound) { return !kept[bound.index]; });
  for (Bound& bound : reduced.bounds) bound.index = codes[bound.index];
  reduced.step.clear();
  reduced.threshold.clear();
  for (size_t k = 0; k < step.size(); ++k) {
    const bool infinite = threshold[k] == kInfiniteStep;
    if (!infinite && !kept[threshold[k]]) continue;
    reduced.step.push_back(step[k]);
    reduced.threshold.push_back(infinite ? kInfiniteStep : codes[threshold[k]]);
  }
  return reduced;
}

}  // namespace ogive
