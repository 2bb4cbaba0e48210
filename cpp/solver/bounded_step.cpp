#include "solver/bounded_step.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

// A gradient below this is rounding error, and no reason to leave a bound.
constexpr double kLeastPull = 1e-9;
// Ties are held by a spring this much stiffer than the information, which keeps the envelope. It
// balances the spring's give against the digits that it costs: both are about 1e-8.
constexpr double kTieStiffness = 1e8;
// Holding a single parameter cancels nothing, so it can be rigid.
constexpr double kRigid = 1e100;

double Floor(const Bound& bound, const Vector& parameters) {
  return bound.above_previous ? parameters[bound.index - 1] : bound.least;
}

}  // namespace

BorderedMatrix Hold(BorderedMatrix information, Vector& gradient, const std::vector<Bound>& bounds,
                    const std::vector<bool>& held) {
  if (bounds.empty()) return information;
  Vector sizes(bounds.back().index + 1);
  for (size_t j = 0; j < sizes.size(); ++j) sizes[j] = std::abs(information(j, j));
  for (size_t b = bounds.size(); b-- > 0;) {
    if (!held[b]) continue;
    const size_t j = bounds[b].index;
    if (bounds[b].above_previous) {
      gradient[j - 1] += gradient[j];
      sizes[j - 1] += sizes[j];
    }
    gradient[j] = 0;
  }
  for (size_t b = 0; b < bounds.size(); ++b) {
    if (!held[b]) continue;
    const size_t j = bounds[b].index;
    if (bounds[b].above_previous) {
      sizes[j] = sizes[j - 1];
      information.AddOuter(kTieStiffness * sizes[j], {{j - 1, -1}, {j, 1}});
    } else {
      information(j, j) = kRigid;
    }
  }
  return information;
}

std::vector<bool> HeldBounds(const Vector& gradient, const Vector& parameters,
                             const std::vector<Bound>& bounds) {
  std::vector<bool> held(bounds.size());
  for (size_t b = 0; b < bounds.size(); ++b) {
    held[b] = parameters[bounds[b].index] <= Floor(bounds[b], parameters);
  }
  // Letting go of a tie lifts all of the run from there on.
  double pull = 0;
  double strongest = kLeastPull;
  size_t best = bounds.size();
  for (size_t b = bounds.size(); b-- > 0;) {
    if (!held[b]) continue;
    pull += gradient[bounds[b].index];
    if (pull > strongest) {
      strongest = pull;
      best = b;
    }
    if (b > 0 && held[b - 1] && bounds[b].above_previous &&
        bounds[b - 1].index + 1 == bounds[b].index) {
      continue;
    }
    if (best < bounds.size()) held[best] = false;
    pull = 0;
    strongest = kLeastPull;
    best = bounds.size();
  }
  return held;
}

Vector Confined(Vector parameters, const std::vector<Bound>& bounds) {
  for (const Bound& bound : bounds) {
    const double least = Floor(bound, parameters);
    const double rounding = 1e-12 * (std::abs(least) + (bound.above_previous ? 1 : 0));
    if (parameters[bound.index] < least + rounding) parameters[bound.index] = least;
  }
  return parameters;
}

// Heads for the top of the quadratic model. At the first bound in the way, it holds that too and
// heads for the top of what is left. Along the free directions, going a share s of the way leaves
// 1 - s of the gradient.
std::optional<NewtonStep> StepWithinBounds(const BorderedMatrix& information, Vector gradient,
                                           const Vector& parameters,
                                           const std::vector<Bound>& bounds) {
  std::vector<bool> held = HeldBounds(gradient, parameters, bounds);
  Vector step(parameters.size());
  double gain = 0;
  for (;;) {
    auto factor = BorderedFactor::Of(Hold(information, gradient, bounds, held));
    if (!factor) return {};
    Vector leg = factor->Solve(gradient);
    double share = 1;
    size_t blocking = bounds.size();
    for (size_t b = 0; b < bounds.size(); ++b) {
      const size_t j = bounds[b].index;
      const bool tie = bounds[b].above_previous;
      if (held[b]) leg[j] = tie ? leg[j - 1] : 0;
      const double closing = (tie ? leg[j - 1] : 0) - leg[j];
      const double room =
          parameters[j] - Floor(bounds[b], parameters) + step[j] - (tie ? step[j - 1] : 0);
      if (closing > 0 && room < share * closing) {
        share = std::max(room / closing, 0.0);
        blocking = b;
      }
    }
    gain += Dot(leg, gradient) * share * (1 - share / 2);
    step = Moved(std::move(step), share, leg);
    if (blocking == bounds.size()) return NewtonStep{std::move(step), gain, std::move(*factor)};
    held[blocking] = true;
    const Bound& bound = bounds[blocking];
    if (!bound.above_previous) step[bound.index] = bound.least - parameters[bound.index];
    for (double& slope : gradient) slope *= 1 - share;
  }
}

}  // namespace ogive
