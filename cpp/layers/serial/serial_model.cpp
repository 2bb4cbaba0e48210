#include <algorithm>
#include <cmath>

#include "layers/random_report.h"
#include "layers/serial/kendall.h"
#include "layers/serial/serial.h"
#include "layers/serial/serial_data.h"
#include "layers/serial/serial_solver.h"
#include "numeric/distributions.h"
#include "solver/monte_carlo.h"

namespace ogive {
namespace {

class SerialModel final : public Model {
 public:
  SerialModel(std::unique_ptr<Model> base, const ThresholdLikelihood& rows, SerialRequest request,
              ModelInput& input)
      : base_(std::move(base)),
        request_(std::move(request)),
        intercept_(ReadIntercept(request_, rows.Shape().size() + request_.order, input)),
        data_(ReadSerialData(request_, rows, intercept_, input)),
        likelihood_(data_, request_.order, ReadPrecision(data_, request_.order, input.spec)) {}

  const Likelihood& likelihood() const override { return likelihood_; }

  std::vector<Method> Methods() const override {
    const auto by = [this](Solution (SerialSolver::*method)()) {
      return [this, method](const SolverSettings& settings) {
        SerialSolver solver(likelihood_, settings);
        Solution solution = (solver.*method)();
        findings_ = solver.findings();
        return solution;
      };
    };
    // A sampled likelihood has its own error, within which there is no point in seeking.
    const bool sampled = likelihood_.is_sampled();
    SolverSettings em = MonteCarloDefaults();
    if (sampled) em.tolerance = 0.03;
    return {{"newton",
             by(&SerialSolver::Directly),
             {.tolerance = sampled ? 1e-4 : 1e-8, .max_iterations = 200}},
            {"mcem", by(&SerialSolver::ByMonteCarloEm), em}};
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients = base_->Coefficients(parameters);
    const Autoregression process = likelihood_.Process(parameters);
    for (size_t j = 0; j < process.order(); ++j) {
      coefficients.push_back({"serial", "", Cat("ar", j + 1), process.coefficients()[j]});
    }
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting = base_->DescribeNesting();
    for (size_t lag = 1; lag <= request_.order; ++lag) {
      nesting.AddFeature(Cat("autoregression at lag ", lag, " of ", request_.columns.time,
                             " within ", request_.columns.cluster.value_or("")));
    }
    if (!intercept_) return nesting;
    nesting.AddDesign(Cat("normal effects of ", intercept_->factors[0].name),
                      intercept_->blocks[0].encoding);
    ++nesting.variances;
    return nesting;
  }

  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override {
    base_->Report(estimates, fit, warnings);
    Value serial = Value::Record({{"order", request_.order}, {"series", Sum(data_.panel.weights)}});
    serial.Set("integration", DescribeIntegration());
    if (!intercept_) serial.Set("test", TestAgainstIndependence(fit["logLik"].AsNumber()));
    serial.Set("kendall",
               KendallByLag(data_.panel, data_.rows.brackets(), fit["level"].AsNumber()));
    fit.Set("serial", std::move(serial));
    fit.At("state").Set("serial", Value::Record({{"first", data_.row_parameters()}}));
    if (intercept_) ReportIntercept(estimates, fit, warnings);
    WarnOfWeakness(estimates, warnings);
    if (fit["converged"].AsFlag()) WarnOfInexactness(warnings);
  }

 private:
  Value DescribeIntegration() const {
    if (!likelihood_.is_sampled()) {
      return Value::Record({{"rule", "grid"}, {"error", findings_.error}});
    }
    return Value::Record({{"rule", "sequential-monte-carlo"},
                          {"particles", likelihood_.precision().sampling.particles},
                          {"error", findings_.error},
                          {"distance", findings_.distance}});
  }

  Value TestAgainstIndependence(double log_lik) const {
    const double statistic = std::max(2 * (log_lik - findings_.independent_log_lik), 0.0);
    const auto df = static_cast<double>(request_.order);
    return Value::Record(
        {{"statistic", statistic}, {"df", df}, {"pValue", ChiSquarePValue(statistic, df)}});
  }

