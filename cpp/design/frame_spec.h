#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/text.h"

namespace ogive {

// The option `survey`: each member names a column.
struct SurveySpec {
  std::optional<std::string> weights;
  std::optional<std::string> strata;
  std::optional<std::string> cluster;
  std::optional<std::string> fpc;

  bool operator==(const SurveySpec&) const = default;
};

// The options of every call that reads data through a formula.
struct FrameSpec {
  // The column of frequencies.
  std::optional<std::string> weights;
  // By column: the order of a response, or a factor's levels with the reference first.
  std::map<std::string, Strings> levels;
  // A test that each row used must pass.
  std::optional<std::string> subset;
  std::optional<SurveySpec> survey;
};

}  // namespace ogive
