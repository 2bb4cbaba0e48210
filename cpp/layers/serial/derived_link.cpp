#include "layers/serial/derived_link.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/quadrature.h"

namespace ogive {
namespace {

class DerivedLink : public Link {
 public:
  void EvaluateBlock(const double* z, size_t rows, LinkBlock& out) const final {
    for (size_t i = 0; i < rows; ++i) {
      const Taylor below = Cdf(z[i]);
      out.cdf[i] = below.value;
      out.sf[i] = Sf(z[i]).value;
      out.pdf[i] = below.slope;
      out.pdf_slope[i] = below.slope * LogPdf(z[i]).slope;
    }
  }
};

class Scaled final : public DerivedLink {
 public:
  Scaled(LinkPointer base, double scale, double shift)
      : base_(std::move(base)), inverse_(1 / scale), log_scale_(std::log(scale)), shift_(shift) {}

  Taylor LogCdf(double z) const override { return Stretched(base_->LogCdf(Standard(z)), 0); }
  Taylor LogSf(double z) const override { return Stretched(base_->LogSf(Standard(z)), 0); }
  Taylor LogPdf(double z) const override {
    return Stretched(base_->LogPdf(Standard(z)), log_scale_);
  }
  double Quantile(double below, double above) const override {
    return shift_ + base_->Quantile(below, above) / inverse_;
  }

 private:
  double Standard(double z) const { return (z - shift_) * inverse_; }
  Taylor Stretched(const Taylor& f, double drop) const {
    return {f.value - drop, f.slope * inverse_, f.curvature * inverse_ * inverse_};
  }

  LinkPointer base_;
  double inverse_;
  double log_scale_;
  double shift_;
};

// Each cell's polynomial passes through this many values, half on either side.
constexpr int kPoints = 8;
constexpr int kHalf = kPoints / 2;
using Polynomial = std::array<double, kPoints>;

// Through values at -3, -2, ..., 4: Newton's divided differences, multiplied out.
Polynomial Interpolate(const double* values) {
  Polynomial p;
  std::copy_n(values, kPoints, p.begin());
  for (int level = 1; level < kPoints; ++level) {
    for (int i = kPoints - 1; i >= level; --i) p[i] = (p[i] - p[i - 1]) / level;
  }
  for (int level = kPoints - 2; level >= 0; --level) {
    const int node = level + 1 - kHalf;
    for (int i = level; i < kPoints - 1; ++i) p[i] -= node * p[i + 1];
  }
  return p;
}

// At `from`, `from + step` and so on, until enough values are negligible to fill a last cell.
Vector WalkOut(const std::function<double(double)>& log_density, double from, double step) {
  Vector values;
  for (int negligible = 0; negligible < kHalf;) {
    values.push_back(log_density(from + step * static_cast<double>(values.size())));
    if (!(values.back() > kNegligibleLogDensity)) ++negligible;
  }
  return values;
}

class Tabulated final : public DerivedLink {
 public:
  Tabulated(const std::function<double(double)>& log_density, double step)
      : step_(step), inverse_(1 / step) {
    Vector values = WalkOut(log_density, -step, -step);
    low_ = -step * static_cast<double>(values.size() + 1 - kHalf);
    std::reverse(values.begin(), values.end());
    const Vector right = WalkOut(log_density, 0, step);
    values.insert(values.end(), right.begin(), right.end());
    for (size_t i = 0; i + kPoints <= values.size(); ++i) cells_.push_back(Interpolate(&values[i]));
    high_ = Edge(cells_.size());
    Accumulate();
  }

  Taylor LogPdf(double z) const override {
    const double inside = std::clamp(z, low_, high_);
    const size_t cell = CellOf(inside);
    const double t = (inside - Edge(cell)) * inverse_;
    double value = 0;
    double slope = 0;
    for (int i = kPoints; i-- > 0;) {
      slope = slope * t + value;
      value = value * t + cells_[cell][i];
    }
    return {value + slope * inverse_ * (z - inside), slope * inverse_};
  }

  Taylor LogCdf(double z) const override { return Tail(z, LogBelow(z), 1); }
  Taylor LogSf(double z) const override { return Tail(z, LogAbove(z), -1); }

  double Quantile(double below, double above) const override {
    double low = 2 * low_;
    double high = 2 * high_;
    for (int halving = 0; halving < 56; ++halving) {
      const double z = (low + high) / 2;
      const bool is_past =
          below < above ? LogBelow(z) > std::log(below) : LogAbove(z) < std::log(above);
      (is_past ? high : low) = z;
    }
    return low;
  }

 private:
  double Edge(size_t cell) const { return low_ + step_ * static_cast<double>(cell); }
  size_t CellOf(double z) const {
    const double place = (z - low_) * inverse_;
    return place > 0 ? std::min(static_cast<size_t>(place), cells_.size() - 1) : 0;
  }

  // Within one cell.
  double Mass(double from, double to) const {
    static const Rule kRule = GaussLegendre(5);
    double mean = 0;
    for (size_t k = 0; k < kRule.size(); ++k) {
      const double z = from + (to - from) * (1 + kRule.nodes(k, 0)) / 2;
      mean += std::exp(kRule.log_weights[k] + LogPdf(z).value);
    }
    return mean * (to - from);
  }

  // Outwards from a point at or past either end.
  double LogMassBeyond(double z) const {
    const Taylor density = LogPdf(z);
    return density.value - std::log(std::abs(density.slope));
  }

  void Accumulate() {
    const size_t count = cells_.size();
    below_.assign(count + 1, std::exp(LogMassBeyond(low_)));
    above_.assign(count + 1, std::exp(LogMassBeyond(high_)));
    for (size_t i = 0; i < count; ++i) {
      above_[i] = Mass(Edge(i), Edge(i + 1));
      below_[i + 1] = below_[i] + above_[i];
    }
    for (size_t i = count; i-- > 0;) above_[i] += above_[i + 1];
    total_ = below_[0] + above_[0];
  }

  double LogBelow(double z) const {
    if (z <= low_) return LogMassBeyond(z);
    if (z >= high_) return -std::exp(LogMassBeyond(z));
    const size_t cell = CellOf(z);
    return std::log((below_[cell] + Mass(Edge(cell), z)) / total_);
  }

  double LogAbove(double z) const {
    if (z >= high_) return LogMassBeyond(z);
    if (z <= low_) return -std::exp(LogMassBeyond(z));
    const size_t cell = CellOf(z);
    return std::log((above_[cell + 1] + Mass(z, Edge(cell + 1))) / total_);
  }

  Taylor Tail(double z, double log_tail, double sign) const {
    const Taylor density = LogPdf(z);
    return LogTail(log_tail, sign * std::exp(density.value - log_tail), density.slope);
  }

  double step_;
  double inverse_;
  double low_;
  double high_;
  std::vector<Polynomial> cells_;
  // The mass on either side of each edge, and in all.
  Vector below_;
  Vector above_;
  double total_ = 1;
};

}  // namespace

LinkPointer ScaledLink(LinkPointer base, double scale, double shift) {
  return std::make_shared<Scaled>(std::move(base), scale, shift);
}

LinkPointer TabulatedLink(const std::function<double(double)>& log_density, double step) {
  return std::make_shared<Tabulated>(log_density, step);
}

}  // namespace ogive
