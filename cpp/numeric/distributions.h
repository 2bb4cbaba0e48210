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
// The same three where the variance was estimated with `error_df` degrees of freedom, which may be
// infinite: by Student's t, and by F with `df` above.
double CriticalValue(double level, double error_df);
double TwoSidedPValue(double t, double error_df);
double FPValue(double ratio, double df, double error_df);
// The same where the null hypothesis puts a variance at zero: X is an even mixture of chi-squared
// laws with df - 1 and df degrees of freedom. That is exact for one variance, and errs on the safe
// side for more.
double BoundaryPValue(double statistic, double df);
// The slope of log gamma.
double Digamma(double x);

}  // namespace ogive
