#include "families/categorical_model.h"

#include "algorithms/category_em.h"
#include "algorithms/category_scoring.h"
#include "likelihood/whole_row.h"
#include "solver/fixed_point.h"

namespace ogive {
namespace {

std::optional<Covariance> Invert(BorderedMatrix information) {
  const auto factor = BorderedFactor::Of(std::move(information));
  if (!factor) return {};
  return Covariance(*factor);
}

}  // namespace

CategoricalModel::CategoricalModel(ModelInput& input, CategoricalResponse response)
    : response_(std::move(response)), has_ranges_(input.formula.response.is_call("Interval")) {}

void CategoricalModel::ReadPenalty(Options& spec) {
  if (spec.Choice("penalty", {"none", "firth"}) == "none") return;
  RequireFewCategories(response_, "Firth's penalty");
  if (const std::string obstacle = ObstacleToFirth(); !obstacle.empty()) {
    Fail(kBadOption, "Firth's penalty does not apply to ", obstacle, ".");
  }
  firth_.emplace(categorical());
}

std::string CategoricalModel::ObstacleToFirth() const {
  if (response_.categories() > Levels::kMostListed) return "so many categories";
  if (!response_.is_partly_classified()) return "";
  return Cat("partly classified rows, whose expected information depends on how they came to be ",
             "so. Leave out \"penalty\", or those rows");
}

const Likelihood& CategoricalModel::likelihood() const {
  if (firth_) return *firth_;
  return unpenalised();
}

std::vector<Method> CategoricalModel::Methods() const {
  std::vector<Method> methods = Model::Methods();
  if (firth_) {
    // The penalty's curvature is approximate, so the last steps converge only linearly.
    methods[0].defaults.max_iterations = 1000;
  } else if (has_ranges_) {
    const auto em = [this](const SolverSettings& settings) {
      RequireFewCategories(response_, "method \"em\"");
      return SolveByCategoryEm(categorical(), settings);
    };
    methods.push_back({"em", em, FixedPointDefaults()});
  }
  return methods;
}

std::vector<VarianceMethod> CategoricalModel::Variances(const std::string& method) const {
  const VarianceMethod expected{
      "expected", [this](const Solution& solution) {
        RequireFewCategories(response_, "variance \"expected\"");
        return Invert(ExpectedDerivatives(categorical(), solution.parameters).information);
      }};
  if (firth_) {
    const auto observed = [this](const Solution& solution) {
      Derivatives derivatives(unpenalised().Shape());
      unpenalised().Evaluate(solution.parameters, &derivatives);
      return Invert(std::move(derivatives.information));
    };
    return {expected, {"observed", observed}};
  }
  std::vector<VarianceMethod> variances = Model::Variances(method);
  if (!response_.is_partly_classified()) {
    variances.insert(method == "elr" ? variances.begin() : variances.end(), expected);
  }
  if (method == "em") {
    const auto louis = [this](const Solution& solution) {
      return Invert(LouisInformation(categorical(), solution.parameters));
    };
    variances.insert(variances.begin(), {"louis", louis});
  }
  return variances;
}

void CategoricalModel::Report(const Estimates& estimates, Value& fit,
                              Warnings& /*warnings*/) const {
  fit.Set("response", response_.Summary(categorical().weights()));
  if (!firth_) return;
  const double log_lik = unpenalised().Evaluate(estimates.parameters, nullptr);
  const double penalty = fit["logLik"].AsNumber() - log_lik;
  fit.Set("logLik", log_lik);
  for (const std::string_view key : {"aic", "bic"}) fit.Set(key, fit[key].AsNumber() + 2 * penalty);
}

}  // namespace ogive
