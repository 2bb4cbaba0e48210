#include "analysis/power/power_from_fit.h"

#include <algorithm>
#include <cmath>

#include "analysis/analysis.h"
#include "analysis/power/study_units.h"
#include "core/limits.h"

namespace ogive {
namespace {

// Those that the name fits, in the first part of the model that has any.
std::vector<size_t> FindNamed(const std::vector<Coefficient>& all, const std::string& name) {
  std::vector<size_t> found;
  Strings known;
  for (size_t c = 0; c < all.size(); ++c) {
    const Coefficient& one = all[c];
    if (!one.formula_term.empty() && !Contains(known, one.term)) known.push_back(one.term);
    const bool fits = Contains({KeyOf(one), one.term, one.formula_term}, name) && !name.empty();
    if (fits && (found.empty() || all[found[0]].part == one.part)) found.push_back(c);
  }
  if (!found.empty()) return found;
  if (known.empty())
    Fail(kBadFormula, "Power is for a test of a predictor. Add one to the formula.");
  Fail(kBadOption, "The model has no term ", Quote(name), ". It has ", QuotedList(known), ".");
}

size_t OnlyOne(const std::vector<Coefficient>& all, const std::vector<size_t>& found) {
  if (found.size() == 1) return found[0];
  Strings keys;
  for (const size_t c : found) keys.push_back(KeyOf(all[c]));
  Fail(kBadOption, "One value cannot stand for all of ", QuotedList(keys),
       ". Give each its own in \"coefficients\".");
}

// The least change that gives the coefficients their targets, by Gauss-Newton. Predictors are
// centred, so the mean of the linear predictor stays as it was unless an intercept has a target.
Vector MoveTo(const Model& model, Vector parameters, const Vector& targets) {
  const auto held = RowsWhere(targets.size(), [&](size_t c) { return !std::isnan(targets[c]); });
  for (int iteration = 0; iteration < 50; ++iteration) {
    const std::vector<Coefficient> now = model.Coefficients(parameters);
    Matrix slopes(held.size(), parameters.size());
    Matrix products(held.size(), held.size());
    Vector gaps;
    for (size_t i = 0; i < held.size(); ++i) {
      const Dual& estimate = now[held[i]].estimate;
      const double unit = UnitOf(estimate);
      for (const auto& [index, slope] : estimate.gradient) slopes(i, index) += slope / unit;
      gaps.push_back((targets[held[i]] - estimate.value) / unit);
      for (size_t j = 0; j <= i; ++j)
        products(i, j) = Dot(slopes.row(i), slopes.row(j), parameters.size());
    }
    if (MaxAbs(gaps) < 1e-10) return parameters;
    const std::optional<Cholesky> factor = Cholesky::Of(std::move(products));
    if (!factor) break;
    const Vector pulls = factor->Solve(std::move(gaps));
    for (size_t i = 0; i < held.size(); ++i)
      AddScaled(pulls[i], slopes.row(i), parameters.data(), parameters.size());
  }
  return {};
}

// The fit, with the values supposed. Its other slopes keep their estimates.
Fit Suppose(Analysis& analysis, const Supposition& supposed, const std::vector<size_t>& tested) {
  const std::vector<Coefficient>& all = analysis.coefficients();
  Vector targets;
  for (const Coefficient& one : all)
    targets.push_back(one.formula_term.empty() ? kNaN : one.estimate.value);
  bool moves_cuts = false;
  for (size_t k = 0; k < supposed.names.size(); ++k) {
    const size_t c = OnlyOne(all, FindNamed(all, supposed.names[k]));
    targets[c] = supposed.values[k];
    moves_cuts |= all[c].formula_term.empty() || !all[c].category.empty();
  }
  if (supposed.effect) {
    const size_t c = OnlyOne(all, tested);
    if (supposed.is_ratio && all[c].ratio.empty()) {
      Fail(kBadOption, "In this model ", Quote(all[c].term),
           " has no ratio. Give its coefficient as \"effect\".");
    }
    targets[c] = supposed.is_ratio ? std::log(*supposed.effect) : *supposed.effect;
  }
  Fit truth = analysis.fit();
  const Model& model = analysis.fitting().model();
  const Vector moved = MoveTo(model, truth.estimates.parameters, targets);
  const bool can_check = moves_cuts && truth.traits.criterion != Criterion::kEstimatingEquations;
  if (moved.empty() || (can_check && !std::isfinite(model.likelihood().Evaluate(moved, nullptr)))) {
    Fail(kBadOption,
         "The model cannot have those \"coefficients\". Thresholds must stay in order, ",
         "and a correlation within its range.");
  }
  truth.estimates.parameters = moved;
  if (truth.extended)
    std::copy_backward(moved.begin(), moved.end(), truth.extended->parameters.end());
  return truth;
}

void RequireDrawable(const Spec& spec) {
  if (spec.frame.survey) {
    Fail(kBadOption, "Simulated studies would ignore the survey's design. Remove \"survey\", and ",
         "multiply the size that is needed by the design effect.");
  }
  if (spec.missing == "impute" || spec.missing == "model") {
    Fail(kBadOption, "Simulated studies have no gaps in their covariates. Set \"missing\" to ",
         "\"drop\" for the number of complete rows that is needed.");
  }
}

void RequireDrawable(Analysis& analysis) {
  const Fit& fit = analysis.fit();
  ModelInput& input = analysis.fitting().input();
  if (!fit.converged) Fail(kBadValue, "Power needs a fit that has converged. See its warnings.");
  const Outline outline = Outline::Of(fit.spec);
  RequireWholeWeights(input);
  if (fit.nobs > limits::kSimulatedRows || (fit.spec.serial && MaxAbs(input.frame.weights()) > 1)) {
    Fail(kTooLarge, "The weights stand for more observations than can be drawn one by one. Give ",
         "each observation its own row.");
  }
  if (fit.spec.competing && outline.facts.late_entry) {
    Fail(kBadOption,
         "With late entry, Fine and Gray's model does not say who lasts long enough to ",
         "enter. Set \"hazard\" to \"cause-specific\".");
  }
  const bool is_working = !fit.spec.correlation.empty() && fit.spec.correlation != "independence";
  if (!fit.spec.cluster || fit.traits.has_latent_effects || is_working) return;
  if (outline.facts.late_entry || outline.has_several_outcomes) {
    analysis.warnings().Add("assumed", Cat("Rows with the same ", Quote(*fit.spec.cluster),
                                           " were drawn as if they were independent."));
    return;
  }
  Fail(kBadOption, "The model does not say how alike the rows with one ", Quote(*fit.spec.cluster),
       " are, and drawing them as independent would misstate the power. Use a random term or a ",
       "working correlation.");
}

// Fine and Gray's model is Cox's where each competing event is followed until it would have been
// censored, as those drawn are.
void ForgetRivals(Spec& spec) {
  spec.competing.reset();
  spec.hazard.clear();
}

}  // namespace

PowerCurve PowerFromFit(const Table& table, Spec spec, const Supposition& supposed,
                        const PowerSpec& wanted, const Monitor& monitor) {
  RequireDrawable(spec);
  // To a cause's own hazard, the other causes are censoring.
  if (spec.competing && spec.hazard != "subdistribution") {
    if (supposed.follow_up.is_complete) {
      Fail(kBadOption, "Competing events would end follow-up even with no censoring. Remove the ",
           "option \"censoring\".");
    }
    Fitting whole(table, spec, monitor);
    spec.formula = FreezeForResampling(whole).spec.formula;
    ForgetRivals(spec);
  }
  Analysis analysis(table, spec, monitor, spec.competing ? "" : "simulate");
  RequireDrawable(analysis);
  const std::vector<Coefficient>& all = analysis.coefficients();
  const auto is_slope = [](const Coefficient& one) { return !one.formula_term.empty(); };
  const auto first = std::find_if(all.begin(), all.end(), is_slope);
  const std::vector<size_t> tested =
      FindNamed(all, supposed.term.value_or(first == all.end() ? "" : first->formula_term));
  Fit truth = Suppose(analysis, supposed, tested);

  Fitting& fitting = analysis.fitting();
  StudyPlan plan{FreezeForResampling(fitting)};
  Spec& planned = plan.frozen.spec;
  // The clusters of a simulated study have other names.
  for (Spec* own : {&planned, &truth.spec}) {
    std::erase_if(own->frame.levels, [&](const auto& column) {
      const std::string& name = column.first;
      return FindSummary(truth.predictors, name) == nullptr && name != own->time &&
             !Contains(ColumnsIn(fitting.input().formula.response), name);
    });
  }
  const OutcomeDraws draws(fitting.input(), truth, supposed.follow_up);
  const StudyUnits units(draws.rows(), planned, truth.predictors, analysis.warnings());
  draws.Redirect(planned);
  planned.frame.subset.reset();
  ForgetRivals(planned);
  plan.draw = [&](size_t size, Random& random) {
    std::vector<size_t> origins;
    const EditedTable rows = units.Draw(size, random, origins);
    return draws.Draw(rows, origins, random);
  };
  // Without its reference category, the same names would mean other things.
  if (truth.traits.outcome == Outcome::kUnordered) plan.coefficients = all.size();
  plan.usual_size = static_cast<double>(units.count());
  plan.rows_in_unit = truth.nobs / plan.usual_size;

  PowerCurve curve{.unit = units.name(), .warnings = analysis.warnings()};
  const std::vector<Coefficient> true_values =
      fitting.model().Coefficients(truth.estimates.parameters);
  plan.has_effect = false;
  for (const size_t c : tested) {
    Dual& effect = curve.tested.emplace_back(true_values[c]).estimate;
    if (std::abs(effect.value) < 1e-9 * UnitOf(effect)) effect = 0;
    plan.has_effect |= effect.value != 0;
    plan.tested.push_back(KeyOf(all[c]));
  }
  TracePower(plan, wanted, monitor, curve);
  if (units.are_clusters()) WarnOfFewUnits(curve);
  return curve;
}

}  // namespace ogive
