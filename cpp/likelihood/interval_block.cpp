// Optimise for speed.
#include "likelihood/interval_block.h"

#include <algorithm>
#include <numbers>

#include "numeric/jet.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;
using simd::Store;

// A smaller probability has lost digits to underflow, so its row is redone on the log scale.
constexpr double kSmallestProbability = 1e-280;

// Censored times often leave most upper bounds open. The link is then evaluated at the others only,
// and `out` keeps stale values in the open rows.
[[gnu::noinline]] void EvaluateUppers(const Link& link, size_t rows, const BlockArray& upper,
                                      LinkBlock& out) {
  constexpr int kGlance = 16;
  if (rows < kBlockRows || std::count(&upper[0], &upper[kGlance], kInfinity) < kGlance / 2) {
    link.EvaluateBlock(upper.data(), rows, out);
    return;
  }
  BlockArray closed{};
  std::array<uint16_t, kBlockRows> places;
  size_t count = 0;
  for (size_t i = 0; i < rows; ++i) {
    closed[count] = upper[i];
    places[count] = static_cast<uint16_t>(i);
    count += static_cast<size_t>(upper[i] != kInfinity);
  }
  link.EvaluateBlock(closed.data(), count + count % 2, out);
  // Backwards, since each value moves to a later place.
  while (count-- > 0) {
    for (BlockArray* values : {&out.cdf, &out.sf, &out.pdf, &out.pdf_slope}) {
      (*values)[places[count]] = (*values)[count];
    }
  }
}

bool AreAllOne(const BlockArray& weights, size_t rows) {
  Pair distance{};
  for (size_t i = 0; i + 1 < rows; i += 2) distance += simd::Abs(Load(&weights[i]) - 1.0);
  return simd::Total(distance) == 0 && weights[rows - 1] == 1;
}

}  // namespace

// Returns the number of rows with any padding.
size_t IntervalBlock::EvaluateLink(const Link& link, size_t rows) {
  const size_t padded = rows + rows % 2;
  if (padded > rows) {
    lower[rows] = -kInfinity;
    upper[rows] = kInfinity;
    weights[rows] = 0;
  }
  link.EvaluateBlock(lower.data(), padded, at_lower_);
  EvaluateUppers(link, padded, upper, at_upper_);
  return padded;
}

// The difference is taken within whichever tail is smaller.
[[gnu::always_inline]] inline Pair IntervalBlock::ProbabilityAt(size_t i) const {
  const simd::Mask has_lower = Load(&lower[i]) != simd::Splat(-kInfinity);
  const simd::Mask has_upper = Load(&upper[i]) != simd::Splat(kInfinity);
  const Pair below_upper = simd::Select(has_upper, Load(&at_upper_.cdf[i]), simd::Splat(1));
  const Pair above_lower = simd::Select(has_lower, Load(&at_lower_.sf[i]), simd::Splat(1));
  return simd::Select(below_upper < above_lower,
                      below_upper - simd::Keep(has_lower, Load(&at_lower_.cdf[i])),
                      above_lower - simd::Keep(has_upper, Load(&at_upper_.sf[i])));
}

void IntervalBlock::EvaluateLogs(const Link& link, size_t rows) {
  const size_t padded = EvaluateLink(link, rows);
  Pair least = simd::Splat(1);
  for (size_t i = 0; i < padded; i += 2) {
    const Pair p = ProbabilityAt(i);
    Store(&probability_[i], p);
    least = simd::Min(least, simd::Keep(p > Pair{}, p));
  }
  ComputeLogs(padded);
  if (std::min(least[0], least[1]) < kSmallestProbability) RedoUnderflowedRows(link, 1, rows);
}

double IntervalBlock::Evaluate(const Link& link, double sign, size_t rows, Logs logs) {
  const size_t padded = EvaluateLink(link, rows);
  const bool underflowed = ComputeTerms(sign, padded);
  if (logs == Logs::kSumOnly && !underflowed && AreAllOne(weights, rows)) {
    return LogOfProduct(padded);
  }
  const double log_lik = ComputeLogs(padded);
  return underflowed ? log_lik + RedoUnderflowedRows(link, sign, rows) : log_lik;
}

