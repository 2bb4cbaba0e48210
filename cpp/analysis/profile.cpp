#include "analysis/profile.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

std::string KeyOf(const Coefficient& coefficient) {
  const std::string& category = coefficient.category;
  return Cat(coefficient.part, "/", category, category.empty() ? "" : "/", coefficient.term);
}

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

// The data say so little about such a law that the likelihood ratio behaves as if it had more than
// one degree of freedom. docs/validation.md has the evidence.
void WarnOfBinaryFrailty(const Fit& fit, const std::vector<Coefficient>& all, double level,
                         Warnings& warnings) {
  if (level >= 0.995 || !fit.frailty || fit.frailty->distribution != "binary") return;
  const auto acts_twice = [&](const Coefficient& one) {
    return one.part == "random" &&
           std::any_of(all.begin(), all.end(), [&](const Coefficient& other) {
             return other.part == "location" && other.term == one.term;
           });
  };
  if (std::none_of(all.begin(), all.end(), acts_twice)) return;
  warnings.Add("weakly-identified",
               "With a covariate in both the formula and a binary frailty's law, even these "
               "intervals are too narrow: at 95% they cover about 85% of the time. For intervals "
               "that cover over 90%, set the level to 0.995.");
}

}  // namespace

ProfileIntervals ProfileTerms(const Table& table, const Spec& spec,
                              const std::optional<Strings>& wanted, double level,
                              const Monitor& monitor) {
  Analysis analysis(table, spec, monitor, "profile");
  const Surface surface = analysis.surface();
  const std::vector<size_t> chosen = ChooseCoefficients(analysis.coefficients(), wanted);

  const Summit fitted = Climb(surface, {}, analysis.estimates().parameters);
  if (!fitted.reached()) {
    Fail(kBadValue, "The fit has no clear maximum to profile from. The data may not determine ",
         "every coefficient: try fewer terms.");
  }
  Landscape landscape = Landscape::Explore(surface, fitted, spec.seed);

  std::vector<Vector> profiles;
  // A higher maximum moves the cut-off of every interval.
  const auto finds_higher = [&](const Vector& packed) {
    const Summit highest = Unpack(packed).highest;
    return highest.log_lik > landscape.top().log_lik + landscape.resolution &&
           landscape.Add(Climb(surface, {}, highest.parameters));
  };
  do {
    profiles = monitor.RunIndependent(chosen.size(), [&](size_t i) {
      const Coefficient& coefficient = analysis.coefficients()[chosen[i]];
      monitor(Cat("Profiling ", coefficient.term), static_cast<int>(i), landscape.top().log_lik);
      const double std_error = analysis.estimates().StdError(coefficient.estimate);
      surface.likelihood.Forget();
      return Pack(ProfileCoefficient(surface, landscape, chosen[i], std_error, level));
    });
    surface.likelihood.Forget();
  } while (std::any_of(profiles.begin(), profiles.end(), finds_higher));

  Warnings& warnings = analysis.warnings();
  WarnOfMaxima(landscape, fitted.log_lik, warnings);
  WarnOfBinaryFrailty(analysis.fit(), analysis.coefficients(), level, warnings);
  const std::vector<Coefficient> at_top = surface.coefficients(landscape.top().parameters);
  std::vector<ProfiledCoefficient> rows;
  for (size_t i = 0; i < chosen.size(); ++i) {
    rows.push_back({at_top[chosen[i]], Unpack(profiles[i])});
    if (!std::isnan(rows.back().profile.low) && !std::isnan(rows.back().profile.high)) continue;
    warnings.Add("no-interval",
                 Cat("A limit for ", Quote(at_top[chosen[i]].term), " was not found, ",
                     "because the fit did not converge with it held near there."));
  }
  return {level, landscape.top().log_lik, rows, warnings};
}

}  // namespace ogive
