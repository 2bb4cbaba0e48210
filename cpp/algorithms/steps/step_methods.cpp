#include "algorithms/steps/step_methods.h"

#include <algorithm>
#include <cmath>

#include "algorithms/steps/baseline_stage.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

struct Alternation {
  const char* name;
  const char* stage;
  Vector (BaselineStage::*find_baseline)();
};

constexpr std::array kAlternations{
    Alternation{"dca", "DCA", &BaselineStage::Dca},
    Alternation{"recursive", "Recursion", &BaselineStage::Recursive},
    Alternation{"quasi-newton", "Quasi-Newton", &BaselineStage::QuasiNewton},
    Alternation{"po-mixture-dca", "PO mixture", &BaselineStage::PoMixtureDca},
    Alternation{"po-mixture-recursive", "PO mixture", &BaselineStage::PoMixtureRecursive},
    Alternation{"ph-mixture", "PH mixture", &BaselineStage::PhMixture},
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

Solution Alternate(const StepProblem& problem, const Alternation& algorithm,
                   const SolverSettings& settings) {
  const StepData data(problem);
  std::vector<Vector> inner_trace;
  const auto cycle = [&](const Vector& parameters) {
    // An accelerated cycle may be thrown away, so only plain ones are traced.
    BaselineStage stage(problem, data, parameters,
                        settings.accelerate ? nullptr : &inner_trace.emplace_back());
    Vector baseline = (stage.*algorithm.find_baseline)();
    for (double& height : baseline) height = std::log(height);
    const GivenBaseline given(
        problem.likelihood, std::move(baseline),
        Vector(parameters.data() + data.size(), parameters.data() + parameters.size()));
    if (!std::isfinite(given.Evaluate(given.Start(), nullptr))) return parameters;
    const SolverSettings inner{.tolerance = 1e-4 * settings.tolerance, .max_iterations = 10};
    return given.Joined(MaximiseByNewton(given, given.Start(), inner).parameters);
  };
  Solution solution = IterateToMaximum(problem.likelihood, {algorithm.stage, cycle},
                                       problem.likelihood.Start(), settings);
  // A last cycle that led nowhere is no iteration.
  if (!settings.accelerate) inner_trace.resize(solution.iterations);
  solution.inner_trace = std::move(inner_trace);
  return solution;
}

const Alternation* Find(const std::string& name) {
  for (const Alternation& alternation : kAlternations) {
    if (name == alternation.name) return &alternation;
  }
  return nullptr;
}

}  // namespace

bool IsStepMethod(const std::string& name) { return Find(name) != nullptr; }

Algorithm StepMethod(const std::string& name, const StepProblem& problem) {
  SolverSettings defaults = FixedPointDefaults();
  defaults.max_iterations = 1000;
  return {[problem, found = Find(name)](const SolverSettings& settings) {
            return Alternate(problem, *found, settings);
          },
          defaults};
}

}  // namespace ogive
