#include "design/design.h"
#include "families/cox/cox.h"
#include "families/cox/hazard_path.h"
#include "families/cox/proportionality.h"
#include "families/curves.h"
#include "inference/sandwich.h"

namespace ogive {
namespace {

// Slopes are identified only by differences within risk sets.
Design BuildCoxDesign(ModelInput& input, const RiskSets& sets) {
  Vector informative(sets.frame_rows);
  for (size_t i = 0; i < sets.rows(); ++i) informative[sets.order[i]] = sets.weights[i];
  const bool is_connected = !sets.has_entry() && sets.stratum.front() == sets.stratum.back();
  const Codes groups = is_connected ? Codes() : sets.ConnectedGroups();
  return BuildDesign(
      input.formula.right, input.frame,
      {.strata = is_connected ? nullptr : &groups, .informative_weights = &informative});
}

class CoxModel final : public Model {
 public:
  CoxModel(ModelInput& input, SurvivalResponse response, Strata strata, std::string ties)
      : input_(input),
        ties_(std::move(ties)),
        response_(std::move(response)),
        timeline_(std::move(strata), response_),
        sets_(response_, timeline_.strata.codes(), timeline_.strata.size(), weights()),
        design_(BuildCoxDesign(input, sets_)),
        likelihood_(sets_, std::move(design_.matrix), ties_ == "efron") {
    timeline_.step_times = sets_.time;
    timeline_.step_strata = sets_.stratum;
  }

  const Likelihood& likelihood() const override { return likelihood_; }

  std::vector<VarianceMethod> Variances(const std::string& method) const override {
    const auto sandwich = [this](const Solution& solution,
                                 const Units& units) -> std::optional<Covariance> {
      if (!solution.information) return {};
      const HazardPath path(likelihood_, solution.parameters, true);
      const auto score = [&](size_t row, SparseVector& out) { path.AppendScore(row, 0, out); };
      return Sandwich(Covariance(*solution.information),
                      ScoresByUnit(score, solution.parameters.size(), weights(), units), units);
    };
    std::vector<VarianceMethod> offered = Model::Variances(method);
    offered.push_back({.name = "sandwich", .by_unit = sandwich});
    return offered;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = "hazard ratio"}, design_.encoding, parameters, 0,
                 coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{Cat("who has each event, by Cox's partial likelihood with ", ties_,
                        " ties and ",
                        timeline_.strata.is_stratified() ? timeline_.strata.Form() : "no strata")};
    nesting.AddDesign("location", design_.encoding);
    return nesting;
  }

  void Report(const Estimates& estimates, Value& fit, Warnings& /*warnings*/) const override {
    const bool is_sandwich = input_.units.has_value();
    const Estimates joint = HazardPath(likelihood_, estimates.parameters, is_sandwich)
                                .WithBaseline(is_sandwich ? InverseInformation(estimates.parameters)
                                                          : estimates.covariance,
                                              weights(), input_.units);
    fit.Set("events", Sum(sets_.events)).Set("response", response_.Summary(weights()));
    fit.Set("baseline",
            ReportBand("step", sets_.time, sets_.size(),
                       design_.encoding.AtOrigin(joint.parameters, sets_.size()), joint));
    timeline_.strata.Report(sets_.stratum, fit.At("baseline"));
    Value& state = fit.At("state");
    state.Set("location", design_.encoding.Save());
    timeline_.Save(state);
    joint.Save(state.At("extended"));
  }

  Value TestParallel(const Solution& solution, ModelInput& input) const override {
    return TestProportionalHazards(likelihood_, solution.parameters, design_.encoding, response_,
                                   input);
  }

 private:
  const Vector& weights() const { return input_.frame.weights(); }

  std::optional<Covariance> InverseInformation(const Vector& slopes) const {
    Derivatives derivatives(likelihood_.Shape());
    likelihood_.Evaluate(slopes, &derivatives);
    const auto factor = BorderedFactor::Of(std::move(derivatives.information));
    if (!factor) return {};
    return Covariance(*factor);
  }

  ModelInput& input_;
  std::string ties_;
  SurvivalResponse response_;
  Timeline timeline_;
  RiskSets sets_;
  // Its matrix has moved into the likelihood.
  Design design_;
  PartialLikelihood likelihood_;
};

// The parameters are log H at each step, then the slopes.
class CoxCurves final : public StepCurves {
 public:
  explicit CoxCurves(const PredictorInput& input)
      : StepCurves(input, LoadLink("cloglog")), parameters_(input.parameters) {}

  Dual AtStep(size_t /*row*/, size_t step, const Dual& eta) const override {
    return Dual::Parameter(parameters_, step) + eta;
  }

 private:
  const Vector& parameters_;
};

}  // namespace

std::unique_ptr<Model> BuildCoxModel(ModelInput& input) {
  std::string ties = input.spec.RecordedChoice("ties", {"efron", "breslow"});
  Strata strata(input.formula.right, input.frame);
  RejectSpecialTerms(input.formula.right, "a Cox model");
  RequireSurvival(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  SurvivalResponse response = ReadSurvival(input.formula.response, input.frame);
  strata.Read(input.frame);
  return std::make_unique<CoxModel>(input, std::move(response), std::move(strata), std::move(ties));
}

std::unique_ptr<Predictor> MakeCoxPredictor(const PredictorInput& input) {
  auto curves = std::make_unique<CoxCurves>(input);
  const size_t steps = curves->timeline().step_times.size();
  return MakeCurvePredictor(input, steps, std::move(curves));
}

}  // namespace ogive
