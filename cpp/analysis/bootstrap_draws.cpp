#include "analysis/bootstrap_draws.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/bootstrap_censoring.h"
#include "analysis/drawn_response.h"
#include "core/limits.h"
#include "formula/parser.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

// The rows used, each as many times as its weight says.
std::vector<size_t> RepeatRows(Frame& frame) {
  const std::vector<size_t> used = frame.TableRows();
  std::vector<size_t> rows;
  for (size_t i = 0; i < used.size(); ++i)
    rows.insert(rows.end(), static_cast<size_t>(std::round(frame.weights()[i])), used[i]);
  return rows;
}

class OutcomeDraws {
 public:
  OutcomeDraws(ModelInput& input, const Fit& truth)
      : truth_(truth),
        rows_(input.frame.table(), RepeatRows(input.frame)),
        law_(LoadLaw({truth, rows_, {.draws = true}, ignored_})),
        order_{.levels = truth.spec.frame.levels} {
    const Expression response = Parse(truth.spec.formula).arguments[0];
    const bool has_ranges = response.is_call("Surv") || response.is_call("Interval");
    if (truth.traits.has_categories() || !has_ranges) return;
    Frame frame(rows_, {}, ignored_);
    RequireCensoredTimes(response, frame);
    const double origin = law_->support().origin;
    times_ = ReadCensoredTimes(response, frame, /*needs_events=*/false, origin);
    censoring_.emplace(times_, origin);
    last_time_ = *std::max_element(times_.time.begin(), times_.time.end());
  }

  // Makes the spec read the drawn columns.
  void Redirect(Spec& spec) const {
    if (!censoring_) {
      Random random(1);
      const DrawnColumns drawn = AsColumns(spec.formula, DrawOutcomes(random));
      spec.formula = drawn.formula;
      for (const std::string& name : drawn.renumbered) spec.frame.levels.erase(name);
      return;
    }
    std::vector<Expression> columns{ColumnFor("low"), ColumnFor("other")};
    const bool is_surv = censoring_->is_right_only();
    if (!times_.entry.empty())
      columns.insert(is_surv ? columns.begin() : columns.end(), ColumnFor("entry"));
    Expression formula = Parse(spec.formula);
    formula.arguments[0] = Expression::Call(is_surv ? "Surv" : "Interval", std::move(columns));
    spec.formula = Deparse(formula);
  }

  Resample Draw(Random& random) const {
    Resample resample{{rows_, RowsWhere(rows_.rows(), [](size_t) { return true; })},
                      {Vector(rows_.rows(), 1)}};
    std::vector<Vector> outcomes = DrawOutcomes(random);
    if (censoring_) {
      PutCensored(outcomes[0], random, resample.table);
      return resample;
    }
    DrawnColumns drawn = AsColumns(truth_.spec.formula, std::move(outcomes));
    for (auto& [name, labels, values] : drawn.columns) {
      resample.table.Put(labels.empty() ? Column::OfNumbers(name, std::move(values))
                                        : Column{.name = name,
                                                 .is_text = true,
                                                 .codes = Codes(values.begin(), values.end()),
                                                 .labels = labels,
                                                 .ordered = true});
    }
    return resample;
  }

 private:
  Expression ColumnFor(const char* role) const {
    return Expression::ColumnNamed(UnusedName(role, rows_));
  }

  std::vector<Vector> DrawOutcomes(Random& random) const {
    Warnings ignored;
    Frame frame(rows_, order_, ignored);
    Draws draws{frame, random, times_.entry};
    law_->DrawLatent(draws);
    return law_->DrawOutcomes(draws);
  }

  DrawnColumns AsColumns(const std::string& formula, std::vector<Vector> outcomes) const {
    DrawnResponse response(formula, rows_.names());
    response.PutOutcomes(std::move(outcomes), truth_.response.levels);
    return response.Report({});
  }

  // The second column is a status, or an interval's upper end.
  void PutCensored(const Vector& outcomes, Random& random, EditedTable& table) const {
    const auto open = [](double end) { return std::isinf(end) ? kNaN : end; };
    Vector lows;
    Vector others;
    for (size_t row = 0; row < outcomes.size(); ++row) {
      double last = law_->support().extrapolates ? kInfinity : law_->FollowUp(row);
      // An event that never comes must be censored at some time.
      if (std::isinf(outcomes[row]) && std::isinf(last)) last = last_time_;
      const auto [low, high] = censoring_->Record(row, outcomes[row], last, random);
      lows.push_back(open(low));
      others.push_back(censoring_->is_right_only() ? (low == high ? 1 : 0) : open(high));
    }
    table.Put(Column::OfNumbers(ColumnFor("low").text, std::move(lows)));
    table.Put(Column::OfNumbers(ColumnFor("other").text, std::move(others)));
    if (!times_.entry.empty()) table.Put(Column::OfNumbers(ColumnFor("entry").text, times_.entry));
  }

  const Fit& truth_;
  // The fit has given these already.
  Warnings ignored_;
  EditedTable rows_;
  LawPointer law_;
  FrameSpec order_;
  SurvivalResponse times_;
  std::optional<CensoringPattern> censoring_;
  double last_time_ = kInfinity;
};

void WarnOfWhatIsNotDrawn(const Fit& fit, ModelInput& input) {
  if (fit.spec.cluster && fit.traits.is_robust) {
    input.warnings.Add(
        "assumed",
        Cat("The draws have only the dependence that the model states, so they do ",
            "not allow for any other within ", Quote(*fit.spec.cluster), ". Type \"cases\" does."));
  }
  if (fit.traits.has_categories() && input.facts.intervals) {
    input.warnings.Add("assumed",
                       "Outcomes that were only partly classified are drawn exactly, so the "
                       "replicates vary less than such data would.");
  }
}

}  // namespace

std::string ObstacleToDraws(Fitting& fitting, const Fit& fit) {
  ModelInput& input = fitting.input();
  if (fit.traits.is_survey) return "Outcomes drawn from the fit would ignore the survey's design.";
  if (fit.spec.competing) return "It does not draw competing events.";
  if (!fit.missing.empty() || fit.imputation)
    return "Outcomes cannot be drawn for rows that lack a covariate.";
  const Vector& weights = input.frame.weights();
  const auto is_unusable = [&](double weight) {
    return std::abs(weight - (fit.spec.serial ? 1 : std::round(weight))) > 1e-9 * weight;
  };
  if (std::any_of(weights.begin(), weights.end(), is_unusable)) {
    return Cat("Each observation gets a draw of its own, so every weight must be ",
               fit.spec.serial ? "1." : "a whole number.");
  }
  if (Sum(weights) <= limits::kSimulatedRows) return "";
  return Cat("At most ", limits::kSimulatedRows, " observations can be drawn at once.");
}

Resampler ResampleOutcomes(Fitting& fitting, const Fit& truth) {
  fitting.Require("simulate");
  WarnOfWhatIsNotDrawn(truth, fitting.input());
  const auto draws = std::make_shared<const OutcomeDraws>(fitting.input(), truth);
  Frozen frozen = FreezeForResampling(fitting);
  frozen.spec.frame.subset.reset();
  draws->Redirect(frozen.spec);
  return {std::move(frozen), [draws](Random& random) { return draws->Draw(random); }};
}

}  // namespace ogive
