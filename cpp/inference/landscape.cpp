#include <algorithm>

#include "inference/profile.h"
#include "numeric/random.h"
#include "solver/bounded_step.h"

namespace ogive {
namespace {

constexpr int kScatteredStarts = 6;

// Moves each dense parameter, and the band as a whole to keep its order. Says whether the
// log-likelihood is concave there. A start far below the first is drawn in: it would only be slow.
bool Scatter(const Likelihood& likelihood, const Vector& centre, double floor, Random& random,
             Vector& start) {
  Derivatives derivatives(likelihood.Shape());
  Vector direction(centre.size(), 1.5 * random.Normal());
  for (size_t j = derivatives.information.band.size(); j < centre.size(); ++j) {
    direction[j] = 1.5 * random.Normal();
  }
  for (int halving = 0; halving < 20; ++halving) {
    start = Confined(Moved(centre, std::ldexp(1.0, -halving), direction), likelihood.Bounds());
    if (likelihood.Evaluate(start, &derivatives) > floor) {
      return BorderedFactor::Of(std::move(derivatives.information)).has_value();
    }
  }
  start = centre;
  return true;
}

}  // namespace

Landscape Landscape::Explore(const Surface& surface, const Summit& fitted, uint64_t seed,
                             Test is_spurious) {
  const Likelihood& likelihood = surface.likelihood;
  Landscape landscape{.maxima = {fitted},
                      .resolution = 1e-4 + 10 * likelihood.noise(),
                      .is_spurious = std::move(is_spurious)};
  const Vector centre = likelihood.Start();
  const double floor = likelihood.Evaluate(centre, nullptr) - 2 * likelihood.total_weight();
  Random random(seed);
  bool concave = landscape.top().status == Solution::Status::kConverged;
  std::vector<Vector> scattered(kScatteredStarts);
  for (Vector& start : scattered) concave &= Scatter(likelihood, centre, floor, random, start);
  for (const Vector& start : scattered) landscape.Add(Climb(surface, {}, start));

  if (!concave || landscape.maxima.size() > 1) landscape.starts = {centre};
  if (landscape.maxima.size() > 1) {
    landscape.starts.insert(landscape.starts.end(), scattered.begin(), scattered.end());
  }
  return landscape;
}

bool Landscape::Add(Summit summit) {
  const auto same = [&](const Summit& known) {
    return std::abs(known.log_lik - summit.log_lik) < resolution;
  };
  if (!summit.reached() || std::any_of(maxima.begin(), maxima.end(), same)) return false;
  const auto first = maxima.begin() + (is_spurious(summit) ? 1 : 0);
  const auto lower = std::find_if(
      first, maxima.end(), [&](const Summit& known) { return known.log_lik < summit.log_lik; });
  const bool is_top = lower == maxima.begin();
  maxima.insert(lower, std::move(summit));
  return is_top;
}

}  // namespace ogive
