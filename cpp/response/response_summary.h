#pragma once

#include <optional>
#include <string>

#include "table/factor.h"

namespace ogive {

// What a fit keeps of its outcome.
struct ResponseSummary {
  std::string name;
  // Equal between fits to the same outcomes and weights, in any order.
  std::string checksum;
  // Empty unless the outcome is a category.
  Levels levels;
  Vector counts;
  double partly_classified = 0;
};

}  // namespace ogive
