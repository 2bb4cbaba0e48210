#include "algorithms/frailty_em.h"
#include "algorithms/methods.h"
#include "algorithms/mixed_monte_carlo.h"
#include "layers/frailty/frailty_model.h"
#include "solver/fisher_scoring.h"
#include "solver/fixed_point.h"
#include "solver/monte_carlo.h"

namespace ogive {

void UseFrailtyMethod(FrailtyModel& model, ModelInput& input) {
  const bool samples = input.spec.method == "mcem";
  if (!samples && input.spec.method != "em") return;
  const auto solve = [&model, samples](const SolverSettings& settings) {
    return model.Iterate(samples ? MaximiseByFrailtyMcem : MaximiseByFrailtyEm, settings);
  };
  const auto imputed = [&model, seed = input.spec.seed + 1](const Solution& solution) {
    return ImputationVariance(model.likelihood(), solution, seed);
  };
  model.Use({.solve = solve,
             .defaults = samples ? MonteCarloDefaults() : FixedPointDefaults(),
             .imputed = imputed});
}

void UseMixedMethod(MixedModel& model, ModelInput& input) {
  const std::string& method = input.spec.method;
  const bool is_ordered = input.traits.outcome == Outcome::kOrdered;
  if (method == "mcem")
    model.Use(MixedMonteCarloEm(model, is_ordered ? MStep::kScoring : MStep::kJoint));
  if (method == "mcqem") model.Use(MixedMonteCarloEm(model, MStep::kPoisson));
  if (method != "fisher-scoring") return;
  const auto scoring = [&marginal = model.likelihood()](Vector start,
                                                        const SolverSettings& settings) {
    return MaximiseByScoring(
        marginal, [&](const Vector& at) { return marginal.ClusterScores(at); }, std::move(start),
        settings);
  };
  model.Use({[&model, scoring](const SolverSettings& settings) {
               return model.Refine(scoring, settings, model.Start());
             },
             {.tolerance = 1e-9, .max_iterations = 5000}});
}

}  // namespace ogive
