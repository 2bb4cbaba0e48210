#include "likelihood/efron.h"

#include <cmath>

#include "numeric/elementary.h"
#include "numeric/jet.h"

namespace ogive {
namespace {

// From here Stirling's series is exact to rounding.
constexpr double kLarge = 20;

// log Γ(x) - (x - 1/2) log x + x, but for a constant.
Jet<1> StirlingRemainder(const Jet<1>& x) {
  const Jet<1> r = Exp(-Log(x));
  const Jet<1> r2 = r * r;
  return r * (1.0 / 12 - r2 * (1.0 / 360 - r2 * (1.0 / 1260 - (1.0 / 1680) * r2)));
}

// log(1 + c / x)
Jet<1> LogGrowth(double c, const Jet<1>& x) {
  const double slope = -c / (x.value * (x.value + c));
  return Chain({std::log1p(c / x.value), slope, -slope * (1 / x.value + 1 / (x.value + c))}, x);
}

Taylor ByGammaFunctions(double a_value, double d) {
  Jet<1> a(a_value);
  a.gradient[0] = a.hessian[0] = a_value;
  Jet<1> total = -d;
  // Γ(x + 1) = x Γ(x) raises both arguments until they are large.
  double raised = 1;
  while (a_value - d + raised < kLarge) {
    total = total - LogGrowth(d, a - d + raised);
    raised += 1;
  }
  const Jet<1> low = a - d + raised;
  total = total + (low - 0.5) * LogGrowth(d, low) + d * LogGrowth(raised, a) +
          StirlingRemainder(a + raised) - StirlingRemainder(low);
  return {total.value, total.gradient[0], total.hessian[0]};
}

}  // namespace

Taylor EfronCorrection(double a, double d) {
  // Also where the events' risk has underflowed.
  if (!(a < 1e17 * (1 + d))) return {};
  if (d > kLarge || d != std::floor(d)) return ByGammaFunctions(a, d);
  Taylor total;
  for (int j = 1; j < d; ++j) {
    const double odds = j / (a - j);
    total.value -= std::log1p(odds);
    total.slope += odds;
    total.curvature -= odds * (1 + odds);
  }
  return total;
}

}  // namespace ogive
