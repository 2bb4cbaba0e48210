// Optimise for balance.
#include "analysis/power/trial.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/catalogue.h"

namespace ogive {
namespace {

// One row with no columns, to put drawn ones on.
class BlankTable final : public Table {
 public:
  size_t rows() const override { return 1; }
  const Strings& names() const override { return names_; }

 private:
  Column Load(const std::string& /*name*/) const override { return {}; }

  Strings names_;
};

class TrialDraws {
 public:
  explicit TrialDraws(const Trial& trial) : trial_(trial) {
    double below = 0;
    for (const double probability : trial.probabilities) {
      if (below > 0) cuts_.push_back(std::log(below / (Sum(trial.probabilities) - below)));
      below += probability;
    }
    const double error =
        std::isnan(trial.sd) ? std::numbers::pi / std::sqrt(is_time() ? 6 : 3) : trial.sd;
    spread_ = error * std::sqrt(trial.icc / (1 - trial.icc));
  }

  bool is_time() const { return !std::isnan(trial_.median); }

  Resample operator()(size_t size, Random& random) const {
    const double share = trial_.allocation / (1 + trial_.allocation);
    const size_t rows = size * trial_.cluster_size;
    Vector clusters;
    Vector arms;
    Vector outcomes;
    Vector events;
    double shared = 0;
    for (size_t row = 0; row < rows; ++row) {
      const size_t cluster = row / trial_.cluster_size;
      if (row % trial_.cluster_size == 0) shared = spread_ * random.Normal();
      // The arms take turns, in the ratio allocated.
      const auto turn = static_cast<double>(trial_.randomises_clusters ? cluster : row);
      arms.push_back(std::round((turn + 1) * share) - std::round(turn * share));
      clusters.push_back(static_cast<double>(cluster));
      const double outcome = DrawOutcome(shared + trial_.effect * arms.back(), random);
      const double end = is_time() ? DrawEnd(random) : kInfinity;
      outcomes.push_back(std::min(outcome, end));
      events.push_back(outcome <= end ? 1 : 0);
    }
    Resample study{{blank_, std::vector<size_t>(rows)}, {Vector(rows, 1)}};
    study.table.Put(Column::OfNumbers("cluster", std::move(clusters)));
    study.table.Put(Column::OfNumbers("treated", std::move(arms)));
    study.table.Put(Column::OfNumbers("outcome", std::move(outcomes)));
    study.table.Put(Column::OfNumbers("event", std::move(events)));
    return study;
  }

 private:
  double DrawOutcome(double eta, Random& random) const {
    const double share = random.Uniform();
    if (is_time()) {
      return trial_.median *
             std::pow(-std::log(share) / std::numbers::ln2 * std::exp(-eta), 1 / trial_.shape);
    }
    if (cuts_.empty()) return eta + trial_.sd * NormalQuantile(share);
    const double latent = eta + std::log(share / (1 - share));
    return static_cast<double>(std::lower_bound(cuts_.begin(), cuts_.end(), latent) -
                               cuts_.begin());
  }

  double DrawEnd(Random& random) const {
    const double end = trial_.follow_up + trial_.accrual * random.Uniform();
    if (trial_.dropout == 0) return end;
    return std::min(end,
                    trial_.follow_up * std::log(random.Uniform()) / std::log1p(-trial_.dropout));
  }

  const Trial& trial_;
  BlankTable blank_;
  Vector cuts_;
  double spread_ = 0;
};

}  // namespace

PowerCurve PowerOfTrial(const Trial& trial, Spec analysis, const PowerSpec& wanted,
                        const Monitor& monitor) {
  const TrialDraws draws(trial);
  const bool has_clusters = trial.cluster_size > 1;
  analysis.formula = draws.is_time() ? "Surv(outcome, event) ~ treated" : "outcome ~ treated";
  if (has_clusters) {
    const bool takes_effects =
        Describe(analysis, Outline::Of(analysis)).offers.Takes("randomEffects");
    if (takes_effects && analysis.variance != "sandwich") {
      analysis.formula += " + (1 | cluster)";
    } else {
      analysis.cluster = "cluster";
    }
  }
  const double usual_size =
      std::max(std::ceil(200 / static_cast<double>(trial.cluster_size)), 20.0);
  // One large trial shows any fault in the analysis, and sets its knots.
  Random random(wanted.seed);
  const Resample example = draws(static_cast<size_t>(10 * usual_size), random);
  Fitting fitting(example.table, analysis, monitor);
  StudyPlan plan{.frozen = fitting.Freeze(),
                 .draw = std::cref(draws),
                 .has_effect = trial.effect != 0,
                 .usual_size = usual_size,
                 .step = trial.randomises_clusters && trial.allocation == 1 ? 2.0 : 1.0,
                 .rows_in_unit = static_cast<double>(trial.cluster_size)};
  for (const Coefficient& one : fitting.model().Coefficients(fitting.Solve().parameters)) {
    if (one.formula_term == "treated") plan.tested.push_back(KeyOf(one));
  }
  if (plan.tested.empty())
    Fail(kBadOption,
         "With that \"allocation\", one arm would be all but empty. Bring it nearer 1.");

  const char* ratio = draws.is_time() ? "hazard ratio" : "odds ratio";
  PowerCurve curve{
      .unit = has_clusters ? "clusters" : "rows",
      .tested = {{"location", "", "treated", trial.effect, std::isnan(trial.sd) ? ratio : ""}}};
  TracePower(plan, wanted, monitor, curve);
  if (has_clusters && trial.randomises_clusters) WarnOfFewUnits(curve);
  return curve;
}

}  // namespace ogive
