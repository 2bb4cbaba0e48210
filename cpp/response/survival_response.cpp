// Optimise for balance.
#include "response/survival_response.h"

#include <algorithm>

#include "design/evaluate.h"
#include "formula/surv_call.h"
#include "numeric/checksum.h"
#include "table/labelled.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

using Type = SurvCall::Type;

SurvCall MatchRightCensored(const Expression& response) {
  const SurvCall call = SurvCall::Read(response);
  if (call.type == Type::kRight) return call;
  Fail(kBadFormula,
       "This model needs Surv(time, status). For times censored on the left, or known ",
       "only to an Interval(), use model \"survival\".");
}

// Times count from zero. Other censored numbers have no origin, which is written as -Inf.
void RejectBefore(double origin, const Vector& times, const Expression& expression, Frame& frame) {
  frame.RejectRows(RowsWhere(times.size(), [&](size_t row) { return times[row] < origin; }),
                   Label(expression), "is negative",
                   "A time counts from the start of follow-up, so it must be zero or more.");
}

// True if any pair differed by rounding error alone.
bool MatchEnds(Vector& first, const Vector& second) {
  bool changed = false;
  for (size_t row = 0; row < std::min(first.size(), second.size()); ++row) {
    if (first[row] == second[row] || !SameButForRounding(first[row], second[row])) continue;
    first[row] = second[row];
    changed = true;
  }
  return changed;
}

// Reads the entries too, because all the times are judged together.
void SettleTimes(const SurvCall& call, double origin, SurvivalResponse& response, Frame& frame) {
  if (call.entry != nullptr) response.entry = frame.TakeNumbers(*call.entry, "a time");
  bool merged = MergeNearTies({&response.entry, &response.time, &response.upper});
  merged |= MatchEnds(response.time, response.upper);
  if (merged) WarnOfNearTies(response.name, frame.warnings());
  RejectBefore(origin, response.time, *call.time, frame);
  RejectBefore(origin, response.upper, call.upper != nullptr ? *call.upper : *call.time, frame);
  if (call.entry != nullptr) RejectBefore(origin, response.entry, *call.entry, frame);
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

// One end of each interval in the rows used, NaN where it is open: empty, or equal to `open`.
Vector ReadEnds(const Expression& expression, double open, Frame& frame) {
  Expression learnt = expression;
  const Table& table = frame.table();
  const Vector all = ToNumbers(EvaluateAndLearn(learnt, table, frame.warnings()), table, "a time");
  Vector ends;
  for (const size_t row : frame.TableRows()) ends.push_back(all[row] == open ? kNaN : all[row]);
  return ends;
}

void CheckIntervalEntries(const SurvCall& call, double origin, SurvivalResponse& response,
                          Frame& frame) {
  const Vector& entry = response.entry;
  RejectLateEntries(
      RowsWhere(entry.size(), [&](size_t row) { return entry[row] >= response.upper[row]; }),
      *call.entry, *call.upper, frame);
  RejectLateEntries(RowsWhere(entry.size(),
                              [&](size_t row) {
                                const double lower = response.time[row];
                                return entry[row] > lower &&
                                       (lower > origin || response.event[row] == 0);
                              }),
                    *call.entry, *call.time, frame);
  // An interval that is open below starts when its subject enters.
  for (size_t row = 0; row < entry.size(); ++row) {
    response.time[row] = std::max(response.time[row], entry[row]);
  }
}

// Any example that named one of the values would be a guess, and a wrong one reverses the study.
[[noreturn]] void RefuseStatus(const Expression& status, const Levels& levels) {
  Strings values;
  for (size_t k = 0; k < std::min<size_t>(levels.size(), 8); ++k) {
    values.push_back(Deparse(levels.values().empty() ? Expression::Text(levels.Label(k))
                                                     : Expression::Number(levels.values()[k])));
  }
  Fail(kAmbiguous, "It is not clear which value of ", Quote(Label(status)),
       " means an event: it has ", Join(values, ", "),
       values.size() < levels.size() ? ", among others" : "", ". In Surv(), write ",
       Deparse(status), " == followed by the one that does.");
}

bool HasOnly(const Levels& levels, const Strings& codes) {
  const Codes found = levels.Find(codes);
  const auto present = std::count_if(found.begin(), found.end(), [](int32_t k) { return k >= 0; });
  return static_cast<size_t>(present) == levels.size();
}

// 1 or 0 in each row used. The coding is read from the whole column. Judged by the rows used alone,
// a column of 1s and 2s whose 2s were all dropped would pass for nothing but events.
Vector ReadEvents(const Expression& status, Frame& frame) {
  const Column whole = Evaluate(status, frame.table());
  const Levels levels = ToFactor(whole).levels;
  const bool from_zero = HasOnly(levels, {"0", "1"});
  if (from_zero || HasOnly(levels, {"1", "2"})) {
    Vector events = frame.TakeNumbers(status, "a status");
    for (double& event : events) event = event > (from_zero ? 0.5 : 1.5) ? 1 : 0;
    return events;
  }
  // Labelled codes 1 and 2 are as often yes and no as the reverse.
  if (!whole.is_labelled() || !HasOnly(Levels(CodesOfLabels(whole, levels.Labels())), {"0", "1"})) {
    RefuseStatus(status, levels);
  }
  frame.warnings().Add("assumed",
                       Cat("In ", Quote(whole.name), ", the event is taken to be ",
                           Quote(LabelOfNumber(whole, 1)), ", whose code is 1. To choose, write ",
                           Deparse(status), " == followed by a label in quotes."));
  return CodesAsNumbers(frame.Take(status));
}

// Sets `time` and `upper` to each row's ends, NaN where open.
void ReadIntervals(const SurvCall& call, SurvivalResponse& response, Frame& frame) {
  Vector& lower = response.time;
  Vector& upper = response.upper;
  if (call.type == Type::kEnds) {
    lower = ReadEnds(*call.time, -kInfinity, frame);
    upper = ReadEnds(*call.upper, kInfinity, frame);
    return;
  }
  upper = lower = frame.TakeNumbers(*call.time, "a time");
  if (call.type == Type::kLeft) {
    const Vector seen = ReadEvents(*call.status, frame);
    for (size_t row = 0; row < seen.size(); ++row) lower[row] = seen[row] != 0 ? lower[row] : kNaN;
    return;
  }
  Column status = frame.Take(*call.status);
  const Vector codes =
      status.is_labelled() ? CodesAsNumbers(status) : frame.TakeNumbers(*call.status, "a status");
  const Vector ends = ReadEnds(*call.upper, kInfinity, frame);
  std::vector<size_t> unknown;
  for (size_t row = 0; row < codes.size(); ++row) {
    if (codes[row] == 0) {
      upper[row] = kNaN;
    } else if (codes[row] == 2) {
      lower[row] = kNaN;
    } else if (codes[row] == 3) {
      upper[row] = ends[row];
    } else if (codes[row] != 1) {
      unknown.push_back(row);
    }
  }
  frame.RejectRows(unknown, status.name, "is not 0, 1, 2 or 3",
                   "These mean after the first time, at it, before it, and between the two times.");
}

}  // namespace

