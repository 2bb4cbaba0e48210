#include "design/design.h"
#include "families/cox/cox.h"
#include "families/cox/fine_gray/influence.h"
#include "families/survival_data.h"
#include "inference/sandwich.h"
#include "response/competing_events.h"

namespace ogive {
namespace {

// Rows times event times, for the baseline's errors with clusters: a few seconds' work.
constexpr double kMostInfluences = 1e8;

Design BuildSubdistributionDesign(ModelInput& input, const LingeringSets& sets,
                                  const Strata& strata) {
  const Vector informative = sets.InformativeWeights();
  return BuildDesign(input.formula.right, input.frame,
                     {.strata = strata.design_codes(), .informative_weights = &informative});
}

class FineGrayModel final : public Model {
 public:
  FineGrayModel(ModelInput& input, SurvivalResponse response, const Vector& competing,
                Strata strata)
      : input_(input),
        response_(std::move(response)),
        competing_events_(Dot(competing, input.frame.weights())),
        timeline_(std::move(strata), response_),
        sets_(response_, competing, timeline_.strata, input.frame.weighting()),
        design_(BuildSubdistributionDesign(input, sets_, timeline_.strata)),
        likelihood_(sets_, std::move(design_.matrix), input.spec.ties == "efron") {
    for (size_t set = 0; set < sets_.size(); ++set) {
      if (sets_.events[set] > 0) timeline_.AddStep(sets_.all.stratum[set], sets_.all.time[set]);
    }
  }

  const Likelihood& likelihood() const override { return likelihood_; }
  // Its times are withheld, because its risk sets are not those that they imply.
  ModelParts parts() const override { return {.location = &design_.encoding}; }

  Scores ScoresAt(const Vector& parameters) const override {
    const auto influence = std::make_shared<SubdistributionInfluence>(likelihood_, parameters);
    return {parameters.size(),
            [influence](size_t row, SparseVector& out) { influence->AppendScore(row, 0, out); }};
  }

  // The baseline's steps come before the slopes.
  std::optional<Extension> Extend(const Solution& solution, bool /*with_scores*/) const override {
    const auto influence =
        std::make_shared<SubdistributionInfluence>(likelihood_, solution.parameters);
    Extension joint{{influence->JointParameters()}};
    const std::optional<Covariance> bread = Bread(solution);
    if (!bread || !input_.units) return joint;
    const Units& units = *input_.units;
    if (units.clusters.empty() && units.weights->kind == Weights::Kind::kFrequency) {
      joint.estimates.covariance =
          influence->WalkCovariance(Sandwich(*bread, ScoresAt(solution.parameters), units).dense());
    } else if (static_cast<double>(input_.frame.rows()) * static_cast<double>(influence->steps()) >
               kMostInfluences) {
      input_.warnings.Add(
          "no-interval",
          Cat("With ", influence->steps(), " times of events, the baseline's errors ",
              "would take too long, so it and predictions have no intervals. The ",
              "slopes' errors are not affected. Round the times to get them."));
    } else {
      joint.estimates.covariance = influence->JointBread(bread->dense());
      joint.scores = {
          joint.estimates.parameters.size(),
          [influence](size_t row, SparseVector& out) { influence->AppendJointScore(row, out); }};
    }
    return joint;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = input_.traits.ratio}, design_.encoding, parameters,
                 0, coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    const Strata& strata = timeline_.strata;
    Nesting nesting{Cat("who has each event, by Fine and Gray's risk sets with ", competing_events_,
                        " competing events, ", input_.spec.ties, " ties and ",
                        strata.is_stratified() ? strata.Form() : "no strata")};
    nesting.AddDesign("location", design_.encoding);
    return nesting;
  }

  void Report(Fit& fit, Warnings& /*warnings*/) const override {
    const Estimates& joint = fit.predictive();
    const Vector& times = timeline_.step_times;
    fit.events = Sum(sets_.events);
    fit.competing = {competing_events_};
    fit.response = response_.Summary(input_.frame.weights());
    fit.baseline = ReportBand("step", {{}, times},
                              design_.encoding.AtOrigin(joint.parameters, times.size()), joint);
    NameStrata(timeline_.strata, timeline_.step_strata, *fit.baseline);
    fit.state.Set("location", design_.encoding.Save());
    timeline_.Save(fit.state);
  }

 private:
  ModelInput& input_;
  SurvivalResponse response_;
  double competing_events_;
  Timeline timeline_;
  LingeringSets sets_;
  // Its matrix has moved into the likelihood.
  Design design_;
  SubdistributionLikelihood likelihood_;
};

}  // namespace

ModelPointer BuildFineGrayModel(ModelInput& input) {
  Frame& frame = input.frame;
  const Expression& outcome = input.formula.response;
  Strata strata(input.formula.right, frame);
  RequireSurvival(outcome, frame);
  const CompetingTest rival(input.spec.competing.value_or(""), outcome, frame);
  RequireTerms(input.formula.right, frame);
  SurvivalResponse response = ReadSurvival(outcome, frame);
  const Vector competing = rival.Read(response, frame);
  strata.Read(frame);
  return std::make_unique<FineGrayModel>(input, std::move(response), competing, std::move(strata));
}

}  // namespace ogive
