#include <memory>

#include "algorithms/category_em.h"
#include "algorithms/category_scoring.h"
#include "algorithms/methods.h"
#include "families/ordinal/ordinal_model.h"
#include "likelihood/whole_row.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Scoring converges linearly, except where the expected information is the observed one.
SolverSettings ScoringDefaults() { return {.max_iterations = 1000}; }

void UseStackedRegression(OrdinalModel& model) {
  model.RequireFewIndicators("method \"slr\"");
  const auto stacked = std::make_shared<const OrdinalLikelihood>(model.Stacked());
  const auto solve = [&model, stacked](const SolverSettings& settings) {
    Solution solution = MaximiseByNewton(*stacked, stacked->Start(), settings);
    // The stacked criterion counts a row many times, so it is no likelihood to report.
    solution.log_lik = model.likelihood().Evaluate(solution.parameters, nullptr);
    return solution;
  };
  model.Use(
      {.solve = solve,
       .defaults = ScoringDefaults(),
       .scores = [stacked](const Vector& parameters) { return RowScores(*stacked, parameters); }});
}

}  // namespace

void UseCategoryEm(Model& model, ModelInput& input) {
  if (input.spec.method != "em") return;
  const CategoricalLikelihood& likelihood = *model.parts().categories;
  const auto solve = [&likelihood](const SolverSettings& settings) {
    RequireFewCategories(likelihood.response(), "method \"em\"");
    return SolveByCategoryEm(likelihood, settings);
  };
  model.Use({solve, FixedPointDefaults(), [&likelihood](const Vector& parameters) {
               return LouisDerivatives(likelihood, parameters);
             }});
}

void UseOrdinalMethod(OrdinalModel& model, ModelInput& input) {
  const std::string& method = input.spec.method;
  if (method == "slr") return UseStackedRegression(model);
  if (method != "wls" && method != "elr") return UseCategoryEm(model, input);
  const CategoricalLikelihood& likelihood = *model.parts().categories;
  RequireFewCategories(likelihood.response(), Cat("method ", Quote(method)));
  if (model.coding().is_adjacent()) {
    input.warnings.Add(
        "method-modified",
        Cat("Fu's ELR equations for adjacent categories are not known to be consistent, ",
            "because they weight a row by the cuts at which it happens to be active. This fit ",
            "uses the expected weights, which gives the maximum likelihood estimates."));
  }
  const char* stage = method == "wls" ? "Weighted least squares" : "ELR";
  model.Use({[&likelihood, stage](const SolverSettings& settings) {
               return SolveByScoring(likelihood, stage, settings);
             },
             ScoringDefaults()});
}

}  // namespace ogive
