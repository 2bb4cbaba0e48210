#include "algorithms/steps/step_methods.h"

#include <algorithm>
#include <cmath>

#include "algorithms/steps/baseline_stage.h"
#include "design/linear_predictors.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

struct Algorithm {
  const char* name;
  const char* stage;
  Vector (BaselineStage::*find_baseline)();
  bool needs_odds = false;
};

constexpr std::array kAlgorithms{
    Algorithm{"dca", "DCA", &BaselineStage::Dca, true},
    Algorithm{"recursive", "Recursion", &BaselineStage::Recursive, true},
    Algorithm{"quasi-newton", "Quasi-Newton", &BaselineStage::QuasiNewton},
    Algorithm{"po-mixture-dca", "PO mixture", &BaselineStage::PoMixtureDca},
    Algorithm{"po-mixture-recursive", "PO mixture", &BaselineStage::PoMixtureRecursive},
    Algorithm{"ph-mixture", "PH mixture", &BaselineStage::PhMixture},
};

// The likelihood of the coefficients alone, with the baseline held.
class GivenBaseline final : public Likelihood {
 public:
  GivenBaseline(const Likelihood& whole, Vector baseline, Vector coefficients)
      : whole_(whole), baseline_(std::move(baseline)), start_(std::move(coefficients)) {}

  Vector Joined(const Vector& coefficients) const {
    Vector parameters = baseline_;
    parameters.insert(parameters.end(), coefficients.begin(), coefficients.end());
    return parameters;
  }

  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), start_.size()}; }
  Vector Start() const override { return start_; }
  double total_weight() const override { return whole_.total_weight(); }

  double Evaluate(const Vector& coefficients, Derivatives* derivatives) const override {
    if (derivatives == nullptr) return whole_.Evaluate(Joined(coefficients), nullptr);
    Derivatives all(whole_.Shape());
    const double log_lik = whole_.Evaluate(Joined(coefficients), &all);
    std::copy_n(all.gradient.data() + baseline_.size(), start_.size(),
                derivatives->gradient.data());
    derivatives->information.corner = std::move(all.information.corner);
    return log_lik;
  }

 private:
  const Likelihood& whole_;
  Vector baseline_;
  Vector start_;
};

Solution Alternate(const StepProblem& problem, const Algorithm& algorithm,
                   const SolverSettings& settings) {
  const StepData data(problem);
  const auto cycle = [&](const Vector& parameters) {
    BaselineStage stage(problem, data, parameters);
    Vector baseline = (stage.*algorithm.find_baseline)();
    for (double& height : baseline) height = std::log(height);
    const GivenBaseline given(
        problem.likelihood, std::move(baseline),
        Vector(parameters.data() + data.size(), parameters.data() + parameters.size()));
    if (!std::isfinite(given.Evaluate(given.Start(), nullptr))) return parameters;
    const SolverSettings inner{.tolerance = 1e-4 * settings.tolerance, .max_iterations = 10};
    return given.Joined(MaximiseByNewton(given, given.Start(), inner).parameters);
  };
  return IterateToMaximum(problem.likelihood, {algorithm.stage, cycle}, problem.likelihood.Start(),
                          settings);
}

}  // namespace

void AppendStepMethods(const StepProblem& problem, bool is_odds, std::vector<Method>& methods) {
  SolverSettings defaults = FixedPointDefaults();
  defaults.max_iterations = 1000;
  for (const Algorithm& algorithm : kAlgorithms) {
    if (algorithm.needs_odds && !is_odds) continue;
    const auto solve = [problem, &algorithm](const SolverSettings& settings) {
      return Alternate(problem, algorithm, settings);
    };
    methods.push_back({algorithm.name, solve, defaults});
  }
}

void AppendStepMethods(const ThresholdLikelihood& likelihood, const Vector& event,
                       std::vector<Method>& methods) {
  const std::optional<double> r = likelihood.link().logarithmic();
  if (!r) return;
  const auto transform = [&likelihood, r = *r](const Vector& parameters) {
    const double* slopes = parameters.data() + likelihood.brackets().thresholds;
    return LogarithmicTransform(r, LinearPredictors(likelihood.design(), slopes));
  };
  AppendStepMethods({likelihood, likelihood.brackets(), event, transform}, *r == 1, methods);
}

void RejectUncoveredMethod(const Options& spec, const std::vector<Method>& offered) {
  const Value& method = spec.values()["method"];
  if (method.kind() != Value::Kind::kText) return;
  const std::string& name = method.AsText();
  Strings names;
  for (const Method& item : offered) names.push_back(item.name);
  if (Contains(names, name)) return;
  const std::string remedy = Cat(" For this model use ", QuotedList(names, "or"), ".");
  const std::string any_link = "link \"logit\", \"cloglog\" or logarithmic";
  // With a frailty or missing covariates, "em" names other algorithms.
  if (name == "em" && !spec.Has("random") && !spec.Has("missing")) {
    Fail(kBadOption, "Method \"em\" needs baseline \"spline\", ", any_link,
         ", and right-censored times without late entry or random effects.", remedy);
  }
  for (const Algorithm& algorithm : kAlgorithms) {
    if (name != algorithm.name) continue;
    Fail(kBadOption, "Method ", Quote(name), " needs baseline \"step\", ",
         algorithm.needs_odds ? "link \"logit\"" : any_link,
         ", and right-censored times without late entry, random effects or \"nonParallel\".",
         remedy);
  }
}

}  // namespace ogive
