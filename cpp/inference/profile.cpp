#include "inference/profile.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

// Depth is the square root of twice the fall in log-likelihood, so about a number of standard
// errors. Each step aims to add this much.
constexpr double kStride = 0.8;
constexpr double kDepthTolerance = 2e-4;
// This many units of a linear predictor away, every probability that can move has done so.
constexpr double kFar = 64;

struct Point : Summit {
  double value = kNaN;
  double depth = kInfinity;
};

// Where a ridge leaves the interval; or else its last point, if it could be followed no further.
struct RidgeEnd {
  double value;
  bool is_proven = true;
};

// Follows one ridge of the likelihood at a time, and looks for higher ones where it ends.
class Search {
 public:
  Search(const Surface& surface, const Landscape& landscape, size_t coefficient, double std_error,
         double critical)
      : surface_(surface), landscape_(landscape), coefficient_(coefficient), critical_(critical) {
    const Summit& top = landscape.top();
    const double unit = UnitOf(surface.coefficients(top.parameters)[coefficient].estimate);
    const bool trusted = top.status == Solution::Status::kConverged && std_error > 0;
    scale_ =
        trusted || (std_error > 0 && std_error < unit) ? std::min(std_error, kFar * unit) : unit;
    far_ = unit * (kFar + 2 * MaxAbs(top.parameters));
  }

  Profile Run() {
    Profile profile{kInfinity, -kInfinity};
    for (const Summit& maximum : landscape_.maxima) {
      const Point anchor = Describe(maximum);
      if (anchor.depth >= critical_) continue;
      if (anchor.value < profile.low) profile.low = Limit(anchor, -1);
      if (anchor.value > profile.high) profile.high = Limit(anchor, 1);
    }
    profile.points = Envelope();
    profile.highest = std::move(highest_);
    return profile;
  }

 private:
  Point Describe(Summit summit) {
    Point point{std::move(summit)};
    if (!std::isfinite(point.log_lik)) return point;
    point.value = surface_.coefficients(point.parameters)[coefficient_].estimate.value;
    point.depth = std::sqrt(2 * std::max(landscape_.top().log_lik - point.log_lik, 0.0));
    if (point.log_lik > highest_.log_lik) highest_ = static_cast<const Summit&>(point);
    return point;
  }

  // The spring gives by about `give` for each unit of depth in a standard error.
  Point Hold(double target, double give, const Vector& start) {
    return Describe(Climb(surface_, {{coefficient_, target, 1 / (give * give)}}, start));
  }

  // From where the line through two points would lead, or failing that from the second.
  Point Follow(const Point& other, const Point& from, double target, double give) {
    Point next;
    if (other.value != from.value) {
      const double share = (target - from.value) / (other.value - from.value);
      next = Hold(target, give,
                  Moved(from.parameters, share, Moved(other.parameters, -1, from.parameters)));
    }
    if (!next.reached()) next = Hold(target, give, from.parameters);
    // Far along a drift the information is lost in rounding, and only a fresh start recovers it.
    if (!next.reached() && next.depth >= critical_ && !landscape_.starts.empty()) {
      next = Hold(target, give, landscape_.starts.front());
    }
    if (next.reached()) ridges_.back().push_back({next.value, next.log_lik});
    return next;
  }

  double Limit(Point from, double direction) {
    for (int jump = 0; jump < 20; ++jump) {
      ridges_.push_back({{from.value, from.log_lik}});
      const auto [limit, is_proven] = Walk(from, direction);
      if (std::isinf(limit)) return limit;
      std::vector<Vector> starts = landscape_.starts;
      for (size_t m = 0; m < landscape_.maxima.size() && landscape_.maxima.size() > 1; ++m) {
        starts.push_back(landscape_.maxima[m].parameters);
      }
      from = Point();
      bool is_outside = is_proven;
      for (const Vector& start : starts) {
        Point other = Hold(limit + direction * scale_ / 100, scale_ / 30, start);
        const bool beyond = direction * (other.value - limit) > scale_ / 1000;
        is_outside |= beyond && other.reached();
        if (beyond && other.depth < from.depth) from = std::move(other);
      }
      if (from.depth > critical_) return is_outside ? limit : kNaN;
    }
    return kNaN;
  }

