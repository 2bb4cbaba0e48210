#include "layers/firth/firth.h"
#include "layers/firth/firth_likelihood.h"
#include "likelihood/whole_row.h"

namespace ogive {
namespace {

class FirthModel final : public Layer {
 public:
  explicit FirthModel(ModelPointer unpenalised)
      : Layer(std::move(unpenalised)), likelihood_(*inner().parts().categories) {
    // The penalty's curvature is approximate, so the last steps converge only linearly.
    Use({algorithm().solve, {.max_iterations = 1000}});
  }

  const Likelihood& likelihood() const override { return likelihood_; }
  ModelParts parts() const override { return {.categories = inner().parts().categories}; }
  Scores ScoresAt(const Vector& parameters) const override { return inner().ScoresAt(parameters); }

  std::optional<Covariance> Bread(const Solution& solution) const override {
    Derivatives derivatives(inner().likelihood().Shape());
    inner().likelihood().Evaluate(solution.parameters, &derivatives);
    return Covariance::Inverting(std::move(derivatives.information));
  }

  void Report(Fit& fit, Warnings& warnings) const override {
    Layer::Report(fit, warnings);
    fit.log_lik = inner().likelihood().Evaluate(fit.estimates.parameters, nullptr);
  }

  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override {
    return inner().TestParallel(solution, input);
  }

 private:
  FirthLikelihood likelihood_;
};

}  // namespace

ModelPointer AddFirth(ModelInput& input, const ModelMaker& inner) {
  ModelPointer model = inner(input);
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
