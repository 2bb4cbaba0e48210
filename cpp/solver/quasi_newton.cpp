#include "solver/quasi_newton.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

constexpr size_t kMemory = 10;
constexpr int kMostIterations = 200;

// A past step, and by how much the gradient fell along it.
struct Secant {
  Vector step;
  Vector fall;
  double curvature;
};

// The two-loop recursion.
Vector Direction(Vector gradient, const std::vector<Secant>& history) {
  const size_t size = gradient.size();
  Vector shares(history.size());
  for (size_t i = history.size(); i-- > 0;) {
    shares[i] = Dot(history[i].step, gradient) / history[i].curvature;
    AddScaled(-shares[i], history[i].fall.data(), gradient.data(), size);
  }
  if (!history.empty()) {
    const double scale = history.back().curvature / Dot(history.back().fall, history.back().fall);
    for (double& entry : gradient) entry *= scale;
  }
  for (size_t i = 0; i < history.size(); ++i) {
    const double share = shares[i] - Dot(history[i].fall, gradient) / history[i].curvature;
    AddScaled(share, history[i].step.data(), gradient.data(), size);
  }
  return gradient;
}

// The whole direction, or nine tenths of the way to the nearest bound.
double LongestShare(const Vector& x, const Vector& direction) {
  double share = 1;
  for (size_t j = 0; j < x.size(); ++j) {
    if (direction[j] < 0) share = std::min(share, -0.9 * x[j] / direction[j]);
  }
  return share;
}

}  // namespace

Vector MaximiseByQuasiNewton(const Objective& objective, Vector x, double reduction,
                             const std::function<void(const Vector&)>& observe) {
  Vector gradient(x.size());
  double value = objective(x, gradient);
  const double enough = reduction * reduction * Dot(gradient, gradient);
  std::vector<Secant> history;
  Vector next_gradient(x.size());
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    if (!(Dot(gradient, gradient) > enough)) break;
    const Vector direction = Direction(gradient, history);
    const double slope = Dot(direction, gradient);
    // Near the maximum the values differ only by rounding, and the slopes must judge a step.
    const double lowest = value - 1e-14 * std::abs(value);
    double share = LongestShare(x, direction);
    for (;; share /= 2) {
      if (share < 1e-10) return x;
      value = objective(Moved(x, share, direction), next_gradient);
      if (value >= lowest && Dot(direction, next_gradient) > -0.9 * slope) break;
    }
    Secant secant{Moved(Vector(x.size()), share, direction), Moved(gradient, -1, next_gradient)};
    secant.curvature = Dot(secant.step, secant.fall);
    x = Moved(std::move(x), 1, secant.step);
    gradient = next_gradient;
    observe(x);
    if (!(secant.curvature > 0)) continue;
    if (history.size() == kMemory) history.erase(history.begin());
    history.push_back(std::move(secant));
  }
  return x;
}

}  // namespace ogive
