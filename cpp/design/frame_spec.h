#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/text.h"

namespace ogive {

// The options of every call that reads data through a formula.
struct FrameSpec {
  // The column of frequencies.
  std::optional<std::string> weights;
  // By column: the order of a response, or a factor's levels with the reference first.
  std::map<std::string, Strings> levels;
};

}  // namespace ogive
