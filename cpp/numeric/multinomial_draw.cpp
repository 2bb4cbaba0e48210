// Optimise for balance.
#include "numeric/multinomial_draw.h"

#include <cmath>

namespace ogive {
namespace {

// By inversion, visiting the counts outwards from the mode, or from zero where that is near.
double DrawBinomial(double trials, double chance, Random& random) {
  if (chance >= 1 || trials == 0) return trials;
  const double odds = chance / (1 - chance);
  const double first = trials * chance < 10 ? 0 : std::floor((trials + 1) * chance);
  double log_mass = (trials - first) * std::log1p(-chance);
  if (first > 0) {
    log_mass += first * std::log(chance) + std::lgamma(trials + 1) - std::lgamma(first + 1) -
                std::lgamma(trials - first + 1);
  }
  double above = std::exp(log_mass);
  double below = above;
  double left = random.Uniform() - above;
  for (double high = first, low = first; left > 0 && above + below > 1e-18;) {
    above *= odds * (trials - high) / (high + 1);
    high += 1;
    if ((left -= above) <= 0) return high;
    below = low > 0 ? below * low / (odds * (trials - low + 1)) : 0;
    low -= 1;
    if ((left -= below) <= 0) return low;
  }
  return first;
}

}  // namespace

Vector DrawCounts(const Vector& sizes, double draws, Random& random) {
  Vector counts;
  counts.reserve(sizes.size());
  double remaining = Sum(sizes);
  for (const double size : sizes) {
    counts.push_back(size > 0 ? DrawBinomial(draws, size / remaining, random) : 0);
    draws -= counts.back();
    remaining -= size;
  }
  return counts;
}

}  // namespace ogive
