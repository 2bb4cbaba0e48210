#include "families/survival/observed/kaplan_meier.h"

#include <algorithm>
#include <cmath>

#include "core/limits.h"
#include "families/survival/observed/aalen_johansen.h"
#include "families/survival/observed/curve_at.h"
#include "families/survival/observed/linearised.h"
#include "families/survival/observed/turnbull.h"
#include "families/survival/risk_gaps.h"
#include "formula/parser.h"
#include "numeric/distributions.h"
#include "response/competing_events.h"
#include "response/grouped_times.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// All the rows, with a curve for each group within each stratum.
struct Study {
  Sample sample;
  Groups groups;
  Groups strata;
  Groups curves;
  // Set for a survey.
  std::optional<Units> units;
};

Formula ReadFormula(const CurveSpec& spec, const Table& table) {
  const Strings columns = Frame::DotColumns(table, spec.frame);
  Formula formula = ParseFormula(spec.formula, WithoutCompetingColumns(columns, spec.competing));
  Terms others = formula.right;
  others.strata.clear();
  RejectSpecialTerms(others, "curves by group");
  if (!others.offsets.empty()) Fail(kBadFormula, "offset() does not apply to curves by group.");
  return formula;
}

Study ReadStudy(const CurveSpec& spec, Frame& frame) {
  const Formula formula = ReadFormula(spec, frame.table());
  std::vector<Expression> columns = formula.right.variables;
  columns.insert(columns.end(), formula.right.strata.begin(), formula.right.strata.end());
  RequireCensoredTimes(formula.response, frame);
  for (const Expression& column : columns) frame.Require(column);
  std::optional<CompetingTest> rival;
  if (spec.competing) rival.emplace(*spec.competing, formula.response, frame);

  Sample sample{ReadCensoredTimes(formula.response, frame, /*needs_events=*/false),
                frame.weights()};
  if (rival) {
    sample.competing = rival->Read(sample.response, frame);
    sample.response.event = Moved(sample.response.event, 1, sample.competing);
  }
  GroupTimes(spec.breaks, frame, sample.response);
  Groups curves = ReadGroups(columns, frame);
  if (curves.size() > limits::kFactorLevels) {
    Fail(kTooLarge, QuotedList(curves.names), " would make ", curves.size(),
         " curves, and the limit is ", limits::kFactorLevels,
         ". Group a continuous column first, as in I(age > 60).");
  }
  std::optional<Units> units;
  if (spec.frame.survey) {
    if (!sample.response.upper.empty() || spec.breaks) {
      Fail(kBadOption, "Curves from a survey need exact times, without Interval() or \"breaks\". ",
           "Fit model \"survival\" with strata() for the groups, and predict from it.");
    }
    sample.clusters = units.emplace(Units::OfSurvey(*spec.frame.survey, frame)).clusters;
  }
  return {std::move(sample),
          formula.right.strata.empty() ? curves : ReadGroups(formula.right.variables, frame),
          ReadGroups(formula.right.strata, frame), std::move(curves), std::move(units)};
}

std::vector<Sample> SplitRows(const Sample& whole, const Groups& groups) {
  std::vector<Sample> samples(groups.size());
  const SurvivalResponse& response = whole.response;
  for (size_t row = 0; row < whole.weights.size(); ++row) {
    Sample& sample = samples[groups.codes[row]];
    sample.weights.push_back(whole.weights[row]);
    if (!whole.competing.empty()) sample.competing.push_back(whole.competing[row]);
    if (!whole.clusters.empty()) sample.clusters.push_back(whole.clusters[row]);
    for (const auto part : {&SurvivalResponse::entry, &SurvivalResponse::time,
                            &SurvivalResponse::event, &SurvivalResponse::upper}) {
      if (!(response.*part).empty()) (sample.response.*part).push_back((response.*part)[row]);
    }
  }
  return samples;
}

// `where` names the group in warnings.
CurvePoints EstimateCurve(const Sample& sample, const std::string& where, Warnings& warnings) {
  const SurvivalResponse& response = sample.response;
  std::optional<CurvePoints> points;
  if (!response.upper.empty() || !response.entry.empty()) {
    const Codes strata(sample.weights.size());
    const Steps steps(response, sample.weights, strata, 1);
    WarnOfRiskGaps(
        response, steps, strata, [&](size_t /*stratum*/) { return where; }, warnings);
    if (!response.upper.empty()) points = TurnbullCurve(response, sample.weights, steps, warnings);
  }
  if (!sample.competing.empty()) return AalenJohansenCurve(Transitions(sample));
  if (!points) points = ProductLimitCurve(Transitions(sample).risk);
  points->is_complete = std::isinf(points->log_height.back());
  return std::move(*points);
}

// A time that is a point of the curve but for rounding counts as that point.
CurvePoints ReadAt(const CurvePoints& points, const Sample& sample, const Vector& times) {
  Vector snapped = times;
  for (double& time : snapped) time = SnapTo(points.time, time);
  CurvePoints at = CurveAt(points, sample.response, sample.weights, snapped);
  at.time = times;
  return at;
}

