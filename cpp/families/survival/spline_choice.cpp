#include "families/survival/spline_choice.h"

#include <algorithm>

#include "families/survival/event_spread.h"
#include "families/survival/spline_baseline.h"
#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr int kMostKnots = 200;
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

std::optional<std::pair<double, double>> ReadBoundary(Options& spline, double last) {
  const std::optional<Vector> ends = spline.Numbers("boundary");
  if (!ends) return {};
  if (ends->size() != 2 || (*ends)[0] < 0 || (*ends)[0] >= std::min((*ends)[1], last)) {
    spline.Refuse("boundary",
                  Cat("two increasing times, the first from 0 up to the largest time, ", last));
  }
  return std::pair((*ends)[0], (*ends)[1]);
}

Vector ReadPositions(Options& spline, double low, double high) {
  const Value& given = spline.Take("knots");
  Vector knots = given.flat_numbers();
  bool valid = knots.size() <= kMostKnots &&
               (given.kind() == Value::Kind::kNumbers || given.items().empty());
  for (size_t k = 0; k < knots.size(); ++k) {
    valid &= knots[k] > (k == 0 ? low : knots[k - 1]) && knots[k] < high;
  }
  if (!valid) {
    spline.Refuse("knots",
                  Cat("at most ", kMostKnots, " increasing times above ", low, " and below ",
                      spline.Has("boundary") ? "" : "the largest time, ", high));
  }
  return knots;
}

}  // namespace

SplineChoice::SplineChoice(Options& spec, const SurvivalResponse& response, const Vector& weights,
                           double last) {
  Options& spline = spec.Nested("spline");
  spline.RejectUnknown({"degree", "knots", "placement", "boundary"});
  const size_t degree = spline.Integer("degree", 3, 1, SplineBaseline::kHighestDegree);
  const Value& knots = spline.values()["knots"];
  const bool searches = knots.kind() == Value::Kind::kText;
  const bool stated = spline.Has("placement") || (spline.Has("knots") && !searches);
  const Placer placer(response, weights);
  const EventSpread spread(response, weights, last);
  const std::pair found(spread.low(), spread.high());
  const std::pair whole(0.0, last);
  const auto ends = ReadBoundary(spline, last).value_or(stated ? whole : found);

  const auto at_events = [&](size_t order, size_t count, std::pair<double, double> range) {
    const size_t spare = std::min(kMostTailKnots, placer.Supported(order) - count);
    return SplineShape{order, spread.Knots(count, spare, range.first, range.second), range.first,
                       range.second};
  };
  const auto place = [&](size_t order, size_t count) {
    if (!stated) return at_events(order, count, ends);
    const bool quantile = spline.Choice("placement", {"equal", "quantile"}) == "quantile";
    return SplineShape{order, placer.Place(count, quantile, ends.first, ends.second), ends.first,
                       ends.second};
  };
  const size_t usual = std::min({static_cast<size_t>(std::min(std::cbrt(placer.events()), 1e3)),
                                 kMostDefaultKnots, placer.Supported(degree)});
  if (knots.is_array()) {
    shapes_ = {{degree, ReadPositions(spline, ends.first, ends.second), ends.first, ends.second}};
  } else if (!searches) {
    shapes_ = {place(degree, spline.Integer("knots", static_cast<int>(usual), 0, kMostKnots))};
  } else {
    criterion_ = spline.Choice("knots", {"aic", "bic"});
    for (size_t tried = spline.Has("degree") ? degree : 2; tried <= degree; ++tried) {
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
  candidates_ = monitor.RunIndependent(shapes_.size(), [&](size_t index) {
    const SplineShape& shape = shapes_[index];
    const Solution solution = solve(shape);
    monitor("Choosing knots", static_cast<int>(index + 1), solution.log_lik);
    const auto df = static_cast<double>(solution.parameters.size());
    return Value::Record({{"degree", shape.degree},
                          {"knots", shape.knots.size()},
                          {"logLik", solution.log_lik},
                          {"df", df},
                          {"aic", 2 * df - 2 * solution.log_lik},
                          {"bic", std::log(nobs) * df - 2 * solution.log_lik},
                          {"converged", solution.status == Solution::Status::kConverged},
                          {"chosen", false}});
  });
  size_t best = 0;
  // A fit that converged beats any that did not.
  std::pair least(true, kInfinity);
  for (size_t index = 0; index < candidates_.size(); ++index) {
    const Value& row = candidates_[index];
    if (const std::pair score(!row["converged"].AsFlag(), row[criterion_].AsNumber());
        score < least) {
      least = score;
      best = index;
    }
  }
  candidates_[best].Set("chosen", true);
  return shapes_[best];
}

void SplineChoice::Report(Value& spline) const {
  if (!criterion_.empty()) spline.Set("criterion", criterion_).Set("candidates", candidates_);
}

}  // namespace ogive
