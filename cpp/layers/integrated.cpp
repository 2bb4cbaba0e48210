#include "layers/integrated.h"

#include <algorithm>
#include <cmath>

#include "solver/bounded_step.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// The parameters of `held` stay where they start.
double MaximiseHolding(const Likelihood& larger, const Vector& start,
                       const std::vector<TestedTerm>& held, const Monitor& monitor) {
  const Penalty hold = [&](const Vector& /*parameters*/, Derivatives* derivatives) {
    if (derivatives != nullptr) HoldTerms(held, *derivatives);
    return 0.0;
  };
  const Solution solution =
      MaximiseFrom(larger, hold, start, {.tolerance = 1e-6, .monitor = monitor});
  const bool reached = solution.status == Solution::Status::kConverged || !solution.drift.empty();
  return reached ? solution.log_lik : kNaN;
}

// Replaces each statistic by the likelihood ratio of the same hypothesis.
void UseLikelihoodRatios(const Likelihood& larger, const Vector& restricted,
                         const std::vector<TestedTerm>& terms, const Monitor& monitor,
                         ScoreTests& tests) {
  const double least = larger.Evaluate(restricted, nullptr);
  const auto replace = [&](ChiSquareTest& test, const std::vector<TestedTerm>& held) {
    const double rise = MaximiseHolding(larger, restricted, held, monitor) - least;
    test = ChiSquareTest::Of(2 * rise, static_cast<size_t>(test.df));
  };
  replace(tests.overall, {});
  for (size_t t = 0; t < terms.size(); ++t) {
    std::vector<TestedTerm> others = terms;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(t));
    replace(tests.terms[t].second, others);
  }
  tests.method = "likelihood ratio";
}

}  // namespace

void DescribeIntegrated(Description& model) {
  Offers& offers = model.offers;
  model.OfferOnly("newton", UsualVariances());
  if (model.traits.criterion == Criterion::kPartialLikelihood) {
    offers.Refuse("variance", "outer-product",
                  "A Cox model's baseline has too many steps for variance \"outer-product\". Use "
                  "\"observed\" or \"sandwich\".");
  }
  const Spec& spec = model.spec;
  const bool is_robust = spec.cluster || spec.frame.survey || spec.variance == "sandwich";
  if (offers.Takes("testParallel") && is_robust) {
    offers.Refuse(
        "testParallel",
        "With random effects or a frailty, testParallel rests on the likelihood, which "
        "sandwich errors do not. Remove \"cluster\", \"survey\" and \"variance\" for the test.");
  }
}

ScoreTests TestIntegrated(const Alternative& alternative, const Likelihood& larger,
                          const Vector& of_effects, const Monitor& monitor) {
  Vector restricted = alternative.restricted;
  restricted.insert(restricted.end(), of_effects.begin(), of_effects.end());
  Derivatives derivatives(larger.Shape());
  if (larger.Evaluate(restricted, &derivatives) == -kInfinity) derivatives.Clear();
  const std::vector<Bound> bounds = larger.Bounds();
  derivatives.information = Hold(std::move(derivatives.information), derivatives.gradient, bounds,
                                 HeldBounds(Vector(restricted.size()), restricted, bounds));
  ScoreTests tests = RaoScoreTests(derivatives, alternative.terms);
  // Far from the larger model's maximum its observed information need not be positive definite, and
  // that is just where the slopes differ most.
  if (std::isnan(tests.overall.statistic)) {
    UseLikelihoodRatios(larger, restricted, alternative.terms, monitor, tests);
  }
  if (alternative.is_trend) tests.method.insert(0, "trend ");
  return tests;
}

}  // namespace ogive
