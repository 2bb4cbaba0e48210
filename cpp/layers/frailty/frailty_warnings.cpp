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

bool SharesColumn(const Encoding& first, const Encoding& second) {
  Strings names;
  for (const Variable& variable : first.variables) {
    for (std::string& name : ColumnsIn(variable.expression())) names.push_back(std::move(name));
  }
  for (const Variable& variable : second.variables) {
    for (const std::string& name : ColumnsIn(variable.expression())) {
      if (Contains(names, name)) return true;
    }
  }
  return false;
}

double StdErrorOf(size_t parameter, const Estimates& estimates) {
  return estimates.StdError(Dual::Parameter(estimates.parameters, parameter));
}

// Whether a unit's own events go far to show its class. The curvature at a maximum cannot say: it
// is often sharp where the classes are not. With D events the classes are about size * sqrt(D)
// standard errors apart. A cluster shows its class in the likeness of its times too, so needs less.
bool ClassesAreDistinct(const FrailtyUnits& units, bool has_times, const Estimates& estimates) {
  double events = 0;
  double count = 0;
  for (size_t unit = 0; unit < units.count; ++unit) {
    events += units.terms[unit].count * units.terms[unit].events;
    count += units.terms[unit].count;
  }
  // A category holds at most a third of the information of an event.
  if (!has_times) events = units.rows.total_weight() / 3;
  double size = units.Size(estimates.parameters);
  if (!units.fixed_size) size -= 2 * StdErrorOf(units.structure.first_loading, estimates);
  return size * std::sqrt(events / count) > (events > 1.5 * count ? 1.4 : 2.4);
}

// Why the data say too little of the frailty for a quadratic likelihood. Empty if they do not.
std::string WeaknessOf(const FrailtyUnits& units, const FrailtySearch& search, const Encoding& law,
                       const ModelParts& base, const Estimates& estimates) {
  if (units.kind != FrailtyKind::kBinary) {
    const bool is_vague = !units.is_shared() && !search.IsAtEdge() &&
                          !RanAway(units, search.best()) &&
                          !(StdErrorOf(units.first_law(), estimates) < 1);
    return is_vague ? "With a frailty for each row, these data hardly settle its variance." : "";
  }
  if (ClassesAreDistinct(units, base.times != nullptr, estimates)) return "";
  if (base.location != nullptr && SharesColumn(*base.location, law)) {
    return "A covariate in both the formula and random.formula can raise the risk by either route, "
           "and these data can hardly tell which.";
  }
  return units.fixed_size ? ""
                          : "These data can hardly tell the size of the frailty from the share "
                            "who are frail.";
}

void WarnOfSpareClass(const Fit& fit, Warnings& warnings) {
  constexpr double kLeastStep = 0.05;
  constexpr double kLeastShare = 1e-4;
  if (!fit.frailty || fit.frailty->classes.size() < 3) return;
  const std::vector<FrailtyClass>& classes = fit.frailty->classes;
  for (size_t k = 0; k < classes.size(); ++k) {
    const bool is_empty = classes[k].share < kLeastShare;
    if (!is_empty && (k == 0 || classes[k].size - classes[k - 1].size > kLeastStep)) continue;
    warnings.Add("boundary", Cat("Class ", k + 1, " of the frailty ",
                                 is_empty ? "is empty" : "is all but the same as the one below it",
                                 ", so the data support fewer classes. Set random.classes to ",
                                 classes.size() - 1, "."));
    return;
  }
}

}  // namespace

void WarnOfFrailty(const FrailtyLikelihood& likelihood, const FrailtySearch& search,
                   const Encoding& law, const ModelParts& base, const Fit& fit,
                   Warnings& warnings) {
  WarnOfSpareClass(fit, warnings);
  WarnOfSearch(likelihood.units(), search, warnings);
  if (base.times != nullptr) WarnOfCoarseSpline(likelihood.units(), *base.times, fit, warnings);
  const std::string weakness = WeaknessOf(likelihood.units(), search, law, base, fit.estimates);
  if (weakness.empty()) return;
  warnings.Add("weakly-identified",
               Cat(weakness, " Wald intervals and p-values are then not to be trusted. ",
                   fit.traits.has_likelihood_ratio()
                       ? "Report profile intervals, whose cut-off is calibrated for this."
                       : "Simplify the frailty."));
}

}  // namespace ogive
