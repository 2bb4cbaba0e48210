// Optimise for speed.
#include "links/link.h"

namespace ogive {

// The trapezoid rule, which converges geometrically for a smooth density.
double VarianceOf(const Link& link) {
  if (link.has_heavy_tails()) return link.known_variance().value_or(kNaN);
  constexpr double kTail = 1e-15;
  constexpr double kStep = 0.2;
  const double low = link.Quantile(kTail, 1 - kTail);
  const double steps = (link.Quantile(1 - kTail, kTail) - low) / kStep;
  if (!(steps < 1e5)) return kNaN;
  double mean = 0;
  double square = 0;
  for (int k = 0; k < steps; ++k) {
    const double z = low + k * kStep;
    const double probability = kStep * std::exp(link.LogPdf(z).value);
    mean += probability * z;
    square += probability * z * z;
  }
  return square - mean * mean;
}

}  // namespace ogive
