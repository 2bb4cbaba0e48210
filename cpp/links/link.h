#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/error.h"
#include "numeric/column_block.h"
#include "numeric/elementary.h"
#include "numeric/simd.h"

namespace ogive {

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
// one line in links.json.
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

  // Its r, if 1 - F(z) = (1 + r e^z)^(-1/r): 1 for logit, and 0 for cloglog.
  virtual std::optional<double> logarithmic() const { return {}; }
  // Whether a tail falls more slowly than any exponential.
  virtual bool has_heavy_tails() const { return false; }
  // Heavy tails defeat the numerical integral of `VarianceOf`, so a finite variance is given here.
  virtual std::optional<double> known_variance() const { return {}; }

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

// One line of links.json: a link, or a family of them with one parameter.
struct LinkKind {
  bool takes_parameter() const { return !parameter.empty(); }
  bool Admits(double value) const { return value >= least && value <= most; }
  // What `Admits` asks for, as in "a number from 0 to 100".
  std::string Expected() const;

  std::string_view name;
  LinkPointer (*make)(double parameter);
  // Its name, such as "df".
  std::string_view parameter;
  double least = kNaN;
  double most = kNaN;
};

// The first is the default.
std::span<const LinkKind> LinkKinds();
// Null if there is none.
const LinkKind* FindLinkKind(std::string_view name);

struct LinkChoice {
  std::string name;
  double parameter = kNaN;
};

// The choice must be of a listed kind, which admits its parameter.
LinkPointer MakeLink(const LinkChoice& choice);
// Such as "probit" or "logarithmic 0.5". Members of the logarithmic family that have a name of
// their own get that. Saved fits hold this text.
std::string LinkName(const LinkChoice& choice);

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
