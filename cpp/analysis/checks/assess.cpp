// Optimise for balance.
#include "analysis/checks/assess.h"

#include <algorithm>
#include <cmath>

#include "analysis/checks/concordance.h"
#include "analysis/checks/measures.h"
#include "analysis/checks/new_rows.h"
#include "analysis/checks/recalibration.h"
#include "analysis/checks/targets.h"
#include "model/outline.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

// Rows times columns times thresholds, for the errors of net benefit: under a second's work.
constexpr double kMostGains = 3e7;

// Whether one linear predictor puts the rows in order.
bool HasOneScore(const Fit& fit) {
  return !fit.spec.cure && !Outline::Of(fit.spec).has_non_parallel &&
         fit.traits.outcome != Outcome::kUnordered;
}

LawRequest RequestFor(const Fit& fit, const Targets& targets, const std::string& effects) {
  const Outline outline = Outline::Of(fit.spec);
  if (outline.random_terms > 0 || outline.has_frailty)
    return {targets.quantity, false, effects.empty() ? "population" : effects};
  if (!effects.empty())
    Fail(kBadOption,
         "Option \"effects\" is for a fit with random effects or a frailty. Remove it.");
  return {targets.quantity};
}

// Higher where the event is likelier, or the outcome higher.
Vector FindScores(const Fit& fit, const FittedRows& fitted, const std::vector<Vector>& predicted) {
  if (HasOneScore(fit)) return fitted.LinearPredictors();
  Vector scores(predicted[0].size());
  for (const Vector& column : predicted)
    scores = Moved(std::move(scores), 1 / static_cast<double>(predicted.size()), column);
  for (double& score : scores) score = std::log((score + 1e-12) / (1 + 1e-12 - score));
  return scores;
}

Concordance OfOrder(const Fit& fit, Vector scores, const Observed& seen) {
  if (fit.traits.outcome == Outcome::kTime) {
    for (double& score : scores) score = -score;
  }
  if (fit.spec.hazard != "subdistribution") return FindConcordance(scores, seen);
  // Those who have had a competing event will never have this one (Wolbers and others, 2009).
  Observed lingering = seen;
  for (size_t i = 0; i < seen.size(); ++i) {
    if (seen.Competes(i)) lingering.lower[i] = std::numeric_limits<double>::max();
  }
  return FindConcordance(scores, lingering);
}

// The mean over the categories, of each against the rest.
Concordance OfCategories(const Targets& targets, const std::vector<Vector>& predicted,
                         const Observed& seen) {
  Concordance mean{0, 0, Vector(seen.size())};
  Observed binary = seen;
  double count = 0;
  for (size_t k = 0; k < predicted.size(); ++k) {
    for (size_t i = 0; i < seen.size(); ++i) {
      const double state = targets.State(k, seen, i);
      binary.lower[i] = state == 1 ? 1 : 0;
      binary.upper[i] = state == 0 ? 0 : 1;
    }
    const Concordance own = FindConcordance(predicted[k], binary);
    if (std::isnan(own.estimate)) continue;
    mean.estimate += own.estimate;
    mean.influence = Moved(std::move(mean.influence), 1, own.influence);
    count += 1;
  }
  mean.estimate /= count;
  for (double& influence : mean.influence) influence /= count;
  return mean;
}

class Assessor {
 public:
  Assessor(const Fit& fit, const Table& table, RowChoice choice, Assessment& result)
      : fit_(fit),
        table_(table),
        choice_(std::move(choice)),
        result_(result),
        spec_(result.settled),
        seen_(Observed::Read(fit, table, choice_, result.warnings)),
        targets_(fit, seen_, spec_) {}

