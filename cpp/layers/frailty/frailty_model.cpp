#include "layers/frailty/frailty_model.h"

#include <algorithm>

#include "algorithms/frailty_em.h"
#include "inference/few_clusters.h"
#include "inference/sandwich.h"
#include "layers/frailty/frailty_report.h"
#include "solver/fixed_point.h"
#include "solver/monte_carlo.h"

namespace ogive {

FrailtyModel::FrailtyModel(std::unique_ptr<Model> base, const std::vector<RandomTerm>& shared,
                           const Terms& law, ModelInput& input)
    : base_(std::move(base)),
      input_(input),
      units_(dynamic_cast<const SurvivalModel&>(*base_), shared, input),
      law_(BuildDesign(law, input.frame, {.own_intercept = true})),
      likelihood_(units_, law_.matrix) {
  RequireConstantLaw();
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
  if (!IsAtEdge() || solution.drift.empty()) return solution;
  solution.drift.clear();
  const bool at_top = solution.information && solution.log_lik > search_.best().log_lik - 1e-5;
  solution.status = at_top ? Solution::Status::kConverged : Solution::Status::kStalled;
  if (solution.iterations >= settings.max_iterations) {
    solution.status = Solution::Status::kOutOfIterations;
  }
  return solution;
}

Solution FrailtyModel::Iterate(Algorithm algorithm, const SolverSettings& settings) const {
  search_ = SearchFrailty(likelihood_, {.monitor = settings.monitor});
  seed_ = settings.seed;
  const double top = search_.best().log_lik - kSameMaximum;
  // Where Newton's method found no maximum, a long run would find none either.
  SolverSettings limited = settings;
  if (!ReachedMaximum(search_.best()))
    limited.max_iterations = std::min(settings.max_iterations, 60);
  Solution best;
  for (const Ascent& ascent : search_.ascents) {
    if (ascent.solution.log_lik < top) break;
    Solution solution = algorithm(likelihood_.From(ascent.start), limited);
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

std::vector<Method> FrailtyModel::Methods() const {
  std::vector<Method> methods{{"newton", [this](const SolverSettings& settings) {
                                 search_ = SearchFrailty(likelihood_, settings);
                                 return Conclude(search_.best(), settings);
                               }}};
  const auto by = [this](Algorithm algorithm) {
    return
        [this, algorithm](const SolverSettings& settings) { return Iterate(algorithm, settings); };
  };
  if (units_.kind == FrailtyKind::kBinary) {
    methods.push_back({"em", by(MaximiseByFrailtyEm), FixedPointDefaults()});
  } else if (units_.is_log_concave) {
    methods.push_back({"mcem", by(MaximiseByFrailtyMcem), MonteCarloDefaults()});
  }
  return methods;
}

Covariance FrailtyModel::WithScores(
    const Vector& parameters, Units units,
    const std::function<Covariance(const UnitScores&, const Units&)>& use) const {
  const Groups& groups = units_.factor().groups;
  Vector weights = units_.rows.weights();
  if (units_.is_shared()) {
    if (units.clusters.empty()) {
      WarnOfFewClusters(units_.factor().name, groups.codes, groups.size(), weights,
                        *units.warnings);
      units.clusters = groups.codes;
      units.distinct = units_.count;
      units.count = static_cast<double>(units_.count);
      if (units.correction != 1) units.correction = units.count / (units.count - 1);
    }
    const auto split = units_.Disagreement([&](size_t row) { return units.clusters[row]; });
    if (!split.empty()) {
      Fail(kBadOption, "Option \"cluster\" splits ", groups.Label(groups.codes[split[0]]),
           ", whose rows share a frailty. Each cluster must be made of whole levels of ",
           Quote(units_.factor().name), ".");
    }
    std::fill(weights.begin(), weights.end(), 1);
  }
  // A unit's first row carries its whole score.
  const std::vector<SparseVector> scores = likelihood_.Scores(parameters);
  const auto row_score = [&](size_t row, SparseVector& score) {
    const int32_t unit = groups.codes[row];
    if (units_.terms[unit].row() != row) return;
    score.insert(score.end(), scores[unit].begin(), scores[unit].end());
  };
  return use(ScoresByUnit(row_score, parameters.size(), weights, units), units);
}

std::vector<VarianceMethod> FrailtyModel::Variances(const std::string& method) const {
  using Result = std::optional<Covariance>;
  const auto sandwich = [this](const Solution& solution, const Units& given) -> Result {
    if (!solution.information) return {};
    return WithScores(solution.parameters, given,
                      [&](const UnitScores& scores, const Units& units) {
                        return Sandwich(Covariance(*solution.information), scores, units);
                      });
  };
  const auto outer_product = [this](const Solution& solution, const Units& given) -> Result {
    if (!solution.information || !search_.best().drift.empty()) return {};
    const size_t banded = solution.information->band().size();
    return WithScores(solution.parameters, given, [&](const UnitScores& scores, const Units&) {
      return OuterProduct(banded, solution.parameters.size() - banded, scores);
    });
  };
  std::vector<VarianceMethod> variances = Model::Variances(method);
  variances.push_back({.name = "sandwich", .by_unit = sandwich});
  variances.push_back({.name = "outer-product", .by_unit = outer_product});
  if (method == "mcem" && input_.spec.values()["baseline"].AsText() != "step") {
    variances.push_back({"imputation", [this](const Solution& solution) {
                           return ImputationVariance(likelihood_, solution, seed_ + 1);
                         }});
  }
  return variances;
}

std::vector<Coefficient> FrailtyModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients = base_->Coefficients(parameters);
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
  Nesting nesting = base_->DescribeNesting();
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
void FrailtyModel::WarnOfCoarseSpline(const Value& fit, Warnings& warnings) const {
  const Value& spline = fit["baseline"]["spline"];
  if (units_.is_shared() || spline.is_null()) return;
  const Vector knots = spline["knots"].AsNumbers();
  if (knots.size() < 2) return;
  const auto& base = dynamic_cast<const SurvivalModel&>(*base_);
  const SurvivalResponse& response = base.response();
  double early = 0;
  for (size_t row = 0; row < response.time.size(); ++row) {
    if (response.time[row] < knots[0]) early += base.weights()[row] * response.event[row];
  }
  if (early <= Dot(base.weights(), response.event) / 2) return;
  warnings.Add("weakly-identified",
               "Most events come before the spline's first knot, so the frailty may only be making "
               "up for a baseline that is too stiff there. Leave out the option \"spline\".");
}

void FrailtyModel::Report(const Estimates& estimates, Value& fit, Warnings& warnings) const {
  base_->Report(estimates, fit, warnings);
  ReportFrailty(likelihood_, law_.encoding, search_, estimates, input_.frame, fit);
  Warn(warnings);
  WarnOfCoarseSpline(fit, warnings);
}

}  // namespace ogive
