#pragma once

#include <string_view>

#include "formula/expression.h"

namespace ogive {

// R's grammar and precedence for arithmetic, comparisons, calls and formulas.
Expression Parse(std::string_view text);

}  // namespace ogive