ResponseSummary SurvivalResponse::Summary(const Vector& weights) const {
  Checksum checksum;
  for (size_t row = 0; row < time.size(); ++row) {
    uint64_t start = entry.empty() || entry[row] == 0 ? 0 : HashNumber(entry[row]);
    if (!upper.empty() && event[row] != 0 && upper[row] != time[row]) {
      start = HashNumber(upper[row], start);
    }
    checksum.Add(HashNumber(time[row], start + static_cast<uint64_t>(event[row] != 0)),
                 weights[row]);
  }
  return {name, checksum.Text()};
}

void RequireSurvival(const Expression& response, Frame& frame) {
  MatchRightCensored(response);
  RequireCensoredTimes(response, frame);
}

SurvivalResponse ReadSurvival(const Expression& response, Frame& frame, bool needs_events,
                              double origin) {
  const SurvCall call = MatchRightCensored(response);
  SurvivalResponse result{
      Deparse(response), {}, frame.TakeNumbers(*call.time, "a time"), Vector(frame.rows(), 1)};
  result.time_name = Label(*call.time);
  SettleTimes(call, origin, result, frame);
  if (call.entry != nullptr) {
    RejectLateEntries(
        RowsWhere(frame.rows(), [&](size_t row) { return result.entry[row] >= result.time[row]; }),
        *call.entry, *call.time, frame);
  }
  if (call.status == nullptr) return result;

  result.event = ReadEvents(*call.status, frame);
  if (needs_events && Dot(result.event, result.event) == 0) {
    FailWithoutEvents(*call.status, "Check which value means an event, and how it is spelt.");
  }
  return result;
}

void RequireCensoredTimes(const Expression& response, Frame& frame) {
  const SurvCall call = SurvCall::Read(response);
  if (call.upper != nullptr) {
    const bool is_coded = call.type == Type::kCoded;
    const Column first = Evaluate(is_coded ? *call.status : *call.time, frame.table());
    const Column upper = Evaluate(*call.upper, frame.table());
    Vector codes;
    if (is_coded)
      codes =
          first.is_labelled() ? CodesAsNumbers(first) : ToNumbers(first, frame.table(), "a status");
    frame.Drop(Deparse(response), RowsWhere(upper.size(), [&](size_t row) {
                 return upper.is_missing(row) &&
                        (is_coded ? codes[row] == 3 : first.is_missing(row));
               }));
  }
  for (const Expression* part :
       {call.entry, call.type == Type::kEnds ? nullptr : call.time, call.status}) {
    if (part != nullptr) frame.Require(*part);
  }
}

SurvivalResponse ReadCensoredTimes(const Expression& response, Frame& frame, bool needs_events,
                                   double origin) {
  const SurvCall call = SurvCall::Read(response);
  if (call.type == Type::kRight) return ReadSurvival(response, frame, needs_events, origin);
  const Expression& lo = *call.time;
  const Expression& hi = call.upper != nullptr ? *call.upper : lo;
  SurvivalResponse result{
      .name = Deparse(response), .event = Vector(frame.rows()), .time_name = Label(hi)};
  ReadIntervals(call, result, frame);
  SettleTimes(call, origin, result, frame);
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
  if (call.entry != nullptr) CheckIntervalEntries(call, origin, result, frame);
  if (needs_events && Sum(result.event) == 0) {
    FailWithoutEvents(hi, "An empty upper end means that the event had not yet happened.");
  }
  const auto inexact = RowsWhere(
      lower.size(), [&](size_t row) { return result.event[row] != 0 && lower[row] < upper[row]; });
  if (inexact.empty()) upper.clear();
  return result;
}

}  // namespace ogive
