// A cured fraction added to another model of times.
#include <algorithm>

#include "families/cure/cure.h"
#include "families/cure/promotion_likelihood.h"
#include "response/risk_table.h"

namespace ogive {
namespace {

// Where the Kaplan-Meier curve ends, with each event at the end of its interval.
double RoughlyCured(const SurvivalResponse& response, const Vector& weights) {
  Vector times = response.time;
  for (size_t row = 0; row < response.upper.size(); ++row) {
    if (response.event[row] != 0) times[row] = response.upper[row];
  }
  const RiskTable risk(times, response.event, weights, response.entry);
  return std::clamp(std::exp(risk.LogSurvival().back()), 0.02, 0.999);
}

// What is read before the short-term model takes over the data.
struct Observed {
  SurvivalResponse response;
  Vector follow_up;
  CureTail tail;
};

class PromotionModel final : public Layer {
 public:
  PromotionModel(ModelPointer short_term, Observed observed, const Terms& cure, Frame& frame)
      : Layer(std::move(short_term)),
        observed_(std::move(observed)),
        long_term_(BuildDesign(cure, frame, {.own_intercept = true})),
        likelihood_(*inner().parts().rows, observed_.tail, long_term_.matrix,
                    RoughlyCured(observed_.response, frame.weights())) {}

  const Likelihood& likelihood() const override { return likelihood_; }
  ModelParts parts() const override {
    const ModelParts own = inner().parts();
    return {.rows = &likelihood_,
            .location = own.location,
            .times = &observed_.response,
            .has_densities = own.has_densities,
            .second = &long_term_.encoding};
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients = inner().Coefficients(parameters);
    AppendSlopes({.part = "cure", .ratio = "long-term hazard ratio"}, long_term_.encoding,
                 parameters, likelihood_.first_long_term(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting = inner().DescribeNesting();
    // The last event has a probability, where other smooth fits give it a density.
    if (parts().has_densities && std::isfinite(observed_.tail.ends[0])) {
      nesting.measure += ", of which the last ends a cure model's baseline";
    }
    nesting.form.emplace_back("cure");
    nesting.AddDesign("cure", long_term_.encoding);
    return nesting;
  }

  void Report(Fit& fit, Warnings& warnings) const override {
    inner().Report(fit, warnings);
    const Vector& weights = likelihood_.weights();
    fit.events = Dot(observed_.response.event, weights);
    fit.response = observed_.response.Summary(weights);
    fit.cured = CuredFraction(long_term_.matrix, likelihood_.first_long_term(), weights,
                              fit.estimates, fit.spec.level);
    fit.state.Set("cure", long_term_.encoding.Save()).Set("cureFollowUp", observed_.follow_up);
    if (std::isfinite(observed_.tail.ends[0])) fit.state.Set("cureEnds", observed_.tail.ends);
  }

 private:
  Observed observed_;
  Design long_term_;
  PromotionLikelihood likelihood_;
};

}  // namespace

ModelPointer AddCure(ModelInput& input, CureData data, ShortTermMaker make) {
  const std::string& baseline = input.spec.baseline;
  SurvivalData& times = data.times;
  Observed observed{times.response, times.timeline.follow_up,
                    CureTail(baseline == "step" || baseline == "spline", input, times)};
  ModelPointer short_term = make(input, std::move(times));
  // The description refuses these, once it hears of them.
  if (baseline == "step" && input.facts.late_entry) return short_term;
  return std::make_unique<PromotionModel>(std::move(short_term), std::move(observed), data.terms,
                                          input.frame);
}

}  // namespace ogive
