// Tests that groups share one curve. Each compares, within strata, the events that a group had with
// those that its share of the risk sets would give it.
#pragma once

#include <optional>

#include "core/error.h"
#include "design/groups.h"
#include "families/survival/observed/sample.h"
#include "inference/score_test.h"
#include "inference/unit_scores.h"

namespace ogive {

struct CurveTest {
  std::string method;
  ChiSquareTest test;
  // For each group.
  Strings labels;
  Vector observed;
  Vector expected;
};

// The log-rank test or, with competing events, Gray's (1988). Empty if no two groups are at risk of
// an event together, or if there are too many, which it warns of. A survey has only the first test.
std::optional<CurveTest> TestCurves(const Sample& sample, const Groups& groups,
                                    const Groups& strata, const std::optional<Units>& survey,
                                    Warnings& warnings);

}  // namespace ogive
