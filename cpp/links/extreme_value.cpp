// Optimise for speed.
#include "links/link.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// cloglog has F(z) = 1 - exp(-e^z). loglog is its mirror image, F(z) = exp(-e^-z).
template <bool kMirror>
class ExtremeValue final : public Link {
 public:
  Taylor LogCdf(double z) const override { return kMirror ? Mirrored(Steep(-z)) : Gentle(z); }
  Taylor LogSf(double z) const override { return kMirror ? Mirrored(Gentle(-z)) : Steep(z); }
  Taylor LogPdf(double z) const override { return kMirror ? Mirrored(Density(-z)) : Density(z); }

  double Quantile(double below, double above) const override {
    return kMirror ? -LogHazard(above, below) : LogHazard(below, above);
  }

  std::optional<double> logarithmic() const override {
    return kMirror ? std::nullopt : std::optional(0.0);
  }

  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const override {
    using simd::Pair;
    // Two short loops, because one would be a single long chain of dependent operations.
    BlockArray hazards;
    for (size_t i = 0; i < rows; i += 2) {
      simd::Store(&hazards[i], simd::Exp(kMirror ? -simd::Load(z + i) : simd::Load(z + i)));
    }
    for (size_t i = 0; i < rows; i += 2) {
      const Pair hazard = simd::Load(&hazards[i]);
      const simd::ExpParts parts = simd::SplitExp(-hazard);
      const Pair steep = parts.Exp();
      const Pair gentle = -parts.Expm1();
      out.Store(i, kMirror ? steep : gentle, kMirror ? gentle : steep, hazard * steep,
                kMirror ? hazard - 1.0 : 1.0 - hazard);
    }
  }

 private:
  // log exp(-e^z)
  static Taylor Steep(double z) {
    const double hazard = std::exp(z);
    return {-hazard, -hazard, -hazard};
  }

  // log(1 - exp(-e^z))
  static Taylor Gentle(double z) {
    const double hazard = std::exp(z);
    if (z < -20) return {z - hazard / 2, 1 - hazard / 2, -hazard / 2};
    if (hazard > -kLogUnderflow) return {};
    const Taylor f = Log1mExpAt(-hazard);
    return LogTail(f.value, -f.slope * hazard, 1 - hazard);
  }

  static Taylor Density(double z) {
    const double hazard = std::exp(z);
    return {z - hazard, 1 - hazard, -hazard};
  }

  static double LogHazard(double failed, double surviving) {
    return std::log(failed < surviving ? -std::log1p(-failed) : -std::log(surviving));
  }
};

}  // namespace

LinkPointer CloglogLink() { return std::make_shared<ExtremeValue<false>>(); }
LinkPointer LoglogLink() { return std::make_shared<ExtremeValue<true>>(); }

}  // namespace ogive
