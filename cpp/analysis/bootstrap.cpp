#include "analysis/bootstrap.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/bootstrap_cases.h"
#include "analysis/bootstrap_draws.h"

namespace ogive {
namespace {

// The refit's value of each of the fit's coefficients; NaN for one that it lacks.
Replicate Refit(Fitting& fitting, const std::map<std::string, size_t>& places) {
  const Solution solution = fitting.Solve();
  if (solution.status == Solution::Status::kDiverged) return {Failure::kSeparation};
  if (solution.status != Solution::Status::kConverged) return {Failure::kNotConverged};
  Vector values(places.size(), kNaN);
  for (const Coefficient& coefficient : fitting.model().Coefficients(solution.parameters)) {
    const auto place = places.find(KeyOf(coefficient));
    if (place != places.end()) values[place->second] = coefficient.estimate.value;
  }
  // Without its reference category, the same names would mean other things.
  if (fitting.input().traits.outcome == Outcome::kUnordered && std::isnan(Sum(values)))
    return {Failure::kSeparation};
  return {Failure::kNone, std::move(values)};
}

// The k-th of n ordered values estimates the quantile k / (n + 1).
double Percentile(const Vector& sorted, double share) {
  const auto count = static_cast<double>(sorted.size());
  const double place = std::clamp(share * (count + 1) - 1, 0.0, count - 1);
  const auto below = static_cast<size_t>(place);
  const double above = sorted[std::min(below + 1, sorted.size() - 1)];
  return sorted[below] + (place - std::floor(place)) * (above - sorted[below]);
}

BootstrapRow Summarise(const Coefficient& coefficient, Vector values, double level) {
  BootstrapRow summary{{.part = coefficient.part,
                        .category = coefficient.category,
                        .term = coefficient.term,
                        .estimate = coefficient.estimate.value,
                        .ratio = coefficient.ratio},
                       kNaN,
                       values.size()};
  if (values.size() < 2) return summary;
  std::sort(values.begin(), values.end());
  const auto count = static_cast<double>(values.size());
  const double mean = Sum(values) / count;
  double squares = 0;
  double negative = 0;
  double positive = 0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
    negative += value <= 0 ? 1 : 0;
    positive += value >= 0 ? 1 : 0;
  }
  WaldRow& row = summary.row;
  row.std_error = std::sqrt(squares / (count - 1));
  row.low = Percentile(values, (1 - level) / 2);
  row.high = Percentile(values, (1 + level) / 2);
  row.p_value = std::min(1.0, 2 * (std::min(negative, positive) + 1) / (count + 1));
  summary.bias = mean - row.estimate;
  return summary;
}

void WarnOfLosses(const std::vector<Replicate>& replicates, double level, BootstrapResult& result) {
  const size_t kept = replicates.size() - result.failed;
  const double tail = (1 - level) / 2;
  if (result.failed > 0) {
    const bool many =
        static_cast<double>(result.failed) > tail * static_cast<double>(replicates.size());
    result.warnings.Add(
        "failed-replicates",
        Cat(DescribeFailures(replicates), " The results are from the rest.",
            many ? " Those that failed may be the most extreme, and are enough to fill a tail, so "
                   "the intervals may be too narrow. Merge rare levels, or use fewer terms."
                 : ""));
  }
  Strings lacking;
  for (const BootstrapRow& one : result.coefficients) {
    const WaldRow& row = one.row;
    if (one.replicates < kept)
      lacking.push_back(row.category.empty() ? row.term : Cat(row.category, "/", row.term));
  }
  if (!lacking.empty()) {
    result.warnings.Add(
        "failed-replicates",
        Cat("Some replicates lack the category or time that ", QuotedList(lacking),
            " would need. Each coefficient's results are from those that have it."));
  }
  if (tail * static_cast<double>(kept + 1) < 1 - 1e-9) {
    result.warnings.Add(
        "few-replicates",
        Cat("With ", kept, " replicates the limits are only their extremes, which ",
            "are too close together for this level. Use at least ", std::round(25 / tail), "."));
  }
}

Resampler ChooseResampler(Analysis& analysis, bool parametric, BootstrapResult& result) {
  Fitting& fitting = analysis.fitting();
  if (parametric) {
    const std::string obstacle = ObstacleToDraws(fitting, analysis.fit());
    if (!obstacle.empty()) Fail(kBadOption, "Type \"parametric\" does not apply here. ", obstacle);
    return ResampleOutcomes(fitting, analysis.fit());
  }
  CaseResampler cases = ResampleCases(fitting);
  result.unit = cases.unit;
  result.units = cases.units;
  return std::move(cases.resampler);
}

}  // namespace

BootstrapResult Bootstrap(const Table& table, const Spec& spec, const BootstrapSpec& options,
                          const Monitor& monitor) {
  if (spec.missing == "impute") {
    Fail(kBadOption,
         "A bootstrap does not repeat the imputations. Use the fit's pooled errors, or ",
         "set \"missing\" to \"model\".");
  }
  Analysis analysis(table, spec, monitor);
  if (!analysis.fit().converged) {
    const std::vector<Warning>& warnings = analysis.warnings().list();
    const auto cause = std::find_if(warnings.begin(), warnings.end(), [](const Warning& one) {
      return one.code == "separation" || one.code == "not-converged";
    });
    Fail(kBadValue, "A bootstrap needs a fit that has converged.",
         cause == warnings.end() ? "" : Cat(" ", cause->message));
  }
  BootstrapResult result;
  const Resampler resampler = ChooseResampler(analysis, options.parametric, result);
  const std::vector<Coefficient>& coefficients = analysis.coefficients();
  std::map<std::string, size_t> places;
  for (const Coefficient& coefficient : coefficients)
    places.emplace(KeyOf(coefficient), places.size());

  const std::vector<Replicate> replicates =
      RunReplicates(resampler, options.replicates, options.seed, "Bootstrap", monitor,
                    [&](Fitting& fitting) { return Refit(fitting, places); });
  for (const Coefficient& coefficient : coefficients) {
    const size_t place = places.at(KeyOf(coefficient));
    Vector values;
    for (const Replicate& one : replicates) {
      if (one.failure == Failure::kNone && !std::isnan(one.values[place]))
        values.push_back(one.values[place]);
    }
    result.coefficients.push_back(Summarise(coefficient, std::move(values), options.level));
  }
  result.failed = CountFailed(replicates);
  result.warnings = analysis.warnings();
  WarnOfLosses(replicates, options.level, result);
  return result;
}

}  // namespace ogive
