#pragma once

#include "core/monitor.h"
#include "core/text.h"

namespace ogive {

// Says before any work that it will be long, if about this many seconds are expected. The report
// has iteration -1, and the caller keeps its text as a notice beside those that follow.
inline void AnnounceIfLong(const Monitor& monitor, double seconds, std::string_view remedy) {
  constexpr double kLong = 30;
  if (seconds > kLong) monitor(Cat("This may take minutes. ", remedy), -1, 0);
}

}  // namespace ogive
