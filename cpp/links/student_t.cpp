// Optimise for speed.
#include <algorithm>
#include <numbers>

#include "links/link.h"

namespace ogive {
namespace {

constexpr double kNegligibleTerm = 1e-17;

// log(Gamma(a + 1/2) / (Gamma(a) sqrt(a))). A difference of two lgammas would cancel for large a.
double LogGammaRatio(double a) {
  if (a < 40) return LogGammaRatio(a + 1) + std::log(a * (a + 1) / ((a + 0.5) * (a + 0.5))) / 2;
  const double x = 1 / (a * a);
  return (-1.0 / 8 + x * (1.0 / 192 + x * (-1.0 / 640 + x * 17 / 14336))) / a;
}

// Student's t: cauchit at one degree of freedom, and probit in the limit. Its likelihood is not
// concave. Tails are found as multiples of the density, so that their logs never underflow.
class StudentT final : public Link {
 public:
  explicit StudentT(double df)
      : df_(df),
        root_df_(std::sqrt(df)),
        log_peak_(LogGammaRatio(df / 2) - std::log(2 * std::numbers::pi) / 2),
        centre_(std::sqrt(std::min(df / 2, 6.0))) {}

  Taylor LogCdf(double z) const override { return Mirrored(LogSf(-z)); }

  Taylor LogSf(double z) const override {
    const Taylor density = LogPdf(z);
    if (z > centre_) {
      const double ratio = TailOverDensity(z);
      return LogTail(density.value + std::log(ratio), -1 / ratio, density.slope);
    }
    const double height = std::exp(density.value);
    const double small = SmallerTail(std::abs(z), height);
    return z < 0 ? LogTail(std::log1p(-small), -height / (1 - small), density.slope)
                 : LogTail(std::log(small), -height / small, density.slope);
  }

  Taylor LogPdf(double z) const override {
    const double u = std::abs(z) / root_df_;
    // The square would overflow long before its log.
    const double log_base = u < 1e9 ? std::log1p(u * u) : 2 * std::log(u);
    const double kernel = 1 / (df_ + z * z);
    const double power = df_ + 1;
    return {log_peak_ - power / 2 * log_base, -power / (df_ / z + z),
            power * kernel * (1 - 2 * df_ * kernel)};
  }

  double Quantile(double below, double above) const override {
    return below < above ? -UpperQuantile(below) : UpperQuantile(above);
  }

  bool has_heavy_tails() const override { return true; }
  std::optional<double> known_variance() const override {
    return df_ > 2 ? std::optional(df_ / (df_ - 2)) : std::nullopt;
  }

  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const override {
    for (size_t i = 0; i < rows; ++i) {
      const Taylor density = LogPdf(z[i]);
      const double height = std::exp(density.value);
      const double small = SmallerTail(std::abs(z[i]), height);
      out.cdf[i] = z[i] < 0 ? small : 1 - small;
      out.sf[i] = z[i] < 0 ? 1 - small : small;
      out.pdf[i] = height;
      out.pdf_slope[i] = height * density.slope;
    }
  }

 private:
  // For z >= 0, given f(z). Near the centre, F(z) - 1/2 = z f(z) 2F1((df + 1) / 2, 1; 3/2; y).
  double SmallerTail(double z, double height) const {
    if (z > centre_) return height * TailOverDensity(z);
    const double y = z * z / (df_ + z * z);
    double sum = 1;
    double term = 1;
    for (int n = 1; term > kNegligibleTerm * sum; n += 2) {
      term *= y * (df_ + n) / (n + 2);
      sum += term;
    }
    return 0.5 - z * height * sum;
  }

  // (1 - F(z)) / f(z) = (z / df + 1 / z) 2F1(1/2, 1; df / 2 + 1; -df / z²), by Gauss's continued
  // fraction 1 / (1 + k1 / (1 + k2 / ...)). Every k is positive, whatever df, so nothing cancels.
  double TailOverDensity(double z) const {
    const double w = df_ / (z * z);
    double sum = 1;
    double term = 1;
    // The ratio of the denominators of successive convergents.
    double ratio = 1;
    for (int j = 1; std::abs(term) > kNegligibleTerm; ++j) {
      const double k = w * j * (df_ + j - 1) / ((df_ + 2 * j - 2) * (df_ + 2 * j));
      const double previous = ratio;
      ratio = 1 / (1 + k * previous);
      term *= -k * previous * ratio;
      sum += term;
    }
    return (z / df_ + 1 / z) * sum;
  }

  // With z = sqrt(df) sinh(x), x has a density proportional to cosh(x)^-df. The log of its tail is
  // concave, so Newton's method cannot fail. It starts where cosh(x)^-df = 2 * tail.
  double UpperQuantile(double tail) const {
    if (tail >= 0.5) return 0;
    if (tail <= 0) return kInfinity;
    const double log_cosh = -std::log(2 * tail) / df_;
    double x = log_cosh + std::log1p(std::sqrt(-std::expm1(-2 * log_cosh)));
    for (int iteration = 0; iteration < 50; ++iteration) {
      const Taylor at = LogSf(root_df_ * std::sinh(x));
      const double step = (std::log(tail) - at.value) / (at.slope * root_df_ * std::cosh(x));
      if (!std::isfinite(step)) break;
      x += step;
      if (std::abs(step) * root_df_ < 1e-10) break;
    }
    return root_df_ * std::sinh(x);
  }

  double df_;
  double root_df_;
  double log_peak_;
  // Up to here the series is quicker than the continued fraction, and loses at most two digits.
  double centre_;
};

}  // namespace

LinkPointer TLink(double df) { return std::make_shared<StudentT>(df); }

}  // namespace ogive
