#include <numeric>
#include <optional>

#include "design/non_parallel.h"
#include "families/survival/hazard_likelihood.h"
#include "families/survival/period_model.h"
#include "families/survival/survival.h"

namespace ogive {
namespace {

// Rows times their periods at risk. A pass that visits this many one by one takes half a minute.
constexpr double kMostTrials = 2e8;
// The tuned loop takes runs of periods together, and so allows this many times more.
constexpr double kTunedGain = 10;

void RequireFewTrials(const Exposure& exposure, bool is_plain) {
  double trials = 0;
  for (size_t row = 0; row < exposure.end.size(); ++row)
    trials += exposure.end[row] - exposure.first[row];
  const double most = kMostTrials * (is_plain ? kTunedGain : 1);
  if (trials <= most) return;
  Fail(kTooLarge, "Each row is set against every period in which it is at risk. With ",
       exposure.start.size(), " periods that makes ", trials,
       " pairs, and the most for this model is ", most,
       ". Group the times with \"breaks\", or use model \"survival\" or \"cox\".");
}

// P(T = t | T >= t) = F(alpha_t + eta).
class HazardModel final : public PeriodModel {
 public:
  HazardModel(ModelInput& input, const std::vector<Term>& non_parallel) : PeriodModel(input) {
    if (!response().upper.empty()) {
      Fail(kBadFormula, "A discrete hazard model needs the period of each event. Use model ",
           "\"survival\" for ", response().name, ", or \"breaks\" that no interval straddles.");
    }
    const Steps steps = PlaceSteps(input.warnings);
    exposure_.emplace(steps, *link());
    const Spec& spec = input.spec;
    RequireFewTrials(*exposure_, non_parallel.empty() && !link()->has_heavy_tails() &&
                                     !input.traits.has_latent_effects &&
                                     spec.variance == "observed" && spec.penalty != "firth");
    const Codes cohorts = steps.Cohorts();
    SetDesigns(input, non_parallel, &cohorts, [&](size_t row) { return exposure_->IsSilent(row); });
    Codes all(steps.size());
    std::iota(all.begin(), all.end(), 0);
    SetSteps(steps, all, exposure_->period);
    SetTerms(input.warnings);
    likelihood_ = WithTerms(terms());
  }

  const Likelihood& likelihood() const override { return *likelihood_; }
  ModelParts parts() const override {
    return {.rows = likelihood_.get(),
            .location = &design().encoding,
            .times = &response(),
            .has_trials = true};
  }
  Nesting DescribeNesting() const override { return PeriodNesting("discrete hazard"); }
  void Report(Fit& fit, Warnings& /*warnings*/) const override { ReportPeriods("hazard", fit); }

 private:
  std::unique_ptr<RowLikelihood> WithTerms(StepTerms terms) const override {
    return std::make_unique<HazardLikelihood>(*link(), *exposure_, std::move(terms),
                                              design().matrix, weights());
  }

  StepTerms::Spans Spans() const override {
    return [this](const auto& visit) {
      for (size_t row = 0; row < weights().size(); ++row) {
        visit(row, exposure_->first[row], exposure_->end[row]);
      }
    };
  }

  // A slope changes in step with the share of its stratum's events that have happened.
  Bend Trend() const override {
    Vector share(terms().steps());
    Vector totals(timeline().strata.size());
    for (size_t row = 0; row < weights().size(); ++row) {
      if (exposure_->event[row]) share[exposure_->end[row] - 1] += weights()[row];
    }
    const auto total_of = [&](size_t k) -> double& {
      return totals[timeline().step_strata[finite_steps()[k]]];
    };
    for (size_t k = 0; k < share.size(); ++k) share[k] = (total_of(k) += share[k]) - share[k] / 2;
    for (size_t k = 0; k < share.size(); ++k) share[k] /= total_of(k);
    return [this, share](const Piece& piece, const Jet<4>& s, std::array<Jet<4>, 3>& inputs) {
      inputs[1] = inputs[1] + share[exposure_->first[piece.row] + piece.index] * s;
    };
  }

  std::string StepRatioName() const override { return RatioName(); }

  std::optional<Exposure> exposure_;
  std::unique_ptr<RowLikelihood> likelihood_;
};

}  // namespace

ModelPointer BuildHazardModel(ModelInput& input) {
  return std::make_unique<HazardModel>(
      input, ReadNonParallel(input.spec.non_parallel, input.formula.right));
}

}  // namespace ogive
