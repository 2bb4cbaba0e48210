// Optimise for speed.
#include "links/link.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// F(z) = 1 / (1 + e^-z).
class Logit final : public Link {
 public:
  Taylor LogCdf(double z) const override { return Mirrored(LogSf(-z)); }

  Taylor LogSf(double z) const override {
    const Taylor f = Log1pExpAt(z);
    return {-f.value, -f.slope, -f.curvature};
  }

  Taylor LogPdf(double z) const override {
    const Taylor f = Log1pExpAt(-std::abs(z));
    return {-std::abs(z) - 2 * f.value, -std::tanh(z / 2), -2 * f.curvature};
  }

  double Quantile(double below, double above) const override { return std::log(below / above); }

  std::optional<double> logarithmic() const override { return 1; }

  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const override {
    using simd::Pair;
    for (size_t i = 0; i < rows; i += 2) {
      const Pair x = simd::Load(z + i);
      const Pair odds = simd::Exp(-simd::Abs(x));
      const Pair large = 1.0 / (1.0 + odds);
      const Pair small = odds * large;
      const simd::Mask negative = x < Pair{};
      const Pair cdf = simd::Select(negative, small, large);
      const Pair sf = simd::Select(negative, large, small);
      out.Store(i, cdf, sf, small * large, sf - cdf);
    }
  }
};

}  // namespace

LinkPointer LogitLink() { return std::make_shared<Logit>(); }

}  // namespace ogive
