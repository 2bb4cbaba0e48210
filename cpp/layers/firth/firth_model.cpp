#include "layers/firth/baseline_firth.h"
#include "layers/firth/firth.h"
#include "layers/firth/firth_likelihood.h"
#include "likelihood/whole_row.h"
#include "solver/bounded_step.h"
#include "solver/newton.h"

namespace ogive {
namespace {

std::unique_ptr<Likelihood> Penalise(const Model& model) {
  const ModelParts parts = model.parts();
  if (parts.categories != nullptr) return std::make_unique<FirthLikelihood>(*parts.categories);
  return std::make_unique<BaselineFirth>(model.likelihood(), parts.has_trials);
}

// Each period gains about half an event.
void WarnOfSparsePeriods(const Fit& fit, Warnings& warnings) {
  if (!fit.baseline || !fit.events) return;
  const size_t periods = fit.baseline->at.size();
  if (static_cast<double>(periods) <= *fit.events / 5) return;
  warnings.Add(
      "weakly-identified",
      Cat("Firth's penalty adds about half an event to each of ", periods, " periods, beside ",
          *fit.events, " real events, so predicted hazards run high. For predictions, group ",
          "the times with \"breaks\", or use model \"survival\" or \"cox\"."));
}

class FirthModel final : public Layer {
 public:
  explicit FirthModel(ModelPointer unpenalised)
      : Layer(std::move(unpenalised)), likelihood_(Penalise(inner())) {
    const auto solve = [this](const SolverSettings& settings) {
      Solution solution = MaximiseFrom(*likelihood_, {}, Start(), settings);
      if (std::isnan(solution.log_lik)) {
        solution = MaximiseFrom(*likelihood_, {}, likelihood_->Start(), settings);
      }
      if (!std::isnan(solution.log_lik)) return solution;
      Fail(kBadValue,
           "Firth's penalty is not defined for these data, which do not determine every ",
           "coefficient. Use fewer terms, or remove \"penalty\".");
    };
    // The penalty's curvature is approximate, so the last steps converge only linearly.
    Use({solve, {.max_iterations = 1000}});
  }

  const Likelihood& likelihood() const override { return *likelihood_; }
  ModelParts parts() const override {
    const ModelParts own = inner().parts();
    return {.categories = own.categories, .times = own.times, .has_densities = own.has_densities};
  }
  Scores ScoresAt(const Vector& parameters) const override { return inner().ScoresAt(parameters); }

  std::optional<Covariance> Bread(const Solution& solution) const override {
    return inner().Bread(Unpenalised(solution));
  }

  std::optional<Extension> Extend(const Solution& solution, bool with_scores) const override {
    return inner().Extend(Unpenalised(solution), with_scores);
  }

  void Report(Fit& fit, Warnings& warnings) const override {
    Layer::Report(fit, warnings);
    fit.log_lik = inner().likelihood().Evaluate(fit.estimates.parameters, nullptr);
    if (inner().parts().has_trials) WarnOfSparsePeriods(fit, warnings);
  }

  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override {
    return inner().TestParallel(solution, input);
  }

 private:
  // With many rows the penalty moves the maximum little, and the likelihood alone is far cheaper.
  Vector Start() const {
    constexpr double kRowsPerParameter = 200;
    const Likelihood& alone = inner().likelihood();
    Vector start = alone.Start();
    const auto dense = static_cast<double>(alone.Shape().corner.rows() + 1);
    if (alone.total_weight() < kRowsPerParameter * dense) return start;
    Solution plain = MaximiseByNewton(alone, start, {.tolerance = 1e-4, .max_iterations = 10});
    return plain.status == Solution::Status::kConverged ? plain.parameters : start;
  }

  // With the information of the likelihood alone. A weight at zero counts as known.
  Solution Unpenalised(const Solution& solution) const {
    const Likelihood& likelihood = inner().likelihood();
    Solution result{.status = solution.status, .parameters = solution.parameters};
    Derivatives derivatives(likelihood.Shape());
    result.log_lik = likelihood.Evaluate(result.parameters, &derivatives);
    const std::vector<Bound> bounds = likelihood.Bounds();
    const std::vector<bool> held = HeldBounds(derivatives.gradient, result.parameters, bounds);
    result.information = BorderedFactor::Of(
        Hold(std::move(derivatives.information), derivatives.gradient, bounds, held));
    return result;
  }

  std::unique_ptr<Likelihood> likelihood_;
};

}  // namespace

ModelPointer AddFirth(ModelInput& input, const ModelMaker& inner) {
  ModelPointer model = inner(input);
  if (model->parts().categories == nullptr) return std::make_unique<FirthModel>(std::move(model));
  // The description refuses such rows, once it hears of them.
  if (input.facts.intervals) return model;
  const CategoricalResponse& response = model->parts().categories->response();
  RequireFewCategories(response, "Firth's penalty");
  if (response.categories() > Levels::kMostListed) {
    Fail(kBadOption, "Firth's penalty does not apply to so many categories.");
  }
  return std::make_unique<FirthModel>(std::move(model));
}

}  // namespace ogive
