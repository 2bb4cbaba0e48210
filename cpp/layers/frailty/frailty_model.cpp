#include "layers/frailty/frailty_model.h"

#include <algorithm>

#include "layers/frailty/frailty_report.h"

namespace ogive {

FrailtyModel::FrailtyModel(ModelPointer conditional, const std::vector<RandomTerm>& shared,
                           const Terms& law, ModelInput& input)
    : Layer(std::move(conditional)),
      input_(input),
      units_(inner().parts(), shared, input),
      law_(BuildDesign(law, input.frame, {.own_intercept = true})),
      likelihood_(units_, law_.matrix) {
  RequireConstantLaw();
  Use({[this](const SolverSettings& settings) {
    search_ = SearchFrailty(likelihood_, settings);
    return Conclude(search_.best(), settings);
  }});
}

void FrailtyModel::RequireConstantLaw() const {
  const DesignMatrix& matrix = law_.matrix;
  for (size_t j = 0; j <= matrix.columns.size() && units_.is_shared(); ++j) {
    const bool is_offset = j == matrix.columns.size();
    const std::vector<size_t> rows = units_.Disagreement(
        [&](size_t row) { return is_offset ? matrix.OffsetAt(row) : matrix.columns[j][row]; });
    if (rows.empty()) continue;
    const Groups& groups = units_.factor().groups;
    Fail(kBadValue, is_offset ? "The offset" : Quote(law_.encoding.TermName(j)),
         " in random.formula must be constant within each cluster, because a cluster has one ",
         "frailty. It differs between ", input_.frame.NameRows(rows), ", which both have ",
         groups.Label(groups.codes[rows[0]]), ". Use a summary such as the cluster's mean, or ",
         "remove the ( | ) term to give each row its own frailty.");
  }
}

bool FrailtyModel::IsAtEdge() const {
  const Solution& best = search_.best();
  if (!search_.without.drift.empty()) return false;
  return !best.drift.empty() || std::abs(best.log_lik - search_.without.log_lik) < 1e-5;
}

Solution FrailtyModel::Conclude(Solution solution, const SolverSettings& settings) const {
  solution.at_edge = !search_.best().drift.empty();
  if (!IsAtEdge() || solution.drift.empty()) return solution;
  solution.drift.clear();
  const bool at_top = solution.information && solution.log_lik > search_.best().log_lik - 1e-5;
  solution.status = at_top ? Solution::Status::kConverged : Solution::Status::kStalled;
  if (solution.iterations >= settings.max_iterations) {
    solution.status = Solution::Status::kOutOfIterations;
  }
  return solution;
}

Solution FrailtyModel::Iterate(Maximiser maximise, const SolverSettings& settings) const {
  search_ = SearchFrailty(likelihood_, {.monitor = settings.monitor});

  const double top = search_.best().log_lik - kSameMaximum;
  // Where Newton's method found no maximum, a long run would find none either.
  SolverSettings limited = settings;
  if (!ReachedMaximum(search_.best()))
    limited.max_iterations = std::min(settings.max_iterations, 60);
  Solution best;
  for (const Ascent& ascent : search_.ascents) {
    if (ascent.solution.log_lik < top) break;
    Solution solution = maximise(likelihood_.From(ascent.start), limited);
    if (solution.iterations < settings.max_iterations &&
        solution.status == Solution::Status::kOutOfIterations) {
      solution.status = Solution::Status::kStalled;
    }
    // Its path is not Newton's, and may lead from the same start to a lower maximum.
    const bool lower = solution.status == Solution::Status::kConverged &&
                       solution.log_lik < top - 2 * settings.tolerance;
    if (!(solution.log_lik <= best.log_lik)) best = std::move(solution);
    if (!lower) break;
  }
  return Conclude(std::move(best), settings);
}

Scores FrailtyModel::ScoresAt(const Vector& parameters) const {
  Scores scores = Scores::Listed(parameters.size(), likelihood_.UnitScores(parameters));
  if (units_.is_shared()) scores.TieBy(units_.factor().groups, "a frailty");
  return scores;
}

std::vector<Coefficient> FrailtyModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients = Layer::Coefficients(parameters);
  const bool binary = units_.kind == FrailtyKind::kBinary;
  AppendSlopes({.part = "random", .ratio = binary ? "odds ratio" : "variance ratio"}, law_.encoding,
               parameters, units_.first_law(), coefficients);
  if (!units_.fixed_size) {
    coefficients.push_back(
        {"random", "", "(Size)", Dual::Parameter(parameters, units_.structure.first_loading)});
  }
  return coefficients;
}

Nesting FrailtyModel::DescribeNesting() const {
  Nesting nesting = Layer::DescribeNesting();
  // As a normal random intercept describes itself, since that is the simplest normal frailty.
  const std::string effects = Cat(units_.distribution, " effects of ", units_.factor().name, " ");
  nesting.AddFeature(effects);
  nesting.AddDesign(Cat(units_.truncation, " law of ", effects), law_.encoding);
  nesting.variances += 1;
  if (units_.kind != FrailtyKind::kBinary) return nesting;
  nesting.AddFeature(units_.fixed_size ? Cat("frailty size ", *units_.fixed_size) : "frailty size");
  if (!units_.fixed_size) nesting.spans.emplace_back("frailty size 1");
  return nesting;
}

void FrailtyModel::Warn(Warnings& warnings) const {
  const Vector maxima = search_.Maxima();
  if (maxima.size() > 1) {
    warnings.Add(
        "multiple-maxima",
        Cat("Different starts led to ", maxima.size(), " maxima of the likelihood. The highest is ",
            "above the next by ", std::round((maxima[0] - maxima[1]) * 1000) / 1000,
            " in log-likelihood. Wald intervals see only one, so use profile intervals. It helps ",
            "to keep each covariate out of either the formula or random.formula."));
  }
  if (RanAway(units_, search_.best())) {
    warnings.Add("boundary",
                 "The variance of the frailty grows without limit, and the slopes with it: the "
                 "data cannot tell this frailty from the shape of the baseline. Fit a model with "
                 "no frailty and another baseline or link, such as \"lognormal\" or \"probit\".");
  }
  if (!IsAtEdge()) return;
  const bool vanished = search_.best().log_lik < search_.without.log_lik + 1e-5;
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
void FrailtyModel::WarnOfCoarseSpline(const Fit& fit, Warnings& warnings) const {
  if (units_.is_shared() || !fit.baseline || !fit.baseline->spline) return;
  const Vector& knots = fit.baseline->spline->knots;
  if (knots.size() < 2) return;
  const SurvivalResponse& response = *inner().parts().times;
  const Vector& weights = units_.rows.weights();
  double early = 0;
  for (size_t row = 0; row < response.time.size(); ++row) {
    if (response.time[row] < knots[0]) early += weights[row] * response.event[row];
  }
  if (early <= Dot(weights, response.event) / 2) return;
  warnings.Add("weakly-identified",
               "Most events come before the spline's first knot, so the frailty may only be making "
               "up for a baseline that is too stiff there. Leave out the option \"spline\".");
}

void FrailtyModel::Report(Fit& fit, Warnings& warnings) const {
  Layer::Report(fit, warnings);
  ReportFrailty(likelihood_, law_.encoding, search_, input_.frame, fit);
  Warn(warnings);
  WarnOfCoarseSpline(fit, warnings);
}

}  // namespace ogive
