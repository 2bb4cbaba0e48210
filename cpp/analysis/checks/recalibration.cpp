#include "analysis/checks/recalibration.h"

#include <cmath>

#include "analysis/checks/describe.h"
#include "analysis/replicates.h"

namespace ogive {
namespace {

// Without layers, algorithms or further formulas.
Spec PlainFamily(const Spec& given) {
  Spec plain{.model = given.model,
             .link = given.link,
             .type = given.type,
             .baseline = given.baseline,
             .ties = given.ties,
             .distribution = given.distribution,
             .family = given.family};
  if (given.baseline == "spline") {
    plain.spline = given.spline;
    // Knots that were placed for other rows may lie outside these.
    if (plain.spline && plain.spline->positions)
      plain.spline->count = plain.spline->positions->size();
    if (plain.spline) plain.spline->positions.reset();
    if (plain.spline) plain.spline->boundary.clear();
  } else if (!UsesRiskSets(given)) {
    plain.breaks = given.breaks;
  }
  if (given.hazard == "subdistribution") {
    plain.hazard = given.hazard;
    plain.competing = given.competing;
  }
  return plain;
}

}  // namespace

Recalibration::Recalibration(const Fit& fit, const Table& table, const Observed& seen,
                             const Vector& scores, const std::optional<SurveySpec>& survey)
    : table_(table, RowsWhere(table.rows(), [](size_t) { return true; })) {
  Spec spec = PlainFamily(fit.spec);
  const Formula formula = FormulaOf(fit);
  std::string response = Deparse(formula.response);
  if (seen.closed) response = Put("outcome", seen, seen.lower, kNaN);
  if (seen.closed && seen.has_intervals)
    response = Cat("Interval(", response, ", ", Put("highest", seen, seen.upper, kNaN), ")");
  spec.formula = Cat(response, " ~ ", Put("score", seen, scores, kNaN));
  if (seen.stratum_count > 1) {
    const Vector strata(seen.strata.begin(), seen.strata.end());
    spec.formula += Cat(" + strata(", Put("stratum", seen, strata, kNaN), ")");
  }
  const std::string weights = Put("weight", seen, seen.weights.values, 0);
  if (seen.weights.kind == Weights::Kind::kSampling) {
    spec.frame.survey = survey.value_or(SurveySpec());
    spec.frame.survey->weights = weights;
  } else {
    spec.frame.weights = weights;
    const Vector clusters(seen.clusters.begin(), seen.clusters.end());
    if (!clusters.empty()) spec.cluster = Put("cluster", seen, clusters, kNaN);
  }
  fitting_.emplace(table_, spec, Monitor());
}

std::string Recalibration::Put(const std::string& name, const Observed& seen, const Vector& values,
                               double elsewhere) {
  Vector spread(table_.rows(), elsewhere);
  for (size_t i = 0; i < seen.size(); ++i) spread[seen.rows[i]] = values[i];
  std::string unused = UnusedName(name, table_);
  table_.Put(Column::OfNumbers(unused, std::move(spread)));
  return unused;
}

void Recalibration::AddSlope(double level, bool with_error, Measure& slope) {
  const Model& model = fitting_->model();
  const Solution solution = fitting_->Solve();
  WaldRow found;
  for (const Coefficient& coefficient : model.Coefficients(solution.parameters)) {
    if (coefficient.part != "location" || coefficient.formula_term.empty() ||
        solution.status != Solution::Status::kConverged) {
      continue;
    }
    // A whole report would spend its time on the baseline's errors.
    Estimates estimates{solution.parameters};
    if (with_error && fitting_->input().units) {
      estimates = fitting_->Report(solution).estimates;
    } else if (with_error) {
      estimates.covariance = model.Bread(solution);
    }
    found = WaldRow::Of(coefficient, estimates, level);
  }
  slope.Add(found.estimate, found.std_error, found.low, found.high);
}

}  // namespace ogive
