#pragma once

namespace ogive {

// For 0 < p < 1.
double NormalQuantile(double p);
// The z of a two-sided interval, such as 1.96 for 0.95.
double CriticalValue(double level);
// P(|Z| > |z|).
double TwoSidedPValue(double z);
// P(X > statistic) for a chi-squared X. NaN passes through.
double ChiSquarePValue(double statistic, double df);

}  // namespace ogive
