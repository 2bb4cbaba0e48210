#include "analysis/profile.h"

#include <algorithm>
#include <cmath>

#include "analysis/bootstrap_draws.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

// The option `terms`. By default, all but the thresholds.
std::vector<size_t> ChooseCoefficients(const std::vector<Coefficient>& all,
                                       const std::optional<Strings>& wanted) {
  const auto names_of = [&](size_t c) {
    return Strings{all[c].term, KeyOf(all[c]), all[c].formula_term, all[c].part};
  };
  if (!wanted) {
    const auto chosen = RowsWhere(all.size(), [&](size_t c) { return all[c].part != "threshold"; });
    return chosen.empty() ? RowsWhere(all.size(), [](size_t) { return true; }) : chosen;
  }
  std::vector<bool> chosen(all.size());
  for (const std::string& name : *wanted) {
    const auto found = RowsWhere(all.size(), [&](size_t c) { return Contains(names_of(c), name); });
    for (const size_t c : found) chosen[c] = true;
    if (!found.empty() && !name.empty()) continue;
    Strings terms;
    for (const Coefficient& coefficient : all) terms.push_back(coefficient.term);
    Fail(kBadOption, "Option \"terms\" lists ", Quote(name), ", which is no coefficient, term or ",
         "part of this model.", Suggestion(name, terms), " It has ", QuotedList(terms), ".");
  }
  return RowsWhere(all.size(), [&](size_t c) { return chosen[c]; });
}

// As it goes between workers: the limits, the highest point, and then the curve.
Vector Pack(const Profile& profile) {
  Vector packed{profile.low, profile.high, profile.highest.log_lik,
                static_cast<double>(profile.highest.parameters.size())};
  packed.insert(packed.end(), profile.highest.parameters.begin(), profile.highest.parameters.end());
  for (const auto& [value, log_lik] : profile.points) packed.insert(packed.end(), {value, log_lik});
  return packed;
}

Profile Unpack(const Vector& packed) {
  const size_t curve = 4 + static_cast<size_t>(packed.at(3));
  Profile profile{
      packed[0], packed[1], {}, {Vector(packed.data() + 4, packed.data() + curve), packed[2]}};
  for (size_t i = curve; i + 1 < packed.size(); i += 2)
    profile.points.push_back({packed[i], packed[i + 1]});
  return profile;
}

void WarnOfMaxima(const Landscape& landscape, double fitted, Warnings& warnings) {
  if (landscape.maxima.size() < 2) return;
  const double gain = landscape.top().log_lik - fitted;
  warnings.Add(
      "multiple-maxima",
      Cat("The likelihood has at least ", landscape.maxima.size(), " maxima. Each interval ",
          "spans all that are high enough, so it may hold values that fit badly.",
          gain < landscape.resolution
              ? ""
              : Cat(" The estimates here are those of one whose log-likelihood is above ",
                    "the fit's by ", std::round(gain * 1e4) / 1e4, ".")));
}

// A binary frailty's law may become a step: all on one side of a plane are frail, and none on the
// other. Each way to cut the rows is then a maximum at infinity, and some fit well by chance. No
// search finds them all, so one that a profile stumbles on does not displace the fit's estimates.
bool HasSteppedLaw(const Fit& fit, const std::vector<Coefficient>& coefficients) {
  return fit.frailty &&
         std::any_of(coefficients.begin(), coefficients.end(), [](const Coefficient& one) {
           return one.part == "random" && !one.formula_term.empty() &&
                  std::abs(one.estimate.value) > kSheerSlope * UnitOf(one.estimate);
         });
}

void WarnOfSteps(const Landscape& landscape, Warnings& warnings) {
  double gain = 0;
  for (const Summit& maximum : landscape.maxima)
    gain = std::max(gain, maximum.log_lik - landscape.top().log_lik);
  if (gain < landscape.resolution) return;
  warnings.Add("boundary",
               Cat("The log-likelihood is higher by ", std::round(gain * 1e4) / 1e4, " where the ",
                   "frailty's law is a step, with everybody frail on one side and nobody on the ",
                   "other. Such steps often fit by chance, so it is not taken as the estimate."));
}

bool HasWeakFrailty(Analysis& analysis) {
  const std::vector<Warning>& warnings = analysis.fit().warnings.list();
  return analysis.fit().frailty &&
         std::any_of(warnings.begin(), warnings.end(), [](const Warning& warning) {
           return warning.code == "weakly-identified" || warning.code == "multiple-maxima";
         });
}

