#include "analysis/outcome_draws.h"

#include <algorithm>
#include <cmath>

#include "formula/parser.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

std::vector<size_t> RepeatRows(Frame& frame) {
  const std::vector<size_t> used = frame.TableRows();
  std::vector<size_t> rows;
  for (size_t i = 0; i < used.size(); ++i)
    rows.insert(rows.end(), static_cast<size_t>(std::round(frame.weights()[i])), used[i]);
  return rows;
}

}  // namespace

OutcomeDraws::OutcomeDraws(ModelInput& input, const Fit& truth, FollowUp follow_up)
    : truth_(truth),
      follow_up_(follow_up),
      rows_(input.frame.table(), RepeatRows(input.frame)),
      law_(LoadLaw({truth, rows_, {.draws = true}, ignored_})),
      order_{.levels = truth.spec.frame.levels} {
  const Expression response = Parse(truth.spec.formula).arguments[0];
  const bool has_ranges = response.is_call("Surv") || response.is_call("Interval");
  if (!truth.traits.has_categories() && has_ranges) ReadTimes(response);
  if (std::isinf(follow_up_.end) && !follow_up_.is_complete) return;
  if (!censoring_ || !censoring_->is_right_only()) {
    Fail(kBadOption, "Options \"followUp\" and \"censoring\" are for an outcome that is written ",
         "Surv(time, status). Remove them.");
  }
  if (!times_.entry.empty() && MaxAbs(times_.entry) >= follow_up_.end) {
    Fail(kBadOption, "Option \"followUp\" must be later than every entry. The last is at ",
         MaxAbs(times_.entry), ".");
  }
  const double reach =
      follow_up_.is_complete && !law_->support().extrapolates ? last_time_ : kInfinity;
  if (follow_up_.end > reach) {
    Fail(kBadOption, "This fit says nothing of times after ", reach, ". Set \"followUp\" to no ",
         "more than that, or use a baseline such as \"weibull\".");
  }
}

void OutcomeDraws::ReadTimes(const Expression& response) {
  Frame frame(rows_, {}, ignored_);
  RequireCensoredTimes(response, frame);
  const double origin = law_->support().origin;
  times_ = ReadCensoredTimes(response, frame, /*needs_events=*/false, origin);
  // Fine and Gray keep a row with a competing event at risk until it would have been censored.
  // That time is hidden, as it is by an event.
  if (truth_.spec.competing)
    times_.event =
        Moved(times_.event, 1, frame.TakeNumbers(Parse(*truth_.spec.competing), "a test"));
  censoring_.emplace(times_, origin);
  last_time_ = *std::max_element(times_.time.begin(), times_.time.end());
}

void OutcomeDraws::Redirect(Spec& spec) const {
  if (!censoring_) {
    Random random(1);
    const DrawnColumns drawn = AsColumns(spec.formula, DrawOutcomes(*law_, rows_, {}, random));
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

Resample OutcomeDraws::Draw(Random& random) const {
  const std::vector<size_t> all = RowsWhere(rows_.rows(), [](size_t) { return true; });
  return DrawFrom(*law_, {rows_, all}, all, random);
}

Resample OutcomeDraws::Draw(const EditedTable& table, const std::vector<size_t>& origins,
                            Random& random) const {
  Warnings ignored;
  return DrawFrom(*LoadLaw({truth_, table, {.draws = true}, ignored}), table, origins, random);
}

Resample OutcomeDraws::DrawFrom(const Law& law, EditedTable table,
                                const std::vector<size_t>& origins, Random& random) const {
  Vector entry;
  for (size_t row = 0; row < origins.size() && !times_.entry.empty(); ++row)
    entry.push_back(times_.entry[origins[row]]);
  std::vector<Vector> outcomes = DrawOutcomes(law, table, entry, random);
  if (censoring_) {
    PutCensored(law, outcomes[0], origins, random, table);
    if (!entry.empty()) table.Put(Column::OfNumbers(ColumnFor("entry").text, std::move(entry)));
    return {std::move(table), {Vector(origins.size(), 1)}};
  }
  DrawnColumns drawn = AsColumns(truth_.spec.formula, std::move(outcomes));
  for (auto& [name, labels, values] : drawn.columns) {
    table.Put(labels.empty() ? Column::OfNumbers(name, std::move(values))
                             : Column{.name = name,
                                      .is_text = true,
                                      .codes = Codes(values.begin(), values.end()),
                                      .labels = labels,
                                      .ordered = true});
  }
  return {std::move(table), {Vector(origins.size(), 1)}};
}

Expression OutcomeDraws::ColumnFor(const char* role) const {
  return Expression::ColumnNamed(UnusedName(role, rows_));
}

std::vector<Vector> OutcomeDraws::DrawOutcomes(const Law& law, const Table& table,
                                               const Vector& entry, Random& random) const {
  Warnings ignored;
  Frame frame(table, order_, ignored);
  Draws draws{frame, random, entry};
  law.DrawLatent(draws);
  return law.DrawOutcomes(draws);
}

DrawnColumns OutcomeDraws::AsColumns(const std::string& formula,
                                     std::vector<Vector> outcomes) const {
  DrawnResponse response(formula, rows_.names());
  response.PutOutcomes(std::move(outcomes), truth_.response.levels);
  return response.Report({});
}

// The second column is a status, or an interval's upper end.
void OutcomeDraws::PutCensored(const Law& law, const Vector& outcomes,
                               const std::vector<size_t>& origins, Random& random,
                               EditedTable& table) const {
  const auto open = [](double end) { return std::isinf(end) ? kNaN : end; };
  Vector lows;
  Vector others;
  for (size_t row = 0; row < outcomes.size(); ++row) {
    const double outcome = outcomes[row];
    double last =
        std::min(follow_up_.end, law.support().extrapolates ? kInfinity : law.FollowUp(row));
    // An event that never comes must be censored at some time.
    if (std::isinf(outcome) && std::isinf(last)) last = last_time_;
    const auto [low, high] =
        follow_up_.is_complete
            ? CensoringPattern::Range{std::min(outcome, last), outcome > last ? kInfinity : outcome}
            : censoring_->Record(origins[row], outcome, last, random);
    lows.push_back(open(low));
    others.push_back(censoring_->is_right_only() ? (low == high ? 1 : 0) : open(high));
  }
  table.Put(Column::OfNumbers(ColumnFor("low").text, std::move(lows)));
  table.Put(Column::OfNumbers(ColumnFor("other").text, std::move(others)));
}

}  // namespace ogive
