// Laws that are made from a link's own, behind the same interface.
#pragma once

#include <functional>

#include "links/link.h"

namespace ogive {

// The law of shift + scale * X, where X has the law `base`.
LinkPointer ScaledLink(LinkPointer base, double scale, double shift);

// The law with this density, which must be smooth over several times `step`, log-concave, and
// centred near zero. Its log is interpolated between multiples of the step, and continued in
// straight lines where it is below `kNegligibleLogDensity`.
LinkPointer TabulatedLink(const std::function<double(double)>& log_density, double step);

inline constexpr double kNegligibleLogDensity = -32;

}  // namespace ogive
