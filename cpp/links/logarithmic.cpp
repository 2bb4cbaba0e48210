// Optimise for speed.
#include "links/link.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// 1 - F(z) = (1 + r e^z)^(-1/r) for r > 0: logit at r = 1, and cloglog as r falls to 0.
class Logarithmic final : public Link {
 public:
  explicit Logarithmic(double r) : r_(r), log_r_(std::log(r)) {}

  Taylor LogCdf(double z) const override {
    const double correction = (1 + r_) * std::exp(z) / 2;
    if (correction < 1e-9) return {z - correction, 1 - correction, -correction};
    const double log_tail = Log1mExpAt(LogSf(z).value).value;
    const Taylor density = LogPdf(z);
    return LogTail(log_tail, std::exp(density.value - log_tail), density.slope);
  }

  Taylor LogSf(double z) const override {
    const Taylor f = Log1pExpAt(z + log_r_);
    return {-f.value / r_, -f.slope / r_, -f.curvature / r_};
  }

  Taylor LogPdf(double z) const override {
    const Taylor tail = LogSf(z);
    return {z + (1 + r_) * tail.value, 1 + (1 + r_) * tail.slope, (1 + r_) * tail.curvature};
  }

  double Quantile(double below, double above) const override {
    const double power = -r_ * (below < above ? std::log1p(-below) : std::log(above));
    return power + Log1mExpAt(-power).value - log_r_;
  }

  std::optional<double> logarithmic() const override { return r_; }

  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const override {
    using simd::Pair;
    for (size_t i = 0; i < rows; i += 2) {
      const Pair x = simd::Load(z + i) + log_r_;
      const Pair small = simd::Exp(-simd::Abs(x));
      const Pair sum = 1.0 + small;
      // log1p(small): the second term puts back what rounding the sum lost.
      const Pair excess = simd::Log(sum) + (small - (sum - 1.0)) / sum;
      const simd::ExpParts survival = simd::SplitExp((simd::Max(x, Pair{}) + excess) / -r_);
      const Pair hazard = simd::Select(x < Pair{}, small, simd::Splat(1)) / (sum * r_);
      out.Store(i, -survival.Expm1(), survival.Exp(), hazard * survival.Exp(),
                1.0 - (1 + r_) * hazard);
    }
  }

 private:
  double r_;
  double log_r_;
};

}  // namespace

LinkPointer LogarithmicLink(double r) {
  // The formulas divide by r, and no data could tell a smaller one from zero.
  if (r < 1e-12) return MakeLink({"cloglog"});
  return r == 1 ? MakeLink({"logit"}) : std::make_shared<Logarithmic>(r);
}

}  // namespace ogive
