// Optimise for balance.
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
  if (response.is_call("Interval")) {
    Fail(kBadFormula,
         "This model needs Surv(time, status). For times known only to an Interval(), ",
         "use model \"survival\".");
  }
  if (!response.is_call("Surv")) {
    Fail(kBadFormula, "A survival outcome is written Surv(time, status), not ", Deparse(response),
         ".");
  }
  // The keywords are R's.
  const auto given = MatchArguments(response, {"time", "time2", "event"}, 1);
  if (given[1] != nullptr && given[2] != nullptr) return {given[0], given[1], given[2]};
  return {nullptr, given[0], given[1] != nullptr ? given[1] : given[2]};
}

// Times count from zero. Other censored numbers have no origin, which is written as -Inf.
Vector NotBefore(double origin, Vector times, const Expression& expression, Frame& frame) {
  frame.RejectRows(RowsWhere(times.size(), [&](size_t row) { return times[row] < origin; }),
                   Label(expression), "is negative",
                   "A time counts from the start of follow-up, so it must be zero or more.");
  return times;
}

Vector ReadTimes(const Expression& expression, double origin, Frame& frame) {
  return NotBefore(origin, frame.TakeNumbers(expression, "a time"), expression, frame);
}

void RejectLateEntries(const std::vector<size_t>& rows, const Expression& entry,
                       const Expression& exit, Frame& frame) {
  frame.RejectRows(rows, Label(entry), Cat("is not before ", Quote(Label(exit))),
                   "A subject must enter before leaving. Correct or remove those rows.");
}

[[noreturn]] void FailWithoutEvents(const Expression& column, std::string_view remedy) {
  Fail(kNoVariation, Quote(Label(column)),
       " shows no event in the rows used, so there is nothing to fit. ", remedy);
}

std::vector<const Expression*> MatchInterval(const Expression& response) {
  return MatchArguments(response, {"lo", "hi", "entry"}, 2);
}

// One end of each interval in the rows used, NaN where it is open: empty, or equal to `open`.
Vector ReadEnds(const Expression& expression, double open, double origin, Frame& frame) {
  const Vector all = ToNumbers(Evaluate(expression, frame.table()), frame.table(), "a time");
  Vector ends;
  for (const size_t row : frame.TableRows()) ends.push_back(all[row] == open ? kNaN : all[row]);
  return NotBefore(origin, std::move(ends), expression, frame);
}

void ReadIntervalEntries(const std::vector<const Expression*>& arguments, double origin,
                         SurvivalResponse& response, Frame& frame) {
  const Vector& entry = response.entry = ReadTimes(*arguments[2], origin, frame);
  RejectLateEntries(
      RowsWhere(entry.size(), [&](size_t row) { return entry[row] >= response.upper[row]; }),
      *arguments[2], *arguments[1], frame);
  RejectLateEntries(RowsWhere(entry.size(),
                              [&](size_t row) {
                                const double lower = response.time[row];
                                return entry[row] > lower &&
                                       (lower > origin || response.event[row] == 0);
                              }),
                    *arguments[2], *arguments[0], frame);
  // An interval that is open below starts when its subject enters.
  for (size_t row = 0; row < entry.size(); ++row) {
    response.time[row] = std::max(response.time[row], entry[row]);
  }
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
    uint64_t start = entry.empty() || entry[row] == 0 ? 0 : HashNumber(entry[row]);
    if (!upper.empty() && event[row] != 0 && upper[row] != time[row]) {
      start = HashNumber(upper[row], start);
    }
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

SurvivalResponse ReadSurvival(const Expression& response, Frame& frame, bool needs_events,
                              double origin) {
  const auto [entry, time, status] = MatchSurv(response);
  SurvivalResponse result{
      Deparse(response), {}, ReadTimes(*time, origin, frame), Vector(frame.rows(), 1)};
  result.time_name = Label(*time);
  if (entry != nullptr) {
    result.entry = ReadTimes(*entry, origin, frame);
    RejectLateEntries(
        RowsWhere(frame.rows(), [&](size_t row) { return result.entry[row] >= result.time[row]; }),
        *entry, *time, frame);
  }
  if (status == nullptr) return result;

  const double event_code = EventCode(*status, frame.table());
  result.event = frame.TakeNumbers(*status, "a status");
  for (double& event : result.event) event = event == event_code ? 1 : 0;
  if (needs_events && Dot(result.event, result.event) == 0) {
    FailWithoutEvents(*status, "Check which value means an event, and how it is spelt.");
  }
  return result;
}

void RequireCensoredTimes(const Expression& response, Frame& frame) {
  if (!response.is_call("Interval")) return RequireSurvival(response, frame);
  const auto arguments = MatchInterval(response);
  const Column lower = Evaluate(*arguments[0], frame.table());
  const Column upper = Evaluate(*arguments[1], frame.table());
  frame.Drop(Deparse(response), RowsWhere(lower.size(), [&](size_t row) {
               return lower.is_missing(row) && upper.is_missing(row);
             }));
  if (arguments[2] != nullptr) frame.Require(*arguments[2]);
}

SurvivalResponse ReadCensoredTimes(const Expression& response, Frame& frame, bool needs_events,
                                   double origin) {
  if (!response.is_call("Interval")) return ReadSurvival(response, frame, needs_events, origin);
  const auto arguments = MatchInterval(response);
  const Expression& lo = *arguments[0];
  const Expression& hi = *arguments[1];
  SurvivalResponse result{.name = Deparse(response),
                          .time = ReadEnds(lo, -kInfinity, origin, frame),
                          .event = Vector(frame.rows()),
                          .upper = ReadEnds(hi, kInfinity, origin, frame),
                          .time_name = Label(hi)};
  Vector& lower = result.time;
  Vector& upper = result.upper;
  frame.RejectRows(
      RowsWhere(lower.size(),
                [&](size_t row) { return lower[row] > upper[row] || std::isinf(lower[row]); }),
      Label(lo), Cat("is above ", Quote(Label(hi))),
      "An interval runs from its lower end to its upper end. Correct or swap those cells.");
  for (size_t row = 0; row < lower.size(); ++row) {
    result.event[row] = std::isnan(upper[row]) ? 0 : 1;
    if (std::isnan(lower[row])) lower[row] = upper[row] > origin ? -kInfinity : origin;
    if (std::isnan(upper[row])) upper[row] = kInfinity;
  }
  if (arguments[2] != nullptr) ReadIntervalEntries(arguments, origin, result, frame);
  if (needs_events && Sum(result.event) == 0) {
    FailWithoutEvents(hi, "An empty upper end means that the event had not yet happened.");
  }
  const auto inexact = RowsWhere(
      lower.size(), [&](size_t row) { return result.event[row] != 0 && lower[row] < upper[row]; });
  if (inexact.empty()) upper.clear();
  return result;
}

}  // namespace ogive
