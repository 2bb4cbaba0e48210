#include "numeric/distributions.h"

#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace ogive {
namespace {

// WebAssembly emulates long double in software, so Boost must not promote to it. Errors give NaN
// or infinity, as in <cmath>.
namespace policies = boost::math::policies;
constexpr policies::policy<
    policies::promote_double<false>, policies::domain_error<policies::ignore_error>,
    policies::pole_error<policies::ignore_error>, policies::overflow_error<policies::ignore_error>,
    policies::rounding_error<policies::ignore_error>,
    policies::evaluation_error<policies::ignore_error>>
    kPolicy{};

}  // namespace

double NormalQuantile(double p) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * p, kPolicy);
}

double CriticalValue(double level) { return -NormalQuantile((1 - level) / 2); }

double TwoSidedPValue(double z) { return std::erfc(std::abs(z) / std::numbers::sqrt2); }

double ChiSquarePValue(double statistic, double df) {
  if (std::isnan(statistic)) return statistic;
  if (statistic <= 0) return 1;
  if (std::isinf(statistic)) return 0;
  return boost::math::gamma_q(df / 2, statistic / 2, kPolicy);
}

double BoundaryPValue(double statistic, double df) {
  // A variance estimated at zero leaves a statistic of rounding error, which stands for none.
  if (statistic < 1e-7) return 1;
  return ((df > 1 ? ChiSquarePValue(statistic, df - 1) : 0) + ChiSquarePValue(statistic, df)) / 2;
}

double Digamma(double x) { return boost::math::digamma(x, kPolicy); }

}  // namespace ogive
