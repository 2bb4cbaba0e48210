#include "families/survival/spline_choice.h"

#include <algorithm>

#include "design/spline_call.h"
#include "families/survival/event_spread.h"
#include "families/survival/spline_baseline.h"
#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr size_t kMostSearchedKnots = 20;
constexpr size_t kMostDefaultKnots = 10;
constexpr size_t kMostTailKnots = 4;

// Places interior knots for a set of data.
class Placer {
 public:
  Placer(const SurvivalResponse& response, const Vector& weights) {
    Vector seen;
    for (size_t row = 0; row < weights.size(); ++row) {
      if (response.event[row] == 0) continue;
      times_.push_back(TypicalTime(response, row));
      weights_.push_back(weights[row]);
      seen.push_back(response.IsExact(row) ? response.time[row] : response.upper[row]);
    }
    distinct_ = Rank(seen).distinct.size();
  }

  double events() const { return Sum(weights_); }
  // With more terms than times of events, the weights are not determined.
  size_t Supported(size_t degree) const { return distinct_ - std::min(distinct_, degree); }

  // Quantiles are those of the event times. Where ties make some equal, there are fewer knots.
  Vector Place(size_t count, bool quantile, double low, double high) const {
    Vector knots;
    if (quantile && count > 0) knots = EvenQuantiles(times_, weights_, count);
    for (size_t k = 1; k <= count && !quantile; ++k) {
      knots.push_back(low + (high - low) * static_cast<double>(k) / static_cast<double>(count + 1));
    }
    knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
    std::erase_if(knots, [&](double knot) { return knot <= low || knot >= high; });
    return knots;
  }

 private:
  Vector times_;
  Vector weights_;
  size_t distinct_;
};

std::optional<std::pair<double, double>> ReadBoundary(const Vector& ends, double last) {
  if (ends.empty()) return {};
  if (ends[0] < 0 || ends[0] >= std::min(ends[1], last)) {
    Fail(kBadOption,
         "Option \"spline.boundary\" must be two increasing times, the first from 0 up to the ",
         "largest time, ", last, ".");
  }
  return std::pair(ends[0], ends[1]);
}

Vector CheckedPositions(const Vector& knots, bool has_boundary, double low, double high) {
  bool valid = knots.size() <= SplineCall::kMostKnots;
  for (size_t k = 0; k < knots.size(); ++k) {
    valid &= knots[k] > (k == 0 ? low : knots[k - 1]) && knots[k] < high;
  }
  if (valid) return knots;
  Fail(kBadOption, "Option \"spline.knots\" must be at most ", SplineCall::kMostKnots,
       " increasing times above ", low, " and below ", has_boundary ? "" : "the largest time, ",
       high, ".");
}

}  // namespace

SplineChoice::SplineChoice(const SplineSpec& spec, const SurvivalResponse& response,
                           const Vector& weights, double last)
    : criterion_(spec.criterion) {
  const size_t degree = spec.degree.value_or(3);
  if (degree > SplineBaseline::kHighestDegree) {
    Fail(kBadOption, "Option \"spline.degree\" must be a whole number from 1 to ",
         SplineBaseline::kHighestDegree, " for a baseline, not ", degree, ".");
  }
  if (spec.positions && !spec.placement.empty()) {
    Fail(kBadOption,
         "Option \"spline.placement\" does not apply where \"spline.knots\" lists positions. "
         "Remove it.");
  }
  const bool stated = !spec.placement.empty() || spec.count || spec.positions;
  const Placer placer(response, weights);
  const EventSpread spread(response, weights, last);
  const std::pair found(spread.low(), spread.high());
  const std::pair whole(0.0, last);
  const auto ends = ReadBoundary(spec.boundary, last).value_or(stated ? whole : found);

  const auto at_events = [&](size_t order, size_t count, std::pair<double, double> range) {
    const size_t spare = std::min(kMostTailKnots, placer.Supported(order) - count);
    return SplineShape{order, spread.Knots(count, spare, range.first, range.second), range.first,
                       range.second};
  };
  const auto place = [&](size_t order, size_t count) {
    if (!stated) return at_events(order, count, ends);
    const bool quantile = spec.placement == "quantile";
    return SplineShape{order, placer.Place(count, quantile, ends.first, ends.second), ends.first,
                       ends.second};
  };
  const size_t usual = std::min({static_cast<size_t>(std::min(std::cbrt(placer.events()), 1e3)),
                                 kMostDefaultKnots, placer.Supported(degree)});
  if (spec.positions) {
    shapes_ = {{degree,
                CheckedPositions(*spec.positions, !spec.boundary.empty(), ends.first, ends.second),
                ends.first, ends.second}};
  } else if (criterion_.empty()) {
    shapes_ = {place(degree, spec.count.value_or(usual))};
  } else {
    for (size_t tried = spec.degree.value_or(2); tried <= degree; ++tried) {
      const size_t most = std::min(kMostSearchedKnots, placer.Supported(tried));
      for (size_t count = 0; count <= most; ++count) {
        SplineShape shape = place(tried, count);
        // Ties and tail knots can give two counts as many knots.
        const bool is_new = count == 0 || shape.knots.size() > shapes_.back().knots.size();
        if (stated ? shape.knots.size() == count : is_new) shapes_.push_back(std::move(shape));
      }
    }
  }
  const bool crowded = spread.LargestShare(shapes_.back().knots) > 0.5;
  if ((stated || ends != found) && (crowded || found != whole || ends != whole)) {
    rival_ = at_events(degree, usual, found);
  }
}

const SplineShape& SplineChoice::Choose(const std::function<Solution(const SplineShape&)>& solve,
                                        double nobs, const Monitor& monitor) {
  if (criterion_.empty()) return shapes_[0];
  const std::vector<Vector> results = monitor.RunIndependent(shapes_.size(), [&](size_t index) {
    const Solution solution = solve(shapes_[index]);
    monitor("Choosing knots", static_cast<int>(index + 1), solution.log_lik);
    return Vector{solution.log_lik, static_cast<double>(solution.parameters.size()),
                  solution.status == Solution::Status::kConverged ? 1.0 : 0.0};
  });
  size_t best = 0;
  // A fit that converged beats any that did not.
  std::pair least(true, kInfinity);
  for (size_t index = 0; index < results.size(); ++index) {
    const double log_lik = results[index][0];
    const double df = results[index][1];
    const SplineCandidate& row = candidates_.emplace_back(SplineCandidate{
        shapes_[index].degree, shapes_[index].knots.size(), log_lik, df, 2 * df - 2 * log_lik,
        std::log(nobs) * df - 2 * log_lik, results[index][2] != 0});
    if (const std::pair score(!row.converged, criterion_ == "aic" ? row.aic : row.bic);
        score < least) {
      least = score;
      best = index;
    }
  }
  candidates_[best].chosen = true;
  return shapes_[best];
}

void SplineChoice::Report(FittedSpline& spline) const {
  spline.criterion = criterion_;
  spline.candidates = candidates_;
}

}  // namespace ogive
