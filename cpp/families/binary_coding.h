// Every ordinal type says the same of each cut s, between categories s and s + 1:
//
//     P(Y <= s | Y is in the cut's active set) = F(z[s]).
//
// A type is only a choice of active sets. A row's code is the indicator of Y <= s at each cut where
// its category is active.
#pragma once

#include "links/link.h"
#include "response/categorical_response.h"

namespace ogive {

inline Strings OrdinalTypes() {
  return {"cumulative", "continuation", "continuation-backward", "adjacent"};
}

// "mild|severe".
inline std::string CutName(const Levels& levels, size_t cut) {
  return Cat(levels.Label(cut), "|", levels.Label(cut + 1));
}

// Evenly spaced cuts.
struct CutList {
  size_t operator[](size_t i) const { return first + i * stride; }

  size_t first = 0;
  size_t size = 0;
  size_t stride = 1;
};

struct BinaryCoding {
  // From the option `type`, which a gee leaves empty for "cumulative".
  static BinaryCoding Of(const std::string& type, size_t cuts);

  bool is_cumulative() const { return keeps_lower && keeps_higher; }
  bool is_adjacent() const { return !keeps_lower && !keeps_higher; }

  // The cuts at which a category is active.
  CutList ActiveCuts(size_t category) const;
  // The z that reproduce the given count of each category.
  Vector MarginalThresholds(const Link& link, const Vector& counts) const;

  size_t cuts;
  // An active set holds s and s + 1, and perhaps all categories below or above those.
  bool keeps_lower;
  bool keeps_higher;
};

}  // namespace ogive
