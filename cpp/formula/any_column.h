#pragma once

namespace ogive {

// What "." stands for where a formula is read without its table. Any name may be subtracted from
// it.
inline constexpr const char* kAnyColumn = "(any column)";

}  // namespace ogive