  void Run() {
    Predict();
    Count();
    const Concordance found = targets_.event == "equal" ? OfCategories(targets_, predicted_, seen_)
                                                        : OfOrder(fit_, scores_, seen_);
    if (std::isnan(found.estimate)) {
      Fail(kNoVariation, "No two rows have values of ", fit_.response.name, " that are known to ",
           "differ", seen_.stratum_count > 1 ? " within a stratum" : "",
           ", so there is nothing to predict. Check how the outcome is coded.");
    }
    ErrorsIf(true).Add(found.estimate, found.influence, Errors::Scale::kLogit, result_.concordance);

    std::vector<Judged> all_judged;
    for (size_t k = 0; k < predicted_.size(); ++k) Judge(all_judged.emplace_back(MakeJudged(k)));
    FindSlope(all_judged);
  }

 private:
  Errors ErrorsIf(bool possible) const {
    return {seen_, spec_.level, possible && !spec_.is_resample};
  }

  void Predict() {
    Warnings& warnings = result_.warnings;
    fitted_.emplace(fit_, table_, RequestFor(fit_, targets_, spec_.effects), seen_, warnings);
    if (!seen_.closed) WarnOfLateTimes(fitted_->law(), seen_.size(), targets_.points, warnings);
    if (!spec_.is_resample) WarnOfStrangePredictors(fit_, table_, seen_, warnings);
    if (spec_.effects == "cluster") WarnOfNewClusters(fitted_->law(), seen_.size(), warnings);
    predicted_ = targets_.Predict(*fitted_, seen_);
    scores_ = FindScores(fit_, *fitted_, predicted_);
    for (const Vector& column : predicted_) {
      if (std::isfinite(Sum(column))) continue;
      Fail(kBadValue, "The fit gives no prediction for some of these rows. Its warnings say why.");
    }
    if (seen_.has_intervals) return;
    fitted_.reset();
    if (seen_.closed) return;
    // In order of time, each later pass runs straight through memory.
    const Codes sorted = SortedOrder(seen_.lower);
    const std::vector<size_t> order(sorted.begin(), sorted.end());
    seen_ = seen_.Part(order);
    scores_ = Picked(scores_, order);
    for (Vector& column : predicted_) column = Picked(column, order);
  }

  void Count() {
    result_.event = targets_.event;
    result_.columns = targets_.columns;
    result_.rows = seen_.size();
    const bool are_counts = seen_.weights.kind == Weights::Kind::kFrequency;
    double events = 0;
    for (size_t i = 0; i < seen_.size(); ++i) {
      const double count = are_counts ? seen_.weights.values[i] : 1;
      result_.nobs += count;
      events += seen_.upper[i] < kInfinity ? count : 0;
    }
    if (fit_.traits.outcome == Outcome::kTime) result_.events = events;
    if (seen_.entry.empty()) return;
    result_.warnings.Add(
        "assumed",
        seen_.has_intervals
            ? "With both intervals and late entry, the rows do not show the risk since the start, "
              "so only the concordance and a refitted slope are given."
            : "Rows enter late, and their risks are predicted from the start with the predictors "
              "held as they are. If those change over time, only the concordance and a refitted "
              "slope have a meaning.");
  }

  Recalibration& Refit() {
    if (!refit_) refit_.emplace(fit_, table_, seen_, scores_, choice_.frame.survey);
    return *refit_;
  }

  // The law that says on which side of a target an interval's outcome lay. One that is refitted
  // does not hide the faults of the model's baseline.
  const FittedRows& Filler() {
    if (seen_.closed || refitted_) return *fitted_;
    refitted_ = Refit().Run();
    Warnings ignored;
    return fitted_.emplace(*refitted_, Refit().table(), LawRequest(), seen_, ignored);
  }

