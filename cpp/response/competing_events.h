// The option `competing`: a test for the events that prevent the one that the formula names.
#pragma once

#include <optional>
#include <string>

#include "response/survival_response.h"

namespace ogive {

// The columns that the test mentions are outcomes, so "." does not stand for them.
Strings WithoutCompetingColumns(Strings columns, const std::optional<std::string>& text);

class CompetingTest {
 public:
  // Tells the frame what `Read` will need.
  CompetingTest(const std::string& text, const Expression& response, Frame& frame);

  // 1 in each row used that ends in a competing event, and 0 in the others. `response` holds the
  // formula's events, and no row may have both.
  Vector Read(const SurvivalResponse& response, Frame& frame) const;
  // The formula's Surv(), with the competing events in the place of its own.
  const Expression& outcome() const { return outcome_; }

 private:
  Expression test_;
  Expression outcome_;
  std::string event_name_;
};

}  // namespace ogive