bool Calibrates(Analysis& analysis, std::optional<bool> asked) {
  const bool is_needed = HasWeakFrailty(analysis);
  const std::string obstacle = ObstacleToDraws(analysis.fitting(), analysis.fit());
  if (asked.value_or(is_needed) && obstacle.empty()) return true;
  if (asked.value_or(false))
    Fail(kBadOption, "Option \"calibrate\" does not apply here. ", obstacle);
  if (!is_needed) return false;
  analysis.warnings().Add(
      "not-calibrated", Cat("These intervals use the cut-off of chi-squared, which makes them too ",
                            "narrow for a weakly identified frailty. ",
                            obstacle.empty() ? "Leave out the option \"calibrate\"." : obstacle));
  return false;
}

}  // namespace

ProfileIntervals ProfileTerms(const Table& table, const Spec& spec, const ProfileSpec& options,
                              const Monitor& monitor) {
  Analysis analysis(table, spec, monitor, "profile");
  const Surface surface = analysis.surface();
  const std::vector<size_t> chosen = ChooseCoefficients(analysis.coefficients(), options.terms);
  const bool calibrates = Calibrates(analysis, options.calibrate);

  const auto is_stepped = [&](const Summit& summit) {
    return HasSteppedLaw(analysis.fit(), surface.coefficients(summit.parameters));
  };
  Summit polished = Climb(surface, {}, analysis.estimates().parameters);
  // A step only gets steeper, until rounding stops the climb.
  if (!polished.reached() && analysis.fit().converged && std::isfinite(polished.log_lik) &&
      is_stepped(polished))
    polished.status = Solution::Status::kDiverged;
  if (!polished.reached()) {
    Fail(kBadValue, "The fit has no clear maximum to profile from. The data may not determine ",
         "every coefficient: try fewer terms.");
  }
  const Summit fitted = is_stepped(polished) ? Summit{analysis.estimates().parameters,
                                                      analysis.fit().log_lik, polished.status}
                                             : polished;
  Landscape landscape = Landscape::Explore(surface, fitted, spec.seed, is_stepped);
  landscape.Add(polished);

  Vector cutoffs(chosen.size(), std::pow(CriticalValue(options.level), 2));
  std::vector<Vector> profiles;
  // A higher maximum moves the cut-off of every interval.
  const auto finds_higher = [&](const Vector& packed) {
    const Summit highest = Unpack(packed).highest;
    return highest.log_lik > landscape.top().log_lik + landscape.resolution &&
           landscape.Add(Climb(surface, {}, highest.parameters));
  };
  const auto trace = [&] {
    do {
      profiles = monitor.RunIndependent(chosen.size(), [&](size_t i) {
        const Coefficient& coefficient = analysis.coefficients()[chosen[i]];
        monitor(Cat("Profiling ", coefficient.term), static_cast<int>(i), landscape.top().log_lik);
        const double std_error = analysis.estimates().StdError(coefficient.estimate);
        surface.likelihood.Forget();
        return Pack(ProfileCoefficient(surface, landscape, chosen[i], std_error, cutoffs[i]));
      });
      surface.likelihood.Forget();
    } while (std::any_of(profiles.begin(), profiles.end(), finds_higher));
  };
  // The plain profiles come first, since they may find a higher maximum to draw from.
  trace();
  std::optional<Calibration> calibration;
  if (calibrates) {
    calibration =
        Calibrate(analysis, landscape.top(), chosen, options.level, options.replicates, monitor);
    cutoffs = calibration->cutoffs;
    trace();
  }

  Warnings& warnings = analysis.warnings();
  WarnOfMaxima(landscape, fitted.log_lik, warnings);
  WarnOfSteps(landscape, warnings);
  const std::vector<Coefficient> at_top = surface.coefficients(landscape.top().parameters);
  std::vector<ProfiledCoefficient> rows;
  for (size_t i = 0; i < chosen.size(); ++i) {
    rows.push_back({at_top[chosen[i]], Unpack(profiles[i]), cutoffs[i]});
    if (!std::isnan(rows.back().profile.low) && !std::isnan(rows.back().profile.high)) continue;
    warnings.Add("no-interval",
                 Cat("A limit for ", Quote(at_top[chosen[i]].term), " was not found, ",
                     "because the fit did not converge with it held near there."));
  }
  return {landscape.top().log_lik, rows, calibration, warnings};
}

}  // namespace ogive
