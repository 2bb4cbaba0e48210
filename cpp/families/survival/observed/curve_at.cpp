#include "families/survival/observed/curve_at.h"

#include <algorithm>
#include <cmath>

#include "numeric/rank.h"

namespace ogive {
namespace {

// Weights that each fall at a time.
class Tally {
 public:
  Tally(const Vector& times, const Vector& weights) {
    Ranking ranking = Rank(times);
    times_ = std::move(ranking.distinct);
    later_.resize(times_.size() + 1);
    for (size_t i = 0; i < times.size(); ++i) later_[ranking.codes[i]] += weights[i];
    for (size_t k = times_.size(); k-- > 0;) later_[k] += later_[k + 1];
  }

  double From(double time) const {
    return later_[std::lower_bound(times_.begin(), times_.end(), time) - times_.begin()];
  }

 private:
  Vector times_;
  Vector later_;
};

// Censored rows leave at their own times, and events at the curve's, which for intervals shares
// them out.
Tally Departures(const CurvePoints& points, const SurvivalResponse& response,
                 const Vector& weights) {
  Vector times = points.time;
  Vector leaving = points.rises ? Moved(points.events, 1, points.competing) : points.events;
  for (size_t row = 0; row < weights.size(); ++row) {
    if (response.event[row] != 0) continue;
    times.push_back(response.time[row]);
    leaving.push_back(weights[row]);
  }
  return {times, leaving};
}

}  // namespace

CurvePoints CurveAt(const CurvePoints& points, const SurvivalResponse& response,
                    const Vector& weights, const Vector& times) {
  const Tally departures = Departures(points, response, weights);
  const Tally arrivals(MaxAbs(response.entry) > 0 ? response.entry : Vector(), weights);
  const double span = points.time.back() - points.time.front();
  CurvePoints at{.time = times, .rises = points.rises};
  const double start = points.rises ? -kInfinity : 0;
  for (const double time : times) {
    // A time that was computed, such as 0.1 + 0.2, is the time that a user would type for it.
    const double rounding = 1e-12 * std::min(time, span);
    const double to_leave = departures.From(time - rounding);
    const double at_risk = to_leave - arrivals.From(time - rounding);
    at.at_risk.push_back(at_risk > 1e-12 * to_leave ? at_risk : 0);

    const size_t passed =
        std::upper_bound(points.time.begin(), points.time.end(), time + rounding) -
        points.time.begin();
    const double log_height = passed == 0 ? start : points.log_height[passed - 1];
    const bool known = time - rounding <= points.time.back() || points.is_complete;
    at.log_height.push_back(known ? log_height : kNaN);
    at.log_error.push_back(passed == 0 ? 0 : points.log_error[passed - 1]);
  }
  return at;
}

}  // namespace ogive
