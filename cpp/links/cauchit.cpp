// Optimise for speed.
#include <numbers>

#include "links/link.h"

namespace ogive {
namespace {

using std::numbers::pi;

// 1/2 - atan(z) / pi, in a form that does not cancel for large z.
double UpperTail(double z) { return std::atan2(1, z) / pi; }

// The standard Cauchy distribution. Its likelihood is not concave.
class Cauchit final : public Link {
 public:
  Taylor LogCdf(double z) const override { return Mirrored(LogSf(-z)); }

  Taylor LogSf(double z) const override {
    const double log_tail = z < 0 ? std::log1p(-UpperTail(-z)) : std::log(UpperTail(z));
    const Taylor density = LogPdf(z);
    return LogTail(log_tail, -std::exp(density.value - log_tail), density.slope);
  }

  Taylor LogPdf(double z) const override {
    const double length = std::hypot(1, z);
    const double kernel = 1 / length / length;
    return {-std::log(pi) - 2 * std::log(length), -2 * z * kernel, 2 * kernel * (1 - 2 * kernel)};
  }

  double Quantile(double below, double above) const override {
    return below < above ? -1 / std::tan(pi * below) : 1 / std::tan(pi * above);
  }

  bool has_heavy_tails() const override { return true; }

  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const override {
    using simd::Pair;
    for (size_t i = 0; i < rows; i += 2) {
      const Pair x = simd::Load(z + i);
      const Pair small{UpperTail(std::abs(z[i])), UpperTail(std::abs(z[i + 1]))};
      const simd::Mask negative = x < Pair{};
      const Pair kernel = 1.0 / (1.0 + x * x);
      out.Store(i, simd::Select(negative, small, 1.0 - small),
                simd::Select(negative, 1.0 - small, small), kernel / pi, -2.0 * x * kernel);
    }
  }
};

}  // namespace

LinkPointer CauchitLink() { return std::make_shared<Cauchit>(); }

}  // namespace ogive
