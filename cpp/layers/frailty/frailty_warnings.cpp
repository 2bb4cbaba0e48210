#include "layers/frailty/frailty_warnings.h"

#include <cmath>

namespace ogive {
namespace {

void WarnOfSearch(const FrailtyUnits& units, const FrailtySearch& search, Warnings& warnings) {
  const Vector maxima = search.Maxima();
  if (maxima.size() > 1) {
    warnings.Add(
        "multiple-maxima",
        Cat("Different starts led to ", maxima.size(), " maxima of the likelihood. The highest is ",
            "above the next by ", std::round((maxima[0] - maxima[1]) * 1000) / 1000,
            " in log-likelihood. Wald intervals see only one, so use profile intervals. It helps ",
            "to keep each covariate out of either the formula or random.formula."));
  }
  if (RanAway(units, search.best())) {
    warnings.Add("boundary",
                 "The variance of the frailty grows without limit, and the slopes with it: the "
                 "data cannot tell this frailty from the shape of the baseline. Fit a model with "
                 "no frailty and another baseline or link, such as \"lognormal\" or \"probit\".");
  }
  if (!search.IsAtEdge()) return;
  const bool vanished = search.best().log_lik < search.without.log_lik + 1e-5;
  warnings.Add(
      "boundary",
      vanished ? "The variance of the frailty is estimated as zero: the data vary no more than the "
                 "model expects without it. The coefficients of its law mean nothing. Fit the "
                 "model without a frailty."
               : "The law of the frailty runs to the edge of its range, as when some rows are left "
                 "with no variance. Some of its coefficients are infinite, so their values, "
                 "intervals and p-values mean nothing. Simplify it, or use profile intervals.");
}

// A frailty of one row shows only in how the hazard falls away, so it takes up any early fall that
// the baseline is too stiff to follow.
void WarnOfCoarseSpline(const FrailtyUnits& units, const SurvivalResponse& response, const Fit& fit,
                        Warnings& warnings) {
  if (units.is_shared() || !fit.baseline || !fit.baseline->spline) return;
  const Vector& knots = fit.baseline->spline->knots;
  if (knots.size() < 2) return;
  const Vector& weights = units.rows.weights();
  double early = 0;
  for (size_t row = 0; row < response.time.size(); ++row) {
    if (response.time[row] < knots[0]) early += weights[row] * response.event[row];
  }
  if (early <= Dot(weights, response.event) / 2) return;
  warnings.Add("weakly-identified",
               "Most events come before the spline's first knot, so the frailty may only be making "
               "up for a baseline that is too stiff there. Leave out the option \"spline\".");
}

}  // namespace

void WarnOfFrailty(const FrailtyLikelihood& likelihood, const FrailtySearch& search,
                   const SurvivalResponse& response, const Fit& fit, Warnings& warnings) {
  WarnOfSearch(likelihood.units(), search, warnings);
  WarnOfCoarseSpline(likelihood.units(), response, fit, warnings);
}

}  // namespace ogive
