#include <algorithm>
#include <cmath>

#include "core/long_call.h"
#include "layers/random_report.h"
#include "layers/serial/kendall.h"
#include "layers/serial/serial.h"
#include "layers/serial/serial_data.h"
#include "layers/serial/serial_solver.h"
#include "numeric/distributions.h"
#include "solver/monte_carlo.h"

namespace ogive {
namespace {

constexpr double kSecondsPerSampledRow = 0.001;

class SerialModel final : public Layer {
 public:
  SerialModel(ModelPointer independent, SerialRequest request, ModelInput& input)
      : Layer(std::move(independent)),
        request_(std::move(request)),
        random_(ReadEffects(request_, inner().likelihood().Shape().size() + request_.order, input)),
        data_(ReadSerialData(request_, *inner().parts().thresholds, random_, input)),
        likelihood_(data_, request_.order, ChoosePrecision(data_, request_.order, input.spec)) {
    const bool by_em = input.spec.method == "mcem";
    SolverSettings defaults =
        by_em ? MonteCarloDefaults() : SolverSettings{.tolerance = 1e-8, .max_iterations = 200};
    // A sampled likelihood has its own error, within which there is no point in seeking.
    if (likelihood_.is_sampled()) defaults.tolerance = by_em ? 0.03 : 1e-4;
    const auto solve = [this, by_em](const SolverSettings& settings) {
      const auto rows = static_cast<double>(data_.rows.rows());
      AnnounceIfLong(settings.monitor, likelihood_.is_sampled() ? rows * kSecondsPerSampledRow : 0,
                     "Its likelihood is found by sampling. Fewer \"serial.particles\" would be "
                     "quicker, and less exact.");
      SerialSolver solver(likelihood_, settings);
      Solution solution = by_em ? solver.ByMonteCarloEm() : solver.Directly();
      findings_ = solver.findings();
      return solution;
    };
    Use({solve, defaults});
  }

  const Likelihood& likelihood() const override { return likelihood_; }

  Scores ScoresAt(const Vector& parameters) const override {
    const auto append = [gradients = likelihood_.UnitGradients(parameters)](size_t unit,
                                                                            SparseVector& score) {
      for (size_t j = 0; j < gradients[unit].size(); ++j) score.push_back({j, gradients[unit][j]});
    };
    return {parameters.size(), append, &data_.unit_of_row, likelihood_.UnitWeights()};
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients = Layer::Coefficients(parameters);
    const Autoregression process = likelihood_.Process(parameters);
    for (size_t j = 0; j < process.order(); ++j) {
      coefficients.push_back({"serial", "", Cat("ar", j + 1), process.coefficients()[j]});
    }
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting = Layer::DescribeNesting();
    for (size_t lag = 1; lag <= request_.order; ++lag) {
      nesting.AddFeature(Cat("autoregression at lag ", lag, " of ", request_.columns.time,
                             " within ", request_.columns.cluster.value_or("")));
    }
    if (random_) AddRandomEffectsTo(nesting, *random_, false);
    return nesting;
  }

  void Report(Fit& fit, Warnings& warnings) const override {
    Layer::Report(fit, warnings);
    SerialSummary& serial = fit.serial.emplace(SerialSummary{
        request_.order, Sum(data_.panel.weights), likelihood_.precision().sampling.particles,
        findings_.error, findings_.distance});
    serial.kendall = KendallByLag(data_.panel, data_.rows.brackets(), fit.spec.level);
    fit.state.Set("serial", Value::Record({{"first", data_.row_parameters()}}));
    if (random_) {
      ReportEffects(*random_, fit, warnings);
    } else {
      serial.test = ChiSquareTest::Of(
          std::max(2 * (fit.log_lik - findings_.independent_log_lik), 0.0), request_.order);
    }
    WarnOfWeakness(fit.estimates, warnings);
    if (fit.converged) WarnOfInexactness(warnings);
  }

 private:
  void ReportEffects(const RandomStructure& random, Fit& fit, Warnings& warnings) const {
    const Vector& parameters = fit.estimates.parameters;
    const std::vector<Posterior> posteriors{likelihood_.EffectsPosterior(parameters)};
    const Dual deviation =
        data_.innovations.deviation() * likelihood_.Process(parameters).Given(0).spread;
    fit.random = ReportRandomEffects(
        {random, fit.estimates, posteriors, deviation * deviation, fit.spec.level}, warnings);
    fit.state.Set("random", SaveRandomEffects(random, posteriors, false));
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
                       random_ ? ", or cannot tell it from the random effects" : "",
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

  SerialRequest request_;
  std::optional<RandomStructure> random_;
  SerialData data_;
  // Solving anchors and refines it.
  mutable SerialLikelihood likelihood_;
  mutable SerialFindings findings_;
};

}  // namespace

ModelPointer AddSerial(ModelInput& input, const ModelMaker& inner) {
  SerialRequest request = SerialRequest::Read(input);
  ModelPointer independent = inner(input);
  const ThresholdLikelihood* rows = independent->parts().thresholds;
  if (rows == nullptr)
    Fail(kBadOption, "Option \"serial\" needs some row known to be in each category.");
  if (rows->brackets().thresholds >= Levels::kMostListed) {
    Fail(kTooLarge, "With \"serial\" the outcome may have at most ", Levels::kMostListed,
         " categories, and this has ", rows->brackets().thresholds + 1, ". Group its values.");
  }
  return std::make_unique<SerialModel>(std::move(independent), std::move(request), input);
}

}  // namespace ogive