// With p = F(u) - F(l), a = f(u) / p and b = f(l) / p, the gradient of log p is (-b, a), and
// minus its Hessian has b² + f'(l) / p and a² - f'(u) / p on the diagonal and -ab off it. Returns
// whether some probability is too small to trust.
[[gnu::noinline]] bool IntervalBlock::ComputeTerms(double sign, size_t rows) {
  const Pair one = simd::Splat(1);
  Pair least = one;
  for (size_t i = 0; i < rows; i += 2) {
    const simd::Mask has_lower = Load(&lower[i]) != simd::Splat(-kInfinity);
    const simd::Mask has_upper = Load(&upper[i]) != simd::Splat(kInfinity);
    const Pair p = ProbabilityAt(i);
    Store(&probability_[i], p);
    least = simd::Min(least, simd::Keep(p > Pair{}, p));

    const Pair reciprocal = one / p;
    const Pair a = simd::Keep(has_upper, Load(&at_upper_.pdf[i])) * reciprocal;
    const Pair b = simd::Keep(has_lower, Load(&at_lower_.pdf[i])) * reciprocal;
    const Pair a_slope = simd::Keep(has_upper, Load(&at_upper_.pdf_slope[i])) * reciprocal;
    const Pair b_slope = simd::Keep(has_lower, Load(&at_lower_.pdf_slope[i])) * reciprocal;
    const Pair weight = Load(&weights[i]);
    const Pair signed_weight = sign * weight;
    // Taking a - b first matters when thresholds are close, and a and b huge.
    const Pair gap = a - b;
    Store(&lower_terms.gradient[i], -(weight * b));
    Store(&lower_terms.information[i], weight * (b * b + b_slope));
    Store(&lower_terms.with_eta[i], signed_weight * (b_slope - b * gap));
    Store(&upper_terms.gradient[i], weight * a);
    Store(&upper_terms.information[i], weight * (a * a - a_slope));
    Store(&upper_terms.with_eta[i], signed_weight * (a * gap - a_slope));
    Store(&between_bounds[i], -(weight * a * b));
    Store(&eta_gradient[i], signed_weight * gap);
    Store(&eta_information[i], weight * (gap * gap - (a_slope - b_slope)));
  }
  return std::min(least[0], least[1]) < kSmallestProbability;
}

// Leaves out the rows that underflowed.
[[gnu::noinline]] double IntervalBlock::ComputeLogs(size_t rows) {
  Pair sum{};
  for (size_t i = 0; i < rows; i += 2) {
    const Pair p = Load(&probability_[i]);
    const Pair term =
        simd::Keep(p >= simd::Splat(kSmallestProbability), Load(&weights[i]) * simd::Log(p));
    Store(&log_probability[i], term);
    sum += term;
  }
  return simd::Total(sum);
}

// One log serves the whole block. The product's powers of two are counted apart, so that it cannot
// underflow.
[[gnu::noinline]] double IntervalBlock::LogOfProduct(size_t rows) const {
  constexpr uint64_t kBias = 1023;
  const simd::Bits fraction = simd::kMath.fraction_bits;
  const Pair one = simd::kMath.one;
  Pair product = one;
  simd::Bits halvings{};
  for (size_t i = 0; i < rows; i += 2) {
    const simd::Bits bits = simd::ToBits(product * Load(&probability_[i]));
    halvings += kBias - (bits >> 52);
    product = simd::FromBits((bits & fraction) | simd::ToBits(one));
  }
  const auto count = static_cast<int64_t>(halvings[0] + halvings[1]);
  return simd::Total(simd::Log(product)) - static_cast<double>(count) * std::numbers::ln2;
}

double IntervalBlock::RedoUnderflowedRows(const Link& link, double sign, size_t rows) {
  double log_lik = 0;
  for (size_t i = 0; i < rows; ++i) {
    if (probability_[i] >= kSmallestProbability) continue;
    const std::array bounds{lower[i], upper[i]};
    const Jet<2> row = weights[i] * LogInterval(link, Jet<2>::Input(bounds.data(), 0),
                                                Jet<2>::Input(bounds.data(), 1));
    const auto [in_lower, mixed, in_upper] = row.hessian;
    log_lik += log_probability[i] = row.value;
    lower_terms.gradient[i] = row.gradient[0];
    lower_terms.information[i] = -in_lower;
    lower_terms.with_eta[i] = -sign * (in_lower + mixed);
    upper_terms.gradient[i] = row.gradient[1];
    upper_terms.information[i] = -in_upper;
    upper_terms.with_eta[i] = -sign * (in_upper + mixed);
    between_bounds[i] = -mixed;
    eta_gradient[i] = sign * (row.gradient[0] + row.gradient[1]);
    eta_information[i] = -(in_lower + 2 * mixed + in_upper);
  }
  return log_lik;
}

}  // namespace ogive
