#include "algorithms/category_scoring.h"
#include "families/ordinal/ordinal_model.h"
#include "families/ordinal/parallel_slopes.h"
#include "inference/sandwich.h"
#include "likelihood/whole_row.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Rows times cuts. One pass over this many takes about half a minute.
constexpr double kMostIndicators = 2e8;

// Scoring converges linearly, except where the expected information is the observed one.
SolverSettings ScoringDefaults() { return {.max_iterations = 1000}; }

}  // namespace

void OrdinalModel::RequireFewIndicators(std::string_view user) const {
  const auto rows = static_cast<double>(general_.rows());
  if (rows * static_cast<double>(design_.cuts) <= kMostIndicators) return;
  Fail(kTooLarge, "With ", user, ", each of the ", rows, " rows is set against all ", design_.cuts,
       " cuts, which is more than ", kMostIndicators, " pairs. Group the values of ",
       Quote(response().name), ", or use type \"cumulative\" with method \"newton\".");
}

std::string OrdinalModel::ObstacleToFirth() const {
  if (design_.has_scale()) {
    return Cat("scale effects, where it would depend on the origin of their predictors. Leave out ",
               "\"penalty\" or \"scale\"");
  }
  if (coding_.is_cumulative() && !design_.is_parallel()) {
    return Cat("non-parallel cumulative slopes, where it grows without bound as two curves meet. ",
               "Use type \"adjacent\" or \"continuation\", or model \"multinomial\"");
  }
  return CategoricalModel::ObstacleToFirth();
}

OrdinalLikelihood OrdinalModel::Stacked() const {
  return MakeLikelihood(MakeStackedLaw(coding_, link_, /*expected=*/true));
}

std::vector<Method> OrdinalModel::Methods() const {
  std::vector<Method> methods = CategoricalModel::Methods();
  if (is_penalised()) return methods;
  const auto scoring = [this](const std::string& name, const std::string& stage) -> Method {
    const auto solve = [this, name, stage](const SolverSettings& settings) {
      RequireFewCategories(response(), Cat("method ", Quote(name)));
      if (coding_.is_adjacent()) {
        input_.warnings.Add(
            "method-modified",
            Cat("Fu's ELR equations for adjacent categories are not known to be consistent, ",
                "because they weight a row by the cuts at which it happens to be active. This fit ",
                "uses the expected weights, which gives the maximum likelihood estimates."));
      }
      return SolveByScoring(general_, stage, settings);
    };
    return {name, solve, ScoringDefaults()};
  };
  if (has_ranges() && coding_.is_cumulative()) {
    methods.push_back(scoring("wls", "Weighted least squares"));
  }
  if (response().is_partly_classified()) return methods;

  const auto slr = [this](const SolverSettings& settings) {
    RequireFewIndicators("method \"slr\"");
    const OrdinalLikelihood stacked = Stacked();
    Solution solution = MaximiseByNewton(stacked, stacked.Start(), settings);
    // The stacked criterion counts a row many times, so it is no likelihood to report.
    solution.log_lik = unpenalised().Evaluate(solution.parameters, nullptr);
    return solution;
  };
  methods.push_back({"slr", slr, ScoringDefaults()});
  methods.push_back(scoring("elr", "ELR"));
  return methods;
}

std::vector<VarianceMethod> OrdinalModel::Variances(const std::string& method) const {
  if (method != "slr") return CategoricalModel::Variances(method);
  const auto sandwich = [this](const Solution& solution,
                               const Units& units) -> std::optional<Covariance> {
    if (!solution.information) return {};
    const OrdinalLikelihood stacked = Stacked();
    return Sandwich(Covariance(*solution.information),
                    ScoresByUnit(stacked, solution.parameters, units), units);
  };
  return {{.name = "sandwich", .by_unit = sandwich}};
}

Value OrdinalModel::TestParallel(const Solution& solution, ModelInput& input) const {
  WarnOfCrossing(solution.parameters, input.warnings);
  const bool stacked = Given("method") == "slr";
  return TestParallelSlopes(stacked ? Stacked() : general_, design_, stacked, solution.parameters,
                            input);
}

}  // namespace ogive