  Judged MakeJudged(size_t k) {
    const double point = targets_.points[k];
    if (!seen_.closed && !seen_.has_intervals)
      return {seen_, predicted_[k], {seen_, point}, point, ErrorsIf(true)};
    if (!seen_.entry.empty())
      return {seen_, predicted_[k], {seen_, -kInfinity}, {}, ErrorsIf(false)};
    Vector states(seen_.size());
    bool filled = false;
    for (size_t i = 0; i < states.size(); ++i) {
      states[i] = targets_.State(k, seen_, i);
      if (!std::isnan(states[i])) continue;
      states[i] = targets_.Chance(k, Filler(), seen_, i);
      filled = true;
    }
    if (filled) {
      result_.warnings.Add(
          "no-interval",
          Cat("Where a row's interval leaves open whether it had the event, it counts by its "
              "chance ",
              "under ", seen_.closed ? "the model" : "the model refitted to these rows",
              ". That flatters the calibration, and leaves those measures without intervals."));
    }
    return {seen_, predicted_[k], {seen_, std::move(states)}, {}, ErrorsIf(!filled)};
  }

  void Judge(const Judged& judged) {
    const bool is_chance = targets_.event != "mean";
    MeasureCalibration(judged, is_chance, result_);
    if (!is_chance) return;
    if (judged.time && !judged.states.is_complete()) {
      result_.warnings.Add("past-follow-up",
                           Cat("No row here is followed beyond time ", *judged.time,
                               ", so the measures then are unknown. Choose an earlier time."));
    }
    MeasureBrier(judged, result_);
    const bool is_quick = static_cast<double>(seen_.size()) *
                              static_cast<double>(predicted_.size() * spec_.thresholds.size()) <=
                          kMostGains;
    MeasureNetBenefit(judged, is_quick, result_);
    if (is_quick) return;
    result_.warnings.Add("no-interval",
                         "With so many rows, net benefit has no intervals. To get them, ask for "
                         "fewer \"thresholds\".");
  }

  void FindSlope(const std::vector<Judged>& all_judged) {
    Measure& slope = result_.slope;
    const bool refits = HasOneScore(fit_) && !fit_.spec.scale && !fit_.traits.has_latent_effects;
    result_.slope_method = refits ? "refit" : "logistic";
    std::string cause = "The predictions are all alike, or separate the outcomes.";
    try {
      if (refits) Refit().AddSlope(spec_.level, !spec_.is_resample, slope);
    } catch (const Error& error) {
      if (error.code() == kInternal) throw;
      slope.Add(kNaN, kNaN, kNaN, kNaN);
      cause = Cat("The model could not be refitted to these rows: ", error.what());
    }
    if (!refits) MeasureLogisticSlope(all_judged, slope);
    if (std::isnan(slope.estimate[0]))
      result_.warnings.Add("no-slope", Cat("There is no calibration slope. ", cause));
  }

  const Fit& fit_;
  const Table& table_;
  RowChoice choice_;
  Assessment& result_;
  AssessSpec& spec_;
  Observed seen_;
  Targets targets_;
  std::optional<Recalibration> refit_;
  std::optional<Fit> refitted_;
  std::optional<FittedRows> fitted_;
  std::vector<Vector> predicted_;
  Vector scores_;
};

}  // namespace

std::vector<Measure*> Assessment::Measures() {
  std::vector<Measure*> all{&concordance, &slope,      &in_the_large, &intercept,
                            &brier,       &null_brier, &scaled_brier};
  for (CalibrationPoints& column : points) all.push_back(&column.observed);
  for (Measure& column : net_benefit) all.push_back(&column);
  return all;
}

Assessment Assess(const Fit& fit, const Table& table, const std::optional<Weights>& weights,
                  const AssessSpec& spec) {
  const std::string obstacle = ObstacleTo(DescribeHopefully(fit.spec), "assess");
  if (!obstacle.empty()) Fail(kBadOption, obstacle);
  Assessment result{spec};
  RowChoice choice = ChooseRows(fit, table, spec.subset, result.warnings);
  if (weights) choice = {{.levels = choice.frame.levels}, weights};
  if (spec.is_resample) choice.groupings.clear();
  choice.takes_new_values = spec.is_resample;
  Assessor(fit, table, std::move(choice), result).Run();
  WarnOfStrangeOutcome(fit, result);
  result.settled.is_resample = true;
  return result;
}

}  // namespace ogive
