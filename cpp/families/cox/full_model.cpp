#include "families/cox/full_model.h"

#include "families/cox/cox_design.h"
#include "families/cox/full_likelihood.h"
#include "families/survival_data.h"

namespace ogive {
namespace {

class FullCoxModel final : public Model {
 public:
  FullCoxModel(ModelInput& input, SurvivalResponse response, Strata strata)
      : response_(std::move(response)),
        timeline_(std::move(strata), response_),
        sets_(response_, timeline_.strata.codes(), timeline_.strata.size(), input.frame.weights()),
        design_(BuildCoxDesign(input, sets_)),
        likelihood_(sets_, design_.matrix, input.frame.weights()) {
    timeline_.step_times = sets_.time;
    timeline_.step_strata = sets_.stratum;
  }

  const Likelihood& likelihood() const override { return likelihood_; }

  ModelParts parts() const override {
    return {.rows = &likelihood_,
            .location = &design_.encoding,
            .times = &response_,
            .has_densities = true};
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = "hazard ratio"}, design_.encoding, parameters,
                 sets_.size(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{CoxMeasure("breslow", timeline_.strata)};
    nesting.AddDesign("location", design_.encoding);
    return nesting;
  }

  void Report(Fit& fit, Warnings& /*warnings*/) const override {
    // As in the partial likelihood, the baseline's steps are not counted.
    fit.df -= static_cast<double>(sets_.size());
    fit.events = Sum(sets_.events);
    fit.response = response_.Summary(likelihood_.weights());
    fit.baseline = ReportBand("step", {{}, sets_.time},
                              design_.encoding.AtOrigin(fit.estimates.parameters, sets_.size()),
                              fit.estimates);
    NameStrata(timeline_.strata, sets_.stratum, *fit.baseline);
    fit.state.Set("location", design_.encoding.Save());
    timeline_.Save(fit.state);
  }

  Dual ErrorVariance(const Vector& /*parameters*/, const Spec& /*spec*/) const override {
    return VarianceOf(*MakeLink({"cloglog"}));
  }

 private:
  SurvivalResponse response_;
  Timeline timeline_;
  RiskSets sets_;
  Design design_;
  FullCoxLikelihood likelihood_;
};

}  // namespace

ModelPointer BuildFullCoxModel(ModelInput& input, SurvivalResponse response, Strata strata) {
  return std::make_unique<FullCoxModel>(input, std::move(response), std::move(strata));
}

}  // namespace ogive
