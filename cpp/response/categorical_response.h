#pragma once

#include <string>

#include "design/frame.h"
#include "response/response_summary.h"

namespace ogive {

// Neighbouring categories, both ends included.
struct CategoryRange {
  static CategoryRange Only(size_t category) { return {category, category}; }

  bool is_exact() const { return lowest == highest; }
  bool Contains(size_t category) const { return lowest <= category && category <= highest; }

  size_t lowest;
  size_t highest;
};

// An outcome that falls in one of some categories, each of which occurs.
struct CategoricalResponse {
  size_t categories() const { return factor.levels.size(); }
  bool is_partly_classified() const { return !highest.empty(); }
  const Codes& highest_codes() const { return is_partly_classified() ? highest : factor.codes; }
  CategoryRange At(size_t row) const {
    return {static_cast<size_t>(factor.codes[row]), static_cast<size_t>(highest_codes()[row])};
  }
  ResponseSummary Summary(const Vector& weights) const;

  std::string name;
  // The codes give the lowest category that each row may be in.
  Factor factor;
  // The total weight in each category. A partly classified row is shared equally among its own.
  Vector counts;
  // The highest category that each row may be in. Empty if every row's category is known.
  Codes highest;
};

void RequireCategories(const Expression& response, Frame& frame);

// Numbers are ordered by value. Text with more than two categories needs an order from `levels`
// or from its file, because alphabetical order would be a silent guess.
CategoricalResponse ReadOrderedCategories(const Expression& response, Frame& frame);
// Where order does not matter, `levels` may name only the first category.
CategoricalResponse ReadUnorderedCategories(const Expression& response, Frame& frame);

[[noreturn]] void RefuseUnknownOrder(const std::string& name, const Levels& levels);

}  // namespace ogive