  // A point that is high enough proves itself inside. One that is too low proves nothing unless it
  // is a maximum.
  RidgeEnd Walk(Point inner, double direction) {
    const Point origin = inner;
    Point previous = inner;
    double step = kStride * scale_;
    for (int count = 0; count < 100 && step > 1e-6 * scale_; ++count) {
      Point next = Follow(previous, inner, inner.value + direction * step, step / 20);
      const double moved = direction * (next.value - inner.value);
      if (next.depth >= critical_ && next.reached() && moved > 0) return Refine(inner, next);
      if (next.depth >= critical_) {
        step /= 2;
        continue;
      }
      // The coefficient has come to the end of its range, as a standard deviation does at zero.
      if (moved < 1e-6 * step && step <= scale_)
        return {std::abs(inner.value) < 1e-6 * scale_ ? 0 : inner.value};
      const double deeper = next.depth - inner.depth;
      const bool far = std::abs(next.value - origin.value) > far_ &&
                       MaxAbs(Moved(next.parameters, -1, origin.parameters)) > kFar;
      if (far && deeper < 0.01) return {direction * kInfinity};
      step *= moved < step / 2 ? 0.5 : std::clamp(kStride / std::max(deeper, 1e-3), 0.5, 2.0);
      if (moved <= 0) continue;
      previous = std::move(inner);
      inner = std::move(next);
    }
    return {inner.value, false};
  }

  // Depth is nearly linear in the coefficient, so interpolation closes in fast. Bisection takes
  // every third turn, for where it is not.
  RidgeEnd Refine(Point inner, Point outer) {
    for (int turn = 1;; ++turn) {
      const double width = outer.value - inner.value;
      const double share = (critical_ - inner.depth) / (outer.depth - inner.depth);
      const bool near =
          std::min(critical_ - inner.depth, outer.depth - critical_) < kDepthTolerance;
      if (near || std::abs(width) < 1e-5 * scale_ || turn > 60)
        return {inner.value + share * width};
      const double target = inner.value + (turn % 3 == 0 ? 0.5 : share) * width;
      Point next = Follow(outer, inner, target, std::min(std::abs(width), scale_) / 300);
      if (next.depth >= critical_ && !next.reached()) return {inner.value, false};
      (next.depth < critical_ ? inner : outer) = std::move(next);
    }
  }

  // The points that no other ridge passes above.
  std::vector<ProfilePoint> Envelope() {
    const auto by_value = [](const ProfilePoint& a, const ProfilePoint& b) {
      return a.value < b.value;
    };
    for (auto& ridge : ridges_) std::sort(ridge.begin(), ridge.end(), by_value);
    std::vector<ProfilePoint> points;
    for (const auto& own : ridges_) {
      for (const ProfilePoint& point : own) {
        const auto passes_above = [&](const std::vector<ProfilePoint>& ridge) {
          const auto right = std::upper_bound(ridge.begin(), ridge.end(), point, by_value);
          if (right == ridge.begin() || right == ridge.end()) return false;
          const ProfilePoint& left = right[-1];
          const double share = (point.value - left.value) / (right->value - left.value);
          return left.log_lik + share * (right->log_lik - left.log_lik) > point.log_lik;
        };
        if (std::none_of(ridges_.begin(), ridges_.end(), passes_above)) points.push_back(point);
      }
    }
    std::sort(points.begin(), points.end(), by_value);
    const auto same = [](const ProfilePoint& a, const ProfilePoint& b) {
      return a.value == b.value;
    };
    points.erase(std::unique(points.begin(), points.end(), same), points.end());
    return points;
  }

  const Surface& surface_;
  const Landscape& landscape_;
  size_t coefficient_;
  double critical_;
  // About a standard error.
  double scale_;
  double far_;
  std::vector<std::vector<ProfilePoint>> ridges_;
  Summit highest_;
};

}  // namespace

Profile ProfileCoefficient(const Surface& surface, const Landscape& landscape, size_t coefficient,
                           double std_error, double cutoff) {
  return Search(surface, landscape, coefficient, std_error, std::sqrt(cutoff)).Run();
}

}  // namespace ogive
