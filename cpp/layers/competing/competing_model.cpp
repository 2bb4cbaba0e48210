// The likelihood of competing events is a product with a factor for each cause, in which the others
// count as censoring. So this model is the event's own, and the competing cause's is its extension.
#include <algorithm>
#include <utility>

#include "inference/diagnosis.h"
#include "layers/competing/competing.h"
#include "layers/competing/joint_layout.h"
#include "response/competing_events.h"

namespace ogive {
namespace {

constexpr std::string_view kWhose = "In the model of the competing events: ";

// The input of the competing cause's model: the same rows and terms, with the other outcome.
std::unique_ptr<ModelInput> RivalInput(ModelInput& input, Formula formula) {
  Frame& frame = input.frame;
  Weights weights = frame.weighting();
  weights.values.assign(frame.table().rows(), 0);
  const std::vector<size_t> rows = frame.TableRows();
  for (size_t i = 0; i < rows.size(); ++i) weights.values[rows[i]] = frame.weights()[i];

  Description described(input.spec, Outline::Of(input.spec));
  described.traits = input.traits;
  auto rival =
      std::make_unique<ModelInput>(frame.table(), described, input.monitor,
                                   input.designs.frozen ? input.designs : DesignMemory(), weights);
  rival->formula = std::move(formula);
  return rival;
}

// With the covariance that the model implies.
Extension Extended(const Model& model, const Solution& solution, bool with_scores) {
  std::optional<Extension> extension = model.Extend(solution, with_scores);
  if (extension) return std::move(*extension);
  Extension plain{{solution.parameters, model.Bread(solution)}};
  if (with_scores) plain.scores = model.ScoresAt(solution.parameters);
  return plain;
}

class CauseSpecificModel final : public Layer {
 public:
  CauseSpecificModel(ModelPointer event, std::unique_ptr<ModelInput> rival_input,
                     ModelPointer rival)
      : Layer(std::move(event)), rival_input_(std::move(rival_input)), rival_(std::move(rival)) {
    Use(inner().algorithm());
  }

  const Likelihood& likelihood() const override { return inner().likelihood(); }
  ModelParts parts() const override { return inner().parts(); }
  Solution SolveFrom(Vector start, const Penalty& penalty,
                     const SolverSettings& settings) const override {
    return inner().SolveFrom(std::move(start), penalty, settings);
  }
  Scores ScoresAt(const Vector& parameters) const override { return inner().ScoresAt(parameters); }
  std::optional<Covariance> Bread(const Solution& solution) const override {
    return inner().Bread(solution);
  }
  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override {
    return inner().TestParallel(solution, input);
  }

  std::optional<Extension> Extend(const Solution& solution, bool with_scores) const override {
    Extension event = Extended(inner(), solution, with_scores);
    Extension rival = Extended(*rival_, RivalSolution(), with_scores);
    const JointLayout& layout = layout_.emplace(event.estimates, rival.estimates);
    Extension joint{layout.Join(event.estimates, rival.estimates)};
    if (!event.scores || !rival.scores) return joint;
    joint.scores = {layout.size(),
                    [layout, of_event = std::move(event.scores->append),
                     of_rival = std::move(rival.scores->append)](size_t row, SparseVector& out) {
                      for (const Cause cause : {Cause::kEvent, Cause::kCompeting}) {
                        size_t k = out.size();
                        (cause == Cause::kEvent ? of_event : of_rival)(row, out);
                        for (; k < out.size(); ++k)
                          out[k].index = layout.ToJoint(cause, out[k].index);
                      }
                    }};
    return joint;
  }

  void Report(Fit& fit, Warnings& warnings) const override {
    if (!layout_ || !fit.extended) Fail(kInternal, "A fit was reported before it was extended.");
    const Estimates joint = *fit.extended;
    const Estimates own = layout_->Part(Cause::kEvent, joint);
    fit.extended = own.parameters.size() > fit.estimates.parameters.size() ? own : fit.estimates;
    inner().Report(fit, warnings);
    fit.extended = joint;

    Fit rival = ReportRival(fit, layout_->Part(Cause::kCompeting, joint));
    for (const Warning& warning : rival_input_->warnings.list()) {
      const auto same = [&](const Warning& old) { return old.message == warning.message; };
      if (std::any_of(warnings.list().begin(), warnings.list().end(), same)) continue;
      warnings.Add("competing", Cat(kWhose, warning.message), warning.rows);
    }
    fit.competing = {rival.events.value_or(0), std::move(rival.coefficients)};
    fit.state.Set("competing", layout_->Save().Set("state", std::move(rival.state)));
  }

 private:
  const Solution& RivalSolution() const {
    if (rival_solution_) return *rival_solution_;
    const Spec& spec = rival_input_->spec;
    SolverSettings settings = rival_->algorithm().defaults;
    settings.tolerance = spec.tolerance.value_or(settings.tolerance);
    settings.max_iterations = spec.max_iterations.value_or(settings.max_iterations);
    settings.monitor = rival_input_->monitor;
    return rival_solution_.emplace(rival_->Solve(settings));
  }

  // `extended` ends with the parameters of the likelihood.
  Fit ReportRival(const Fit& fit, const Estimates& extended) const {
    const Solution& solution = RivalSolution();
    Fit rival{.spec = fit.spec, .traits = fit.traits, .log_lik = solution.log_lik};
    rival.extended = extended;
    const size_t added = extended.parameters.size() - solution.parameters.size();
    // They are the solution's, unless they were pooled over imputations.
    const Vector own(extended.parameters.begin() + static_cast<std::ptrdiff_t>(added),
                     extended.parameters.end());
    rival.estimates = added == 0 ? extended : Estimates{own};
    std::vector<Coefficient> coefficients = rival_->Coefficients(own);
    Diagnose(solution, coefficients, rival_input_->warnings);
    for (Coefficient& coefficient : coefficients) {
      for (SparseEntry& entry : coefficient.estimate.gradient) entry.index += added;
      rival.coefficients.push_back(WaldRow::Of(coefficient, extended, fit.spec.level));
    }
    rival_->Report(rival, rival_input_->warnings);
    return rival;
  }

  std::unique_ptr<ModelInput> rival_input_;
  ModelPointer rival_;
  // Tests and profiles of the event's coefficients never need these.
  mutable std::optional<Solution> rival_solution_;
  mutable std::optional<JointLayout> layout_;
};

}  // namespace

ModelPointer AddCompeting(ModelInput& input, const ModelMaker& inner) {
  if (input.spec.hazard == "subdistribution") return inner(input);
  Formula formula = input.formula;
  const CompetingTest test(input.spec.competing.value_or(""), formula.response, input.frame);
  ModelPointer event = inner(input);
  const Vector competing = test.Read(ReadSurvival(formula.response, input.frame), input.frame);
  if (Sum(competing) == 0) {
    Fail(kNoVariation, "No row used has a competing event, so there is no hazard of one to fit. ",
         "Remove the option \"competing\".");
  }
  formula.response = test.outcome();
  std::unique_ptr<ModelInput> rival_input = RivalInput(input, std::move(formula));
  ModelPointer rival;
  try {
    rival = inner(*rival_input);
  } catch (const Error& error) {
    Fail(error.code(), kWhose, error.what());
  }
  if (!input.designs.frozen) {
    for (const Encoding& encoding : rival_input->designs.encodings) {
      input.designs.encodings.push_back(encoding);
    }
  }
  return std::make_unique<CauseSpecificModel>(std::move(event), std::move(rival_input),
                                              std::move(rival));
}

}  // namespace ogive
