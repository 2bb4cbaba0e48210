#pragma once

#include <string>

#include "design/frame.h"

namespace ogive {

// An outcome that falls in one of some categories, each of which occurs.
struct CategoricalResponse {
  // As `Fit.response` holds it.
  Value Summary(const Vector& weights) const;

  std::string name;
  Factor factor;
  // The total weight in each category.
  Vector counts;
};

void RequireCategories(const Expression& response, Frame& frame);

// Numbers are ordered by value. Text with more than two categories needs an order from `levels`
// or from its file, because alphabetical order would be a silent guess.
CategoricalResponse ReadOrderedCategories(const Expression& response, Frame& frame);

}  // namespace ogive
