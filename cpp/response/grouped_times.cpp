#include "response/grouped_times.h"

#include <algorithm>

#include "table/near_ties.h"

namespace ogive {
namespace {

class Periods {
 public:
  explicit Periods(const Breaks& breaks) : width_(breaks.width), ends_(breaks.ends) {}

  double last() const { return ends_.empty() ? kInfinity : ends_.back(); }

  // The break that a time differs from only by rounding error, or else the time.
  double Snap(double time) const { return SnapTo(ends_, time); }

  double Down(double time) const {
    if (ends_.empty()) return Multiple(std::floor(time / width_ + kRounding));
    return *(std::upper_bound(ends_.begin(), ends_.end(), time) - 1);
  }

  // The first period includes time zero.
  double Up(double time) const {
    if (ends_.empty()) return Multiple(std::max(std::ceil(time / width_ - kRounding), 1.0));
    return *std::lower_bound(ends_.begin() + 1, ends_.end(), time);
  }

  // The start of the period that ends at this break.
  double Before(double end) const {
    return Down(ends_.empty() ? end - width_ / 2 : std::nextafter(end, 0.0));
  }

 private:
  // In widths. A time this near a break is at it.
  static constexpr double kRounding = 1e-9;

  // Three times 0.1 must come out as the 0.3 that a user would type.
  double Multiple(double count) const {
    const double millionths = std::round(width_ * 1e6);
    return millionths / 1e6 == width_ ? count * millionths / 1e6 : count * width_;
  }

  double width_;
  Vector ends_;
};

}  // namespace

void GroupTimes(const std::optional<Breaks>& given, Frame& frame, SurvivalResponse& response) {
  if (!given) return;
  const Periods breaks(*given);
  Vector& upper = response.upper;
  bool snapped = false;
  for (Vector* times : {&response.entry, &response.time, &upper}) {
    for (double& time : *times) {
      const double at = breaks.Snap(time);
      snapped |= at != time;
      time = at;
    }
  }
  if (snapped) WarnOfNearTies(response.name, frame.warnings());
  const auto event_by = [&](size_t row) { return upper.empty() ? response.time[row] : upper[row]; };
  const auto beyond = RowsWhere(response.time.size(), [&](size_t row) {
    return response.event[row] != 0 && event_by(row) > breaks.last();
  });
  if (!beyond.empty()) {
    Fail(kBadOption, "Option \"breaks\" ends at ", breaks.last(), ", but ",
         Quote(response.time_name), " has later events in ", frame.NameRows(beyond),
         ". Add a break that covers them, or mark them as censored.");
  }
  bool any_interval = false;
  for (size_t row = 0; row < response.time.size(); ++row) {
    double& time = response.time[row];
    if (response.event[row] == 0) {
      time = breaks.Down(time);
      continue;
    }
    const double end = breaks.Up(event_by(row));
    const double from = response.IsExact(row) ? end : breaks.Down(std::max(time, 0.0));
    // An interval inside one period is that period's event.
    time = from >= breaks.Before(end) ? end : from;
    any_interval |= time < end;
    if (!upper.empty()) upper[row] = end;
  }
  if (!any_interval) upper.clear();
  for (size_t row = 0; row < response.entry.size(); ++row) {
    double& entry = response.entry[row];
    entry = breaks.Down(entry);
    if (response.IsExact(row) && entry >= response.time[row]) entry = breaks.Before(entry);
  }
}

}  // namespace ogive
