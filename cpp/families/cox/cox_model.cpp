#include "design/design.h"
#include "design/non_parallel.h"
#include "families/cox/cox.h"
#include "families/cox/cox_design.h"
#include "families/cox/full_model.h"
#include "families/cox/hazard_path.h"
#include "families/cox/proportionality.h"
#include "families/cox/split_follow_up.h"
#include "families/survival_data.h"

namespace ogive {
namespace {

class CoxModel final : public Model {
 public:
  CoxModel(ModelInput& input, SurvivalResponse response, Strata strata,
           const std::vector<Term>& varying)
      : input_(input),
        ties_(input.spec.ties),
        response_(std::move(response)),
        timeline_(std::move(strata), response_),
        sets_(response_, timeline_.strata.codes(), timeline_.strata.size(), weights()),
        design_(BuildCoxDesign(input, sets_)),
        split_(Split(varying)),
        likelihood_(split_ ? split_->sets() : sets_, std::move(design_.matrix), ties_ == "efron") {
    sets_.ties_count_rows = input.frame.weighting().kind == Weights::Kind::kSampling;
    if (split_) split_->sets().ties_count_rows = sets_.ties_count_rows;
    if (ties_ == "exact") likelihood_.UseExactTies();
    timeline_.step_times = sets_.time;
    timeline_.step_strata = sets_.stratum;
  }

  const Likelihood& likelihood() const override { return likelihood_; }

  ModelParts parts() const override { return {.location = &design_.encoding, .times = &response_}; }

  Scores ScoresAt(const Vector& parameters) const override {
    if (likelihood_.has_exact_ties()) {
      Fail(kBadOption, "Exact ties give no row a score of its own. Set \"ties\" to \"efron\".");
    }
    const auto path = std::make_shared<const HazardPath>(likelihood_, parameters, true);
    return ByRow({parameters.size(),
                  [path](size_t row, SparseVector& out) { path->AppendScore(row, 0, out); }});
  }

  // The baseline's steps come before the slopes.
  std::optional<Extension> Extend(const Solution& solution, bool with_scores) const override {
    const auto path = std::make_shared<HazardPath>(likelihood_, solution.parameters, with_scores);
    Extension joint{path->WithBaseline(Bread(solution), with_scores)};
    if (!with_scores) return joint;
    joint.scores = ByRow({joint.estimates.parameters.size(), [path](size_t row, SparseVector& out) {
                            path->AppendJointScore(row, out);
                          }});
    if (!split_ && !likelihood_.has_exact_ties())
      joint.scores->blocks = HazardPath::JointBlocks(path);
    return joint;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = "hazard ratio"}, design_.encoding, parameters, 0,
                 coefficients);
    if (split_)
      split_->slopes().AppendCoefficients(parameters, design_.encoding.size(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{CoxMeasure(ties_, timeline_.strata)};
    nesting.AddDesign("location", design_.encoding);
    if (split_) split_->slopes().AddTo(nesting);
    return nesting;
  }

  void Report(Fit& fit, Warnings& /*warnings*/) const override {
    const Estimates& joint = fit.predictive();
    fit.events = Sum(sets_.events);
    fit.response = response_.Summary(weights());
    const Dual shift = design_.encoding.AtOrigin(joint.parameters, sets_.size());
    fit.baseline = split_ ? split_->slopes().ReportBaseline(timeline_, shift, joint)
                          : ReportBand("step", {{}, sets_.time}, shift, joint);
    if (split_) split_->slopes().Save(fit.state);
    NameStrata(timeline_.strata, sets_.stratum, *fit.baseline);
    fit.state.Set("location", design_.encoding.Save());
    timeline_.Save(fit.state);
  }

  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override {
    return TestProportionalHazards(likelihood_, solution.parameters, design_.encoding, response_,
                                   input);
  }

 private:
  const Vector& weights() const { return input_.frame.weights(); }

  std::unique_ptr<SplitFollowUp> Split(const std::vector<Term>& varying) {
    if (varying.empty() || !input_.spec.breaks) return nullptr;
    return std::make_unique<SplitFollowUp>(*input_.spec.breaks, varying, response_, timeline_,
                                           sets_, input_.frame, design_);
  }

  Scores ByRow(Scores scores) const { return split_ ? split_->ByRow(std::move(scores)) : scores; }

  ModelInput& input_;
  std::string ties_;
  SurvivalResponse response_;
  Timeline timeline_;
  RiskSets sets_;
  // Its matrix has moved into the likelihood.
  Design design_;
  // Null unless some slopes change at `breaks`.
  std::unique_ptr<SplitFollowUp> split_;
  PartialLikelihood likelihood_;
};

}  // namespace

ModelPointer BuildCoxModel(ModelInput& input) {
  const std::vector<Term> varying = ReadNonParallel(input.spec.non_parallel, input.formula.right);
  Strata strata(input.formula.right, input.frame);

  RequireSurvival(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  SurvivalResponse response = ReadSurvival(input.formula.response, input.frame);
  strata.Read(input.frame);
  if (input.traits.has_latent_effects) {
    return BuildFullCoxModel(input, std::move(response), std::move(strata));
  }
  return std::make_unique<CoxModel>(input, std::move(response), std::move(strata), varying);
}

}  // namespace ogive
