// Profile-likelihood intervals: the values of a coefficient at which the best of all the other
// parameters leaves the log-likelihood near enough to its maximum.
#pragma once

#include "inference/restraint.h"

namespace ogive {

// The maxima that were found from the fit's and from scattered starts.
struct Landscape {
  using Test = std::function<bool(const Summit&)>;

  static Landscape Explore(const Surface& surface, const Summit& fitted, uint64_t seed,
                           Test is_spurious);
  // Keeps a maximum that is not yet known, and says whether it is the new top.
  bool Add(Summit summit);
  const Summit& top() const { return maxima.front(); }

  // Highest first, except that a spurious one never takes the top.
  std::vector<Summit> maxima;
  // Other places to climb from. Empty where the log-likelihood seems concave.
  std::vector<Vector> starts;
  // Log-likelihoods nearer than this are taken to be equal.
  double resolution = 0;
  Test is_spurious;
};

struct ProfilePoint {
  double value;
  double log_lik;
};

struct Profile {
  // Infinite where the log-likelihood never falls far enough, and NaN where the search failed.
  double low;
  double high;
  // In increasing order of value.
  std::vector<ProfilePoint> points;
  // The highest point that was met, which may be above every maximum in the landscape.
  Summit highest;
};

// The interval spans every known maximum that is high enough. `std_error` only sets the first step.
// At each limit, twice the fall in log-likelihood is `cutoff`.
Profile ProfileCoefficient(const Surface& surface, const Landscape& landscape, size_t coefficient,
                           double std_error, double cutoff);

}  // namespace ogive