void UseDesignErrors(const Sample& sample, const SurveyDesign& design, CurvePoints& points) {
  const Vector errors = DesignErrors(sample, Transitions(sample), design);
  for (size_t k = 0; k < errors.size(); ++k) {
    if (points.log_error[k] > 0) points.log_error[k] = errors[k] / std::exp(points.log_height[k]);
  }
}

void CheckHorizon(const Sample& sample, const CurvePoints& points, double horizon,
                  const std::string& where, Warnings& warnings) {
  if (!sample.response.upper.empty()) {
    Fail(kBadOption, "Option \"restrictedMean\" needs exact times, because the area under a curve ",
         "depends on where in its interval each event lies. Remove the option.");
  }
  const double last = points.time.back();
  if (horizon <= last || SameButForRounding(horizon, last) || points.is_complete) return;
  warnings.Add("extrapolation",
               Cat("Follow-up ended at time ", last, where, ", before the restricted mean's ",
                   "horizon of ", horizon, ". The mean assumes that no event happens in between. ",
                   "Choose an earlier horizon."));
}

// The area under a sample's curve, less that under the curve of `reference` unless that is null.
Estimate Area(const Sample& sample, const Sample* reference, double horizon, const Study& study,
              const CurveIntervals& intervals) {
  const SurveyDesign* design = study.units ? study.units->survey.get() : nullptr;
  Vector by_cluster(design != nullptr ? design->clusters() : 0);
  double area = 0;
  double variance = 0;
  for (const auto& [rows, sign] : {std::pair(&sample, 1.0), {reference, -1.0}}) {
    if (rows == nullptr) continue;
    const Transitions steps(*rows);
    const TimeLost lost(steps, horizon);
    area += sign * (rows->competing.empty() ? horizon - lost.estimate : lost.estimate);
    variance += lost.variance;
    if (design != nullptr) AddInfluence(*rows, steps, lost, sign, by_cluster);
  }
  const double error =
      std::sqrt(design != nullptr ? design->VarianceOfTotal(by_cluster) : variance);
  const double margin = CriticalValue(intervals.level, intervals.error_df) * error;
  return {area, area - margin, area + margin, error};
}

void AddMeans(const Study& study, const std::vector<Sample>& samples, double horizon,
              ObservedCurves& result) {
  std::vector<GroupCurve>& curves = result.curves;
  Codes stratum(curves.size());
  for (size_t row = 0; row < study.curves.codes.size(); ++row) {
    stratum[study.curves.codes[row]] = study.strata.codes[row];
  }
  Codes first(study.strata.size(), -1);
  for (size_t c = 0; c < curves.size(); ++c) {
    curves[c].restricted_mean = Area(samples[c], nullptr, horizon, study, result.intervals);
    int32_t& reference = first[stratum[c]];
    if (reference < 0) {
      reference = static_cast<int32_t>(c);
      continue;
    }
    const Estimate gap = Area(samples[c], &samples[reference], horizon, study, result.intervals);
    const double error = gap.std_error.value_or(0);
    result.differences.push_back(
        {curves[c].label, curves[reference].label, gap,
         error > 0 ? TwoSidedPValue(gap.estimate / error, result.intervals.error_df) : kNaN});
  }
}

}  // namespace

ObservedCurves EstimateCurves(const Table& table, const CurveSpec& spec, Warnings& warnings) {
  Frame frame(table, spec.frame, warnings);
  const Study study = ReadStudy(spec, frame);
  const Groups& groups = study.curves;
  const std::vector<Sample> samples = SplitRows(study.sample, groups);
  ObservedCurves result{.intervals = spec.intervals};
  const SurveyDesign* design = study.units ? study.units->survey.get() : nullptr;
  if (design != nullptr) {
    result.intervals.error_df = design->df();
    result.survey = {static_cast<double>(design->strata.size()),
                     static_cast<double>(design->clusters()), design->df()};
  }
  for (size_t g = 0; g < groups.size(); ++g) {
    const Sample& sample = samples[g];
    const std::string where = groups.names.empty() ? "" : Cat(" in group ", Quote(groups.Label(g)));
    GroupCurve curve{
        groups.Label(g), {}, Sum(sample.weights), EstimateCurve(sample, where, warnings)};
    for (size_t j = 0; j < groups.names.size(); ++j)
      curve.group.emplace_back(groups.names[j], groups.levels[j].Label(groups.members[g][j]));
    if (design != nullptr) {
      curve.nobs = static_cast<double>(sample.weights.size());
      UseDesignErrors(sample, *design, curve.points);
    }
    if (spec.times) curve.at = ReadAt(curve.points, sample, *spec.times);
    if (spec.horizon) CheckHorizon(sample, curve.points, *spec.horizon, where, warnings);
    result.curves.push_back(std::move(curve));
  }
  if (spec.horizon) AddMeans(study, samples, *spec.horizon, result);
  if (study.sample.response.upper.empty()) {
    result.test = TestCurves(study.sample, study.groups, study.strata, study.units, warnings);
  }
  return result;
}

}  // namespace ogive
