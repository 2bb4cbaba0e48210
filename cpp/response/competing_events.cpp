#include "response/competing_events.h"

#include <algorithm>
#include <cmath>

#include "design/evaluate.h"
#include "formula/parser.h"
#include "formula/surv_call.h"

namespace ogive {
namespace {

constexpr std::string_view kExample = "such as cause == \"death\"";

Expression ParseTest(const std::string& text) {
  try {
    return Parse(text);
  } catch (const Error& error) {
    Fail(kBadOption, "Option \"competing\" must be a test, ", kExample, ". ", error.what());
  }
}

// The whole column is judged, so that a misspelt label cannot pass for a study without such events.
void CheckValues(const Expression& test, const Table& table) {
  const Column column = Evaluate(test, table);
  const auto others = RowsWhere(column.size(), [&](size_t row) {
    if (column.is_missing(row)) return false;
    return column.is_text || (column.numbers[row] != 0 && column.numbers[row] != 1);
  });
  if (!others.empty()) {
    Fail(kBadValue, "Option \"competing\" must be a test, ", kExample, ", but ", Quote(Label(test)),
         " is neither 0 nor 1 in ", table.NameRows(others), ".");
  }
  if (std::find(column.numbers.begin(), column.numbers.end(), 1) != column.numbers.end()) return;
  Fail(kNoVariation, "No row passes the test ", Deparse(test), " of the option \"competing\". ",
       "Check how the value is spelt, or remove the option.");
}

}  // namespace

Strings WithoutCompetingColumns(Strings columns, const std::optional<std::string>& text) {
  if (!text) return columns;
  for (const std::string& name : ColumnsIn(ParseTest(*text))) std::erase(columns, name);
  return columns;
}

CompetingTest::CompetingTest(const std::string& text, const Expression& response, Frame& frame)
    : test_(ParseTest(text)) {
  const SurvCall call = SurvCall::Read(response);
  if (call.type != SurvCall::Type::kRight || call.status == nullptr) {
    Fail(kBadFormula, "With competing events, the outcome is written Surv(time, event) or ",
         "Surv(entry, exit, event), not ", Deparse(response), ".");
  }
  CheckValues(test_, frame.table());
  frame.Require(test_);
  event_name_ = Deparse(*call.status);
  std::vector<Expression> parts{*call.time, test_};
  if (call.entry != nullptr) parts.insert(parts.begin(), *call.entry);
  for (Expression& part : parts) part.keyword.clear();
  outcome_ = Expression::Call("Surv", std::move(parts));
}

Vector CompetingTest::Read(const SurvivalResponse& response, Frame& frame) const {
  Vector competing = frame.TakeNumbers(test_, "a test");
  const auto both = RowsWhere(competing.size(), [&](size_t row) {
    return competing[row] != 0 && response.event[row] != 0;
  });
  if (!both.empty()) {
    Fail(kBadValue, "Both the event, ", event_name_, ", and the competing event, ", Deparse(test_),
         ", hold in ", frame.NameRows(both), ". A row ends in whichever came first, so change one ",
         "of the two tests, or correct those cells.");
  }
  return competing;
}

}  // namespace ogive
