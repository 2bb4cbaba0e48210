// Optimise for balance.
#include "families/cure/cure_tail.h"

#include <algorithm>

namespace ogive {
namespace {

double EventBy(const SurvivalResponse& response, size_t row) {
  return response.upper.empty() ? response.time[row] : response.upper[row];
}

bool IsEarlierEvent(CureTail::Exit exit) {
  return exit == CureTail::Exit::kEvent || exit == CureTail::Exit::kExactEvent;
}

// For each stratum, the last time that an event is known not to have come before.
Vector LastAwaited(const SurvivalResponse& response, const Strata& strata) {
  Vector last(strata.size(), -1);
  for (size_t row = 0; row < response.time.size(); ++row) {
    double& own = last[strata.codes()[row]];
    if (response.event[row] != 0) own = std::max({own, response.time[row], 0.0});
  }
  for (size_t stratum = 0; stratum < last.size(); ++stratum) {
    if (last[stratum] >= 0) continue;
    Fail(kNoVariation, "There is no event", strata.Where(stratum), ", so a cure model has no ",
         "baseline for it. Merge it with another stratum, or leave its rows out.");
  }
  return last;
}

Vector FindEnds(const SurvivalResponse& response, const Codes& strata, const Vector& awaited) {
  Vector next(awaited.size(), kInfinity);
  std::vector<bool> comes_later(awaited.size());
  for (size_t row = 0; row < strata.size(); ++row) {
    const int32_t own = strata[row];
    if (response.event[row] == 0 || EventBy(response, row) <= awaited[own]) continue;
    next[own] = std::min(next[own], EventBy(response, row));
    if (std::max(response.time[row], 0.0) == awaited[own]) comes_later[own] = true;
  }
  for (size_t own = 0; own < next.size(); ++own) {
    if (!comes_later[own]) next[own] = awaited[own];
  }
  return next;
}

void CheckClosing(const CureTail& tail, const SurvivalData& data, ModelInput& input) {
  const SurvivalResponse& response = data.response;
  const Strata& strata = data.timeline.strata;
  const Vector& weights = input.frame.weights();
  std::vector<bool> has_earlier(strata.size());
  double cut_short = 0;
  for (size_t row = 0; row < weights.size(); ++row) {
    const int32_t own = strata.codes()[row];
    if (IsEarlierEvent(tail.exits[row])) has_earlier[own] = true;
    if (response.event[row] != 0 && EventBy(response, row) > tail.ends[own])
      cut_short += weights[row];
  }
  for (size_t own = 0; own < strata.size(); ++own) {
    if (has_earlier[own]) continue;
    Fail(kNoVariation, "In ", response.name, ", all events", strata.Where(own), " could be at one ",
         "time, so the data give the baseline no shape. Use a parametric baseline, or leave out ",
         "\"cure\".");
  }
  if (cut_short <= Dot(response.event, weights) / 10) return;
  input.warnings.Add("assumed",
                     Cat("No event is known to have come after time ", MaxAbs(tail.ends),
                         ", so all were taken to ", "have come by then, although the intervals of ",
                         cut_short, " end later. That can bias the ",
                         "cured fraction. A parametric baseline makes no such assumption."));
}

}  // namespace

CureTail::CureTail(bool closes, ModelInput& input, SurvivalData& data) {
  SurvivalResponse& response = data.response;
  const Strata& strata = data.timeline.strata;
  const Codes& codes = strata.codes();
  const Vector awaited = LastAwaited(response, strata);
  ends = FindEnds(response, codes, awaited);
  bool has_survivors = false;
  for (size_t row = 0; row < codes.size(); ++row) {
    const bool event = response.event[row] != 0;
    const double end = ends[codes[row]];
    const bool late = (event ? EventBy(response, row) : response.time[row]) >= end;
    has_survivors |= (late || !closes) && !event;
    exits.push_back(event ? Exit::kEvent : Exit::kCensored);
    if (response.IsExact(row) && input.spec.baseline != "step") exits.back() = Exit::kExactEvent;
    if (!closes || !late) continue;
    exits.back() = event ? Exit::kLastEvent : Exit::kCured;
    if (!response.entry.empty() && response.entry[row] >= end) exits.back() = Exit::kEnteredCured;
  }
  if (!has_survivors) {
    Fail(kNoVariation, "In ", response.name, ", nobody outlives the last event time, so the data ",
         "show no cured group. Leave out \"cure\".");
  }
  data.has_cure = true;
  if (!closes) {
    ends.assign(ends.size(), kInfinity);
    return;
  }
  CheckClosing(*this, data, input);
  for (size_t row = 0; row < codes.size(); ++row) {
    if (IsEarlierEvent(exits[row])) continue;
    const double last = awaited[codes[row]];
    response.event[row] = 0;
    response.time[row] = std::clamp(response.time[row], 0.0, last);
    if (!response.upper.empty()) response.upper[row] = kInfinity;
    const bool entered_late = !response.entry.empty() && response.entry[row] > 0;
    if (entered_late) response.entry[row] = std::min(response.entry[row], last);
    if (exits[row] == Exit::kCured && !entered_late) data.silent_rows.push_back(row);
  }
  data.timeline.follow_up = awaited;
}

}  // namespace ogive
