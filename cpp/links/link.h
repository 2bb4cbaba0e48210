#pragma once

#include <cmath>
#include <memory>
#include <string>

#include "core/value.h"
#include "numeric/column_block.h"
#include "numeric/elementary.h"
#include "numeric/simd.h"

namespace ogive {

class Options;

// F, 1 - F, f and f' at each row of a block. Each tail is computed directly, never by subtracting
// the other from one.
struct LinkBlock {
  BlockArray cdf;
  BlockArray sf;
  BlockArray pdf;
  BlockArray pdf_slope;

  void Store(size_t i, simd::Pair lower_tail, simd::Pair upper_tail, simd::Pair density,
             simd::Pair log_density_slope) {
    simd::Store(&cdf[i], lower_tail);
    simd::Store(&sf[i], upper_tail);
    simd::Store(&pdf[i], density);
    simd::Store(&pdf_slope[i], density * log_density_slope);
  }
};

// The distribution function F of a latent error. A new link is one file that implements this, and
// one line in registry.cpp.
class Link {
 public:
  virtual ~Link() = default;

  // On the log scale, so accurate however far into a tail the finite z lies.
  virtual Taylor LogCdf(double z) const = 0;
  virtual Taylor LogSf(double z) const = 0;
  virtual Taylor LogPdf(double z) const = 0;
  // The z with F(z) = below, where below + above = 1. Passing both keeps either tail accurate.
  virtual double Quantile(double below, double above) const = 0;

  // The fast path, for an even number of rows. Tails may underflow to zero; at an infinite z the
  // results may be anything.
  virtual void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const = 0;

  // F(z) and f(z), also at infinity.
  Taylor Cdf(double z) const {
    if (std::isinf(z)) return {z > 0 ? 1.0 : 0.0};
    return {std::exp(LogCdf(z).value), std::exp(LogPdf(z).value)};
  }
  // 1 - F(z) and -f(z), also at infinity.
  Taylor Sf(double z) const {
    if (std::isinf(z)) return {z > 0 ? 0.0 : 1.0};
    return {std::exp(LogSf(z).value), -std::exp(LogPdf(z).value)};
  }
};

using LinkPointer = std::shared_ptr<const Link>;

// The link with this name or { logarithmic: r }, which a saved fit holds as `spec.link`.
LinkPointer LoadLink(const Value& link);
// The link that the spec asks for, which it records.
LinkPointer ReadLink(Options& spec);
// `spec.link` as text. Members of the logarithmic family that have a name of their own get that.
std::string LinkName(const Value& link);

// NaN if the tails are too heavy for a variance.
double VarianceOf(const Link& link);

// The log of a tail probability T with its derivatives, from log T, T'/T and f'/f.
inline Taylor LogTail(double log_tail, double slope, double log_density_slope) {
  return {log_tail, slope, slope * (log_density_slope - slope)};
}

// log(F(upper) - F(lower)) for a `Jet` or `Dual`. Either bound may be infinite. The difference is
// taken between the smaller pair of tails, so it keeps its relative accuracy.
template <class Number>
Number LogInterval(const Link& link, const Number& lower, const Number& upper) {
  if (lower.value >= upper.value) return -kInfinity;
  if (std::isinf(lower.value) && std::isinf(upper.value)) return 0;
  if (std::isinf(lower.value)) return Chain(link.LogCdf(upper.value), upper);
  const Taylor above_lower = link.LogSf(lower.value);
  if (std::isinf(upper.value)) return Chain(above_lower, lower);
  const Taylor below_upper = link.LogCdf(upper.value);
  if (below_upper.value < above_lower.value) {
    return LogDiffExp(Chain(below_upper, upper), Chain(link.LogCdf(lower.value), lower));
  }
  return LogDiffExp(Chain(above_lower, lower), Chain(link.LogSf(upper.value), upper));
}

}  // namespace ogive
