// Optimise for balance.
#include "numeric/distributions.h"

// WebAssembly emulates long double in software, so Boost must not promote to it. Errors give NaN
// or infinity, as in <cmath>. Some of Boost's inner calls ignore a policy that is passed, and one
// that can throw links in all of <locale>, so these are set as the defaults.
#define BOOST_MATH_PROMOTE_DOUBLE_POLICY false
#define BOOST_MATH_DOMAIN_ERROR_POLICY ignore_error
#define BOOST_MATH_POLE_ERROR_POLICY ignore_error
#define BOOST_MATH_OVERFLOW_ERROR_POLICY ignore_error
#define BOOST_MATH_ROUNDING_ERROR_POLICY ignore_error
#define BOOST_MATH_EVALUATION_ERROR_POLICY ignore_error

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace ogive {

double NormalQuantile(double p) { return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * p); }

double CriticalValue(double level) { return -NormalQuantile((1 - level) / 2); }

double TwoSidedPValue(double z) { return std::erfc(std::abs(z) / std::numbers::sqrt2); }

double ChiSquarePValue(double statistic, double df) {
  if (std::isnan(statistic)) return statistic;
  if (statistic <= 0) return 1;
  if (std::isinf(statistic)) return 0;
  return boost::math::gamma_q(df / 2, statistic / 2);
}

double FPValue(double ratio, double df, double error_df) {
  if (std::isinf(error_df) || !(ratio > 0) || std::isinf(ratio))
    return ChiSquarePValue(ratio * df, df);
  return boost::math::ibeta(error_df / 2, df / 2, error_df / (error_df + df * ratio));
}

double TwoSidedPValue(double t, double error_df) {
  return std::isinf(error_df) ? TwoSidedPValue(t) : FPValue(t * t, 1, error_df);
}

// By bisection on the log scale: Boost's own inverse would add much to the download.
double CriticalValue(double level, double error_df) {
  double low = CriticalValue(level);
  if (std::isinf(error_df)) return low;
  double high = 1e100;
  for (int step = 0; step < 64; ++step) {
    const double middle = std::sqrt(low * high);
    (TwoSidedPValue(middle, error_df) > 1 - level ? low : high) = middle;
  }
  return high;
}

double BoundaryPValue(double statistic, double df) {
  // A variance estimated at zero leaves a statistic of rounding error, which stands for none.
  if (statistic < 1e-7) return 1;
  return ((df > 1 ? ChiSquarePValue(statistic, df - 1) : 0) + ChiSquarePValue(statistic, df)) / 2;
}

double Digamma(double x) { return boost::math::digamma(x); }

}  // namespace ogive