  void ReportIntercept(const Estimates& estimates, Value& fit, Warnings& warnings) const {
    const std::vector<Posterior> posteriors{likelihood_.InterceptPosterior(estimates.parameters)};
    const Dual deviation =
        data_.innovations.deviation() * likelihood_.Process(estimates.parameters).Given(0).spread;
    fit.Set("random",
            ReportRandomEffects({*intercept_, estimates, posteriors, deviation * deviation, fit},
                                warnings));
    fit.At("state").Set("random", SaveRandomEffects(*intercept_, posteriors, false));
  }

  void WarnOfWeakness(const Estimates& estimates, Warnings& warnings) const {
    // An interval of this half-width on Fisher's scale runs from -0.75 to 0.75, or 0.5 to 0.99.
    constexpr double kVagueError = 0.5;
    constexpr double kNearCusp = 0.1;
    if (IsAtUnitRoot(likelihood_, estimates.parameters)) {
      warnings.Add("boundary",
                   Cat("The serial correlation runs to its limit, where each error is fixed by ",
                       "those before it and the coefficients are infinite. The outcome changes ",
                       "too seldom, or too regularly, within a series for this model."));
      return;
    }
    for (size_t j = 0; j < request_.order; ++j) {
      const Dual raw = Dual::Parameter(estimates.parameters, data_.row_parameters() + j);
      const double coefficient = likelihood_.Process(estimates.parameters).coefficients()[j].value;
      if (data_.innovations.is_cauchy() && std::abs(coefficient) < kNearCusp) {
        warnings.Add(
            "weakly-identified",
            Cat("With link \"cauchit\" the likelihood has a cusp at no correlation, and ar", j + 1,
                " is near it, so its standard error and tests are unreliable. ",
                "Check the correlation with another link."));
      }
      if (!(estimates.StdError(raw) > kVagueError)) continue;
      warnings.Add("weakly-identified",
                   Cat("The data say little about the serial correlation",
                       intercept_ ? ", or cannot tell it from the random intercept" : "",
                       ". It sets the scale of every coefficient, so their standard errors are ",
                       "rough. Predictions and likelihood-ratio tests are more reliable."));
    }
  }

  void WarnOfInexactness(Warnings& warnings) const {
    const bool sampled = likelihood_.is_sampled();
    if (!(sampled ? findings_.distance > 0.5 || findings_.error > 1 : findings_.error > 0.01))
      return;
    warnings.Add(
        "inexact-integral",
        Cat("The log-likelihood is known only to about ", std::ceil(findings_.error * 100) / 100,
            ", and the estimates are approximate.", sampled ? " Raise \"serial.particles\"." : ""));
  }

  std::unique_ptr<Model> base_;
  SerialRequest request_;
  std::optional<RandomStructure> intercept_;
  SerialData data_;
  // Solving anchors and refines it.
  mutable SerialLikelihood likelihood_;
  mutable SerialFindings findings_;
};

}  // namespace

std::unique_ptr<Model> BuildSerialModel(const Family& family, ModelInput& input) {
  if (family.name != "ordinal") {
    Fail(kBadOption, "Option \"serial\" applies to model \"ordinal\". For repeated outcomes in a ",
         family.name, " model, use a random term or the option \"cluster\".");
  }
  SerialRequest request = SerialRequest::Read(input);
  std::unique_ptr<Model> base = family.build(input);
  const auto* rows = dynamic_cast<const ThresholdLikelihood*>(&base->likelihood());
  if (rows == nullptr) {
    Fail(kBadOption, "Option \"serial\" needs type \"cumulative\", without \"nonParallel\", ",
         "\"scale\" or \"penalty\", and some row known to be in each category.");
  }
  if (rows->brackets().thresholds >= Levels::kMostListed) {
    Fail(kTooLarge, "With \"serial\" the outcome may have at most ", Levels::kMostListed,
         " categories, and this has ", rows->brackets().thresholds + 1, ". Group its values.");
  }
  return std::make_unique<SerialModel>(std::move(base), *rows, std::move(request), input);
}

}  // namespace ogive
