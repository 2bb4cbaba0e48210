#include "inference/profile.h"

#include <algorithm>

#include "api/analysis.h"
#include "api/operations.h"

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

Value Save(const Profile& profile) {
  Vector values;
  Vector log_liks;
  for (const auto& [value, log_lik] : profile.points) {
    values.push_back(value);
    log_liks.push_back(log_lik);
  }
  return Value::Record({{"low", profile.low},
                        {"high", profile.high},
                        {"curve", Value::Record({{"at", values}, {"logLik", log_liks}})},
                        {"highest", profile.highest.parameters},
                        {"highestLogLik", profile.highest.log_lik}});
}

Value Describe(const Coefficient& coefficient, const Value& profile) {
  const double low = profile["low"].AsNumber();
  const double high = profile["high"].AsNumber();
  const double estimate = coefficient.estimate.value;
  const auto known = [](double limit) { return std::isnan(limit) ? Value() : Value(limit); };
  Value row = Value::Record({{"part", coefficient.part}});
  if (!coefficient.category.empty()) row.Set("category", coefficient.category);
  row.Set("term", coefficient.term).Set("estimate", estimate);
  row.Set("low", known(low)).Set("high", known(high));
  if (!coefficient.ratio.empty()) {
    row.Set("ratio", Value::Record({{"name", coefficient.ratio},
                                    {"estimate", std::exp(estimate)},
                                    {"low", known(std::exp(low))},
                                    {"high", known(std::exp(high))}}));
  }
  return row.Set("curve", profile["curve"]);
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
void WarnOfBinaryFrailty(const Value& spec, const std::vector<Coefficient>& all, double level,
                         Warnings& warnings) {
  const Value& law = spec["random"]["distribution"];
  if (level >= 0.995 || law.is_null() || law.AsText() != "binary") return;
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

Value ProfileIntervals(const Table& table, const Value& spec, const Value& given_options,
                       const Monitor& monitor) {
  Options options(given_options);
  const std::optional<Strings> wanted = options.Labels("terms");
  options.ConfidenceLevel();
  options.RejectUnused("a profile");
  Analysis analysis(table, spec, monitor);
  const double level = options.ConfidenceLevel(analysis.level());
  const Surface surface = analysis.surface();
  if (!analysis.trusts_likelihood()) {
    Fail(kBadOption, "A profile rests on the likelihood, which this fit's method or sandwich ",
         "errors do not. Use the fit's own intervals, or remove \"method\", \"variance\" and ",
         "\"cluster\".");
  }
  const std::vector<size_t> chosen = ChooseCoefficients(analysis.coefficients(), wanted);
  const Value& seed = spec["seed"];
  const Summit fitted = Climb(surface, {}, analysis.estimates().parameters);
  if (!fitted.reached()) {
    Fail(kBadValue, "The fit has no clear maximum to profile from. The data may not determine ",
         "every coefficient: try fewer terms.");
  }
  Landscape landscape = Landscape::Explore(
      surface, fitted, seed.is_null() ? 1 : static_cast<uint64_t>(seed.AsNumber()));

  Value::List profiles;
  // A higher maximum moves the cut-off of every interval.
  const auto finds_higher = [&](const Value& profile) {
    return profile["highestLogLik"].AsNumber() > landscape.top().log_lik + landscape.resolution &&
           landscape.Add(Climb(surface, {}, profile["highest"].AsNumbers()));
  };
  do {
    profiles = monitor.RunIndependent(chosen.size(), [&](size_t i) {
      const Coefficient& coefficient = analysis.coefficients()[chosen[i]];
      monitor(Cat("Profiling ", coefficient.term), static_cast<int>(i), landscape.top().log_lik);
      const double std_error = analysis.estimates().StdError(coefficient.estimate);
      surface.likelihood.Forget();
      return Save(ProfileCoefficient(surface, landscape, chosen[i], std_error, level));
    });
    surface.likelihood.Forget();
  } while (std::any_of(profiles.begin(), profiles.end(), finds_higher));

  Warnings& warnings = analysis.warnings();
  WarnOfMaxima(landscape, fitted.log_lik, warnings);
  WarnOfBinaryFrailty(spec, analysis.coefficients(), level, warnings);
  const std::vector<Coefficient> at_top = surface.coefficients(landscape.top().parameters);
  Value::List rows;
  for (size_t i = 0; i < chosen.size(); ++i) {
    rows.push_back(Describe(at_top[chosen[i]], profiles[i]));
    if (!rows.back()["low"].is_null() && !rows.back()["high"].is_null()) continue;
    warnings.Add("no-interval",
                 Cat("A limit for ", Quote(at_top[chosen[i]].term), " was not found, ",
                     "because the fit did not converge with it held near there."));
  }
  return Value::Record({{"level", level},
                        {"logLik", landscape.top().log_lik},
                        {"coefficients", rows},
                        {"warnings", warnings}});
}

}  // namespace ogive
