// Optimise for speed.
#include <numbers>

#include "links/link.h"
#include "numeric/distributions.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

constexpr double kLogSqrtTwoPi = 0.91893853320467274178;

double UpperTail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

// The standard normal distribution.
class Probit final : public Link {
 public:
  Taylor LogCdf(double z) const override { return Mirrored(LogSf(-z)); }

  Taylor LogSf(double z) const override {
    const double log_density = LogPdf(z).value;
    if (z < 10) {
      const double log_tail = z < 0 ? std::log1p(-UpperTail(-z)) : std::log(UpperTail(z));
      return LogTail(log_tail, -std::exp(log_density - log_tail), -z);
    }
    // Laplace's continued fraction gives the hazard f / (1 - F) as z + excess, with no underflow.
    double excess = 0;
    for (int k = 20; k > 0; --k) excess = k / (z + excess);
    const double hazard = z + excess;
    return {log_density - std::log(hazard), -hazard, -hazard * excess};
  }

  Taylor LogPdf(double z) const override { return {-z * z / 2 - kLogSqrtTwoPi, -z, -1}; }

  double Quantile(double below, double above) const override {
    return below < above ? NormalQuantile(below) : -NormalQuantile(above);
  }

  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const override {
    using simd::Pair;
    for (size_t i = 0; i < rows; i += 2) {
      const Pair x = simd::Load(z + i);
      const Pair small{UpperTail(std::abs(z[i])), UpperTail(std::abs(z[i + 1]))};
      const simd::Mask negative = x < Pair{};
      out.Store(i, simd::Select(negative, small, 1.0 - small),
                simd::Select(negative, 1.0 - small, small), simd::Exp(-0.5 * x * x - kLogSqrtTwoPi),
                -x);
    }
  }
};

}  // namespace

LinkPointer ProbitLink() { return std::make_shared<Probit>(); }

}  // namespace ogive
