// Optimise for balance.
#include "families/survival/time_slopes.h"

#include <algorithm>
#include <cmath>

#include "model/model.h"
#include "numeric/quantiles.h"

namespace ogive {
namespace {

constexpr size_t kMostTimes = 20;

// To about two digits of their range.
Vector RoundedPercentiles(const Vector& events, const Vector& weights) {
  const Vector deciles = EvenQuantiles(events, weights, 9);
  if (!(deciles[8] > deciles[0])) return {};
  const double digits = 1 - std::floor(std::log10(deciles[8] - deciles[0]));
  const double power = std::pow(10, std::abs(digits));
  Vector times{deciles[0], deciles[4], deciles[8]};
  for (double& time : times) {
    time = digits > 0 ? std::round(time * power) / power : std::round(time / power) * power;
  }
  // The option `breaks`, which must be able to state them, starts after zero.
  if (times[0] <= 0) times[0] = 1 / (digits > 0 ? power : 1 / power);
  std::erase(times, 0.0);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

Vector StatedTimes(const Breaks& breaks, double last_event) {
  if (!breaks.ends.empty()) return {breaks.ends.begin() + 1, breaks.ends.end()};
  Vector times;
  for (size_t k = 1; k <= kMostTimes + 1 && static_cast<double>(k) * breaks.width <= last_event;
       ++k) {
    const double time = static_cast<double>(k) * breaks.width;
    times.push_back(breaks.width > 1e-3 ? std::round(time * 1e9) / 1e9 : time);
  }
  return times;
}

}  // namespace

Vector TimeSlopes::ChooseTimes(const std::optional<Breaks>& breaks,
                               const SurvivalResponse& response, const Vector& weights) {
  Vector events;
  Vector counts;
  for (size_t row = 0; row < weights.size(); ++row) {
    if (response.event[row] == 0) continue;
    events.push_back(TypicalTime(response, row));
    counts.push_back(weights[row]);
  }
  Vector times = breaks ? StatedTimes(*breaks, MaxAbs(events)) : RoundedPercentiles(events, counts);
  if (times.size() < 2 || times.size() > kMostTimes) {
    Fail(kBadOption, "With a spline baseline, \"nonParallel\" needs from 2 to ", kMostTimes,
         " times at which to estimate its slopes. List them in \"breaks\", among the event times.");
  }
  for (size_t k = 0; k < times.size(); ++k) {
    const auto is_near = [&](double time) {
      return (k == 0 || time > times[k - 1]) && (k + 1 == times.size() || time < times[k + 1]);
    };
    if (std::any_of(events.begin(), events.end(), is_near)) continue;
    Fail(kBadOption, "No event is near enough to time ", times[k],
         " to determine the slopes there. ",
         "List fewer times in \"breaks\", among those of the events.");
  }
  return times;
}

void TimeSlopes::Append(size_t row, double time, size_t derivative, SparseVector& out) const {
  const size_t k = std::lower_bound(times.begin() + 1, times.end() - 1, time) - times.begin() - 1;
  const double span = times[k + 1] - times[k];
  const double share = (time - times[k]) / span;
  if (derivative > 0 && !(share > 0 && share <= 1)) return;
  const double later = derivative > 0 ? 1 / span : std::clamp(share, 0.0, 1.0);
  const size_t width = design.encoding.size();
  for (size_t j = 0; j < width; ++j) {
    const double x = design.matrix.columns[j][row];
    out.push_back({first + k * width + j, ((derivative > 0 ? 0 : 1) - later) * x});
    out.push_back({first + (k + 1) * width + j, later * x});
  }
}

Dual TimeSlopes::At(size_t row, double time, size_t derivative, const Vector& values) const {
  SparseVector weights;
  Append(row, time, derivative, weights);
  return Dual::Linear(values, weights);
}

TimeSlopes TimeSlopes::AtOrigin() const {
  TimeSlopes origin{{design.encoding, {1}}, times, first};
  for (const DesignColumn& column : design.encoding.columns) {
    origin.design.matrix.columns.emplace_back(Vector{-column.centre / column.scale});
  }
  return origin;
}

void TimeSlopes::AppendCoefficients(const Vector& values, const std::string& ratio,
                                    std::vector<Coefficient>& out) const {
  for (size_t k = 0; k < times.size(); ++k) {
    AppendSlopes({.part = "location", .category = Cat(times[k]), .ratio = ratio}, design.encoding,
                 values, first + k * design.encoding.size(), out);
  }
}

// Fewer times are a special case of more.
void TimeSlopes::AddTo(Nesting& nesting) const {
  nesting.AddDesign("location", design.encoding);
  for (const double time : times) nesting.AddDesign(Cat("slope at ", time), design.encoding);
}

// Between two of the times, the row whose index falls fastest is the first to turn.
void TimeSlopes::WarnOfCrossing(const SmoothBaseline& baseline, const Timeline& timeline,
                                const Vector& values, Warnings& warnings) const {
  constexpr int kChecks = 40;
  const Codes& strata = timeline.strata.codes();
  for (size_t k = 0; k + 1 < times.size(); ++k) {
    Vector fall(baseline.strata());
    for (size_t row = 0; row < strata.size(); ++row) {
      fall[strata[row]] = std::max(fall[strata[row]], -At(row, times[k + 1], 1, values).value);
    }
    for (int check = 0; check < kChecks; ++check) {
      const double time = times[k] + (times[k + 1] - times[k]) * (check + 0.5) / kChecks;
      for (size_t stratum = 0; stratum < fall.size(); ++stratum) {
        if (time > std::min(timeline.follow_up[stratum], baseline.End(stratum))) continue;
        if (!(std::exp(baseline.LogRate(stratum, time, values).value) < fall[stratum])) continue;
        warnings.Add(
            "crossing",
            Cat("For some rows the fitted survival rises between times ", times[k], " and ",
                times[k + 1], ", which is impossible. Put fewer terms in \"nonParallel\" or ",
                "fewer times in \"breaks\", or use model \"cox\", whose curves always fall."));
        return;
      }
    }
  }
}

}  // namespace ogive
