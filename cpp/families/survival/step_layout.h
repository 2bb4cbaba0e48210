#pragma once

#include "families/survival/steps.h"
#include "likelihood/threshold_likelihood.h"

namespace ogive {

// Stands for the threshold of a step that everyone at risk fails by.
inline constexpr int32_t kInfiniteStep = -1;

// The steps of a baseline as thresholds on the link's scale.
struct StepLayout {
  // With `restarts`, survival after an infinite step starts afresh for those who enter later. That
  // is exact under proportional hazards, where the baseline before a row's entry cancels. Under
  // other links such a step has to stay finite.
  StepLayout(const Steps& steps, const Link& link, bool restarts, bool late_entry);

  // Whether the row's likelihood is one whatever the parameters.
  bool IsSilent(size_t row) const {
    return exits.lower[row] == exits.open_below() && exits.upper[row] == exits.open_above();
  }
  // Without the thresholds that are not `kept`, whose jumps are then zero.
  StepLayout Reduced(const std::vector<bool>& kept) const;

  // For each step of the baseline, its place among the `Steps` and its threshold.
  Codes step;
  Codes threshold;
  // The thresholds between which each row's event lies.
  Brackets exits;
  // For each row, the last threshold before it entered. Empty without late entry.
  Codes entries;
  // The thresholds of the product-limit estimate.
  Vector start;
  // One for each jump that may be zero.
  std::vector<Bound> bounds;
};

}  // namespace ogive
