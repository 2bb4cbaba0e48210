#pragma once

#include <functional>
#include <string_view>

namespace ogive {

// Hears how a long computation is going. It may be empty.
using Monitor = std::function<void(std::string_view stage, int iteration, double log_lik)>;

}  // namespace ogive
