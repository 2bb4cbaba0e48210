#include "layers/frailty/frailty_model.h"

#include <algorithm>

#include "layers/frailty/frailty_report.h"
#include "layers/frailty/frailty_warnings.h"
#include "layers/integrated.h"

namespace ogive {

FrailtyModel::FrailtyModel(ModelPointer conditional, const std::vector<RandomTerm>& shared,
                           const Terms& law, ModelInput& input)
    : Layer(std::move(conditional)),
      input_(input),
      shared_(shared),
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

Solution FrailtyModel::Conclude(Solution solution, const SolverSettings& settings) const {
  solution.at_edge = !search_.best().drift.empty();
  if (!search_.IsAtEdge() || solution.drift.empty()) return solution;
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

ScoreTests FrailtyModel::TestParallel(const Solution& solution, ModelInput& input) const {
  const Vector& parameters = solution.parameters;
  const auto own = parameters.begin() + static_cast<std::ptrdiff_t>(units_.structure.first_loading);
  const Alternative alternative = inner().Unparallel(Vector(parameters.begin(), own));
  ModelParts parts = inner().parts();
  parts.rows = alternative.rows.get();
  const FrailtyUnits units(parts, shared_, input);
  return TestIntegrated(alternative, FrailtyLikelihood(units, law_.matrix),
                        Vector(own, parameters.end()), input.monitor);
}

std::vector<Coefficient> FrailtyModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients = Layer::Coefficients(parameters);
  const bool binary = units_.kind == FrailtyKind::kBinary;
  AppendSlopes({.part = "random", .ratio = binary ? "odds ratio" : "variance ratio"}, law_.encoding,
               parameters, units_.first_law(), coefficients);
  AppendClassCoefficients(units_, parameters, coefficients);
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
  // The ratio between numbers of classes is not chi-squared, so neither counts as within the other.
  if (units_.distribution == "discrete") nesting.AddFeature(Cat(units_.classes, " classes"));
  if (!units_.fixed_size) nesting.spans.emplace_back("frailty size 1");
  return nesting;
}

void FrailtyModel::Report(Fit& fit, Warnings& warnings) const {
  Layer::Report(fit, warnings);
  ReportFrailty(likelihood_, law_.encoding, search_, input_.frame, fit);
  WarnOfFrailty(likelihood_, search_, law_.encoding, inner().parts(), fit, warnings);
}

}  // namespace ogive
