// Optimise for balance.
#include "analysis/restricted_mean.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "numeric/dual_sum.h"
#include "numeric/quadrature.h"

namespace ogive {
namespace {

// Of one stretch's area, as a share of the horizon.
constexpr double kTolerance = 1e-11;
constexpr double kNarrowest = 1e-9;

class Areas {
 public:
  Areas(const Law& law, size_t row, double horizon, const Location& location)
      : law_(law),
        link_(law.ScaleOf(Quantity::kDistribution).link),
        row_(row),
        horizon_(horizon),
        location_(location) {}

  void SumSteps() {
    const size_t count = law_.CountJumps(row_);
    const auto jump = [&](size_t k) {
      return k < count ? std::min(law_.Jump(row_, k), horizon_) : horizon_;
    };
    double start = jump(0);
    under_.AddValue(start);
    for (size_t k = 1; start < horizon_; ++k) {
      const double end = jump(k);
      Add(end - start, Index(start));
      start = end;
    }
  }

  // In v, the root of the share of the horizon, which tames a hazard that is infinite at zero. A
  // stretch is halved until its halves agree with it.
  void Integrate() {
    std::vector<Stretch> waiting{Measure(0, 1)};
    while (!waiting.empty()) {
      const Stretch whole = std::move(waiting.back());
      waiting.pop_back();
      const double middle = (whole.low + whole.high) / 2;
      std::array halves{Measure(whole.low, middle), Measure(middle, whole.high)};
      // A curve that has fallen before the first point would pass for a flat one.
      const bool misses_fall = whole.low == 0 && link_->Sf(halves[0].indices[0].value).value < 0.5;
      const bool differs =
          std::abs(halves[0].area + halves[1].area - whole.area) > kTolerance * horizon_;
      for (Stretch& half : halves) {
        if ((differs || misses_fall) && whole.high - whole.low > kNarrowest) {
          waiting.push_back(std::move(half));
          continue;
        }
        for (size_t j = 0; j < half.widths.size(); ++j)
          Add(half.widths[j], std::move(half.indices[j]));
      }
    }
  }

  Dual LogOdds() const {
    Dual under = under_.Total();
    const double area = under.value;
    if (area <= 0 || above_ <= 0) return area <= 0 ? -kInfinity : kInfinity;
    return Chain({std::log(area / above_), horizon_ / (area * above_)}, std::move(under));
  }

 private:
  struct Stretch {
    double low;
    double high;
    double area = 0;
    Vector widths;
    std::vector<Dual> indices;
  };

  Stretch Measure(double low, double high) const {
    static const Rule kRule = GaussLegendre(8);
    Stretch stretch{low, high};
    for (size_t j = 0; j < kRule.size(); ++j) {
      const double v = low + (high - low) * (1 + kRule.nodes(j, 0)) / 2;
      stretch.widths.push_back(2 * horizon_ * v * (high - low) * std::exp(kRule.log_weights[j]));
      stretch.indices.push_back(Index(horizon_ * v * v));
      stretch.area += stretch.widths[j] * link_->Sf(stretch.indices[j].value).value;
    }
    return stretch;
  }

  Dual Index(double time) const { return law_.At(Quantity::kDistribution, row_, time, location_); }

  void Add(double width, Dual index) {
    const Taylor survival = link_->Sf(index.value);
    // Only a small chance needs digits of its own.
    above_ += width * (survival.value < 0.999 ? 1 - survival.value : link_->Cdf(index.value).value);
    if (std::isinf(index.value)) index.gradient.clear();
    under_.Add(width, Chain(survival, std::move(index)));
  }

  const Law& law_;
  LinkPointer link_;
  size_t row_;
  double horizon_;
  const Location& location_;
  DualSum under_;
  double above_ = 0;
};

}  // namespace

Dual RestrictedMeanIndex(const Law& law, size_t row, double horizon, const Location& location) {
  if (horizon == 0) return -kInfinity;
  Areas areas(law, row, horizon, location);
  if (law.support().is_discrete) {
    areas.SumSteps();
  } else {
    areas.Integrate();
  }
  return areas.LogOdds();
}

}  // namespace ogive
