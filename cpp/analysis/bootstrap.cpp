#include "analysis/bootstrap.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/bootstrap_cases.h"
#include "analysis/bootstrap_draws.h"

namespace ogive {
namespace {

// The weight of each row of the table in the fit: zero if it is not used.
Weights WeightsInTable(Frame& frame) {
  Weights weights{Vector(frame.table().rows()), frame.weighting().kind};
  const std::vector<size_t> rows = frame.TableRows();
  for (size_t i = 0; i < rows.size(); ++i) weights.values[rows[i]] = frame.weights()[i];
  return weights;
}

void AppendAnswers(Fitting& fitting, Solution solution, const std::vector<ResampledAnswer>& answers,
                   Vector& values) {
  const Fit fit = fitting.Report(std::move(solution));
  Frame& frame = fitting.input().frame;
  for (const ResampledAnswer& answer : answers) {
    Vector found;
    try {
      found = answer.measure(fit, frame.table(), WeightsInTable(frame));
    } catch (const Error& error) {
      if (error.code() == kInternal) throw;
    }
    if (found.size() != answer.observed.size()) found.assign(answer.observed.size(), kNaN);
    values.insert(values.end(), found.begin(), found.end());
  }
}

// The refit's value of each of the fit's coefficients, and then of each answer; NaN for one that it
// lacks.
Replicate Refit(Fitting& fitting, const std::map<std::string, size_t>& places,
                const std::vector<ResampledAnswer>& answers) {
  Solution solution = fitting.Solve();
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
  if (!answers.empty()) AppendAnswers(fitting, std::move(solution), answers, values);
  return {Failure::kNone, std::move(values)};
}

// The k-th of n ordered values estimates the quantile k / (n + 1).
double Percentile(const Vector& sorted, double share) {
  const auto count = static_cast<double>(sorted.size());
  const double place = std::clamp(share * (count + 1) - 1, 0.0, count - 1);
  const auto below = static_cast<size_t>(place);
  const double above = sorted[std::min(below + 1, sorted.size() - 1)];
  if (above == sorted[below]) return above;
  return sorted[below] + (place - std::floor(place)) * (above - sorted[below]);
}

// Of the replicates that have it.
Vector ValuesAt(const std::vector<Replicate>& replicates, size_t place) {
  Vector values;
  for (const Replicate& one : replicates) {
    if (one.failure == Failure::kNone && !std::isnan(one.values[place]))
      values.push_back(one.values[place]);
  }
  return values;
}

Figure Summarise(double estimate, double null, Vector values, double level) {
  if (values.size() < 2) return {estimate};
  std::sort(values.begin(), values.end());
  const auto count = static_cast<double>(values.size());
  const double mean = Sum(values) / count;
  double squares = 0;
  double below = 0;
  double above = 0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
    below += value <= null ? 1 : 0;
    above += value >= null ? 1 : 0;
  }
  return {estimate, std::sqrt(squares / (count - 1)), Percentile(values, (1 - level) / 2),
          Percentile(values, (1 + level) / 2),
          std::isnan(null) ? kNaN : std::min(1.0, 2 * (std::min(below, above) + 1) / (count + 1))};
}

BootstrapRow Summarise(const Coefficient& coefficient, const Vector& values, double level) {
  const Figure figure = Summarise(coefficient.estimate.value, 0, values, level);
  const auto count = static_cast<double>(values.size());
  return {{coefficient.part, coefficient.category, coefficient.term, figure.estimate,
           figure.std_error, figure.p_value, figure.low, figure.high, coefficient.ratio},
          count < 2 ? kNaN : Sum(values) / count - figure.estimate,
          values.size()};
}

void ReportAnswers(const std::vector<ResampledAnswer>& answers,
                   const std::vector<Replicate>& replicates, size_t place, double level,
                   BootstrapResult& result) {
  const size_t kept = replicates.size() - result.failed;
  size_t fewest = kept;
  for (const ResampledAnswer& answer : answers) {
    std::vector<Figure> figures;
    for (size_t j = 0; j < answer.observed.size(); ++j) {
      const double observed = answer.observed[j];
      const Vector values = ValuesAt(replicates, place++);
      if (!std::isnan(observed)) fewest = std::min(fewest, values.size());
      figures.push_back(std::isnan(observed) ? Figure()
                                             : Summarise(observed, answer.nulls[j], values, level));
    }
    answer.report(figures);
  }
  if (fewest == kept) return;
  result.warnings.Add(
      "failed-replicates",
      Cat("Up to ", kept - fewest, " replicates lack a category, group or time that ",
          "an answer needs. Each result is from those that have it."));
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

  std::vector<ResampledAnswer> answers;
  for (const AnswerMaker& make : options.answers)
    answers.push_back(make(analysis.fit(), table, WeightsInTable(analysis.frame())));

  const std::vector<Replicate> replicates =
      RunReplicates(resampler, options.replicates, options.seed, "Bootstrap", monitor,
                    [&](Fitting& fitting) { return Refit(fitting, places, answers); });
  for (const Coefficient& coefficient : coefficients) {
    const Vector values = ValuesAt(replicates, places.at(KeyOf(coefficient)));
    result.coefficients.push_back(Summarise(coefficient, values, options.level));
  }
  result.failed = CountFailed(replicates);
  result.warnings = analysis.warnings();
  WarnOfLosses(replicates, options.level, result);
  ReportAnswers(answers, replicates, places.size(), options.level, result);
  return result;
}

}  // namespace ogive
