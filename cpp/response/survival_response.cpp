#include "response/survival_response.h"

#include <algorithm>

#include "design/evaluate.h"
#include "numeric/checksum.h"

namespace ogive {
namespace {

struct SurvArguments {
  const Expression* entry;
  const Expression* time;
  // Null if every time is an event.
  const Expression* status;
};

SurvArguments MatchSurv(const Expression& response) {
  if (!response.is_call("Surv")) {
    Fail(kBadFormula, "A survival outcome is written Surv(time, status), not ", Deparse(response),
         ".");
  }
  // The keywords are R's.
  const auto given = MatchArguments(response, {"time", "time2", "event"}, 1);
  if (given[1] != nullptr && given[2] != nullptr) return {given[0], given[1], given[2]};
  return {nullptr, given[0], given[1] != nullptr ? given[1] : given[2]};
}

Vector ReadTimes(const Expression& expression, Frame& frame) {
  Vector times = frame.TakeNumbers(expression, "a time");
  frame.RejectRows(RowsWhere(times.size(), [&](size_t row) { return times[row] < 0; }),
                   Label(expression), "is negative",
                   "A time counts from the start of follow-up, so it must be zero or more.");
  return times;
}

// The coding is read from the whole column. Judged by the rows used alone, a column of 1s and 2s
// whose 2s were all dropped would pass for nothing but events.
double EventCode(const Expression& status, const Table& table) {
  const Levels levels = ToFactor(Evaluate(status, table)).levels;
  const auto only = [&](const Strings& codes) {
    const Codes found = levels.Find(codes);
    const auto present =
        std::count_if(found.begin(), found.end(), [](int32_t k) { return k >= 0; });
    return static_cast<size_t>(present) == levels.size();
  };
  if (only({"0", "1"})) return 1;
  if (only({"1", "2"})) return 2;
  const std::string example = levels.Label(levels.size() - 1);
  Strings labels;
  for (size_t k = 0; k < std::min<size_t>(levels.size(), 8); ++k) labels.push_back(levels.Label(k));
  Fail(kAmbiguous, "It is not clear which value of ", Quote(Label(status)),
       " means an event: it has ", QuotedList(labels),
       labels.size() < levels.size() ? ", among others" : "",
       ". Code it 0/1, 1/2 or true/false, or write a test in Surv(), such as ", Deparse(status),
       " == ", levels.values().empty() ? Quote(example) : example, ".");
}

}  // namespace

Value SurvivalResponse::Summary(const Vector& weights) const {
  Checksum checksum;
  for (size_t row = 0; row < time.size(); ++row) {
    const uint64_t start = entry.empty() || entry[row] == 0 ? 0 : HashNumber(entry[row]);
    checksum.Add(HashNumber(time[row], start + static_cast<uint64_t>(event[row] != 0)),
                 weights[row]);
  }
  return Value::Record({{"name", name}, {"checksum", checksum.Text()}});
}

void RequireSurvival(const Expression& response, Frame& frame) {
  const auto [entry, time, status] = MatchSurv(response);
  for (const Expression* argument : {entry, time, status}) {
    if (argument != nullptr) frame.Require(*argument);
  }
}

SurvivalResponse ReadSurvival(const Expression& response, Frame& frame, bool needs_events) {
  const auto [entry, time, status] = MatchSurv(response);
  SurvivalResponse result{Deparse(response), {}, ReadTimes(*time, frame), Vector(frame.rows(), 1)};
  if (entry != nullptr) {
    result.entry = ReadTimes(*entry, frame);
    frame.RejectRows(
        RowsWhere(frame.rows(), [&](size_t row) { return result.entry[row] >= result.time[row]; }),
        Label(*entry), Cat("is not before ", Quote(Label(*time))),
        "A subject must enter before leaving. Correct or remove those rows.");
  }
  if (status == nullptr) return result;

  const double event_code = EventCode(*status, frame.table());
  result.event = frame.TakeNumbers(*status, "a status");
  for (double& event : result.event) event = event == event_code ? 1 : 0;
  if (needs_events && Dot(result.event, result.event) == 0) {
    Fail(kNoVariation, Quote(Label(*status)),
         " shows no event in the rows used, so there is nothing ",
         "to fit. Check which value means an event, and how it is spelt.");
  }
  return result;
}

}  // namespace ogive
