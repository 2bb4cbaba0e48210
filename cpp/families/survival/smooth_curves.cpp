#include <algorithm>

#include "families/curves.h"
#include "families/survival/log_time_baseline.h"
#include "families/survival/spline_baseline.h"
#include "families/survival/survival.h"

namespace ogive {
namespace {

// Times are sought between e^-this and e^this, by this many halvings.
constexpr double kLogTimeReach = 700;
constexpr int kHalvings = 62;

class SmoothCurves final : public Curves {
 public:
  explicit SmoothCurves(LawInput& input)
      : Curves(input, input.link), parameters_(input.parameters()) {
    const Value& saved = input.fit.state["smooth"];
    if (input.fit.spec.baseline == "spline") {
      baseline_ = std::make_unique<SplineBaseline>(saved, timeline().strata.size());
    } else {
      baseline_ = std::make_unique<LogTimeBaseline>(saved, timeline().strata.size());
    }
    amend_support().extrapolates = !baseline_->is_exponential();
    input.Claim(baseline_->parameters());
    LoadSlopes(input);
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (quantity == Quantity::kQuantile) return LogQuantile(row, point, location[0]);
    return Curves::At(quantity, row, point, location);
  }

 private:
  Dual Index(size_t row, double time, const Dual& eta) const override {
    return baseline_->Alpha(stratum(row), std::min(time, Last(row)), parameters_) + eta;
  }

  Dual Hazard(size_t row, double time, const Dual& eta) const override {
    return baseline_->LogHazard(stratum(row), std::min(time, Last(row)), parameters_, link(), eta);
  }

  // Moving the index by dz moves the time at which it reaches the target by -dz / alpha'(t).
  Dual LogQuantile(size_t row, double target, const Dual& eta) const {
    const auto reached = [&](double time) { return Index(row, time, eta.value).value >= target; };
    if (!reached(std::exp(kLogTimeReach))) return kNaN;
    double low = -kLogTimeReach;
    double high = kLogTimeReach;
    for (int halving = 0; halving < kHalvings; ++halving) {
      const double middle = (low + high) / 2;
      (reached(std::exp(middle)) ? high : low) = middle;
    }
    const double time = std::exp(high);
    // Where survival drops to zero by default, the data do not place the quantile.
    if (time > baseline_->End(stratum(row))) return kNaN;
    const double log_rate = baseline_->LogRate(stratum(row), time, parameters_).value;
    return Chain({high, -std::exp(-log_rate - high)}, Index(row, time, eta));
  }

  double Last(size_t row) const { return support().extrapolates ? kInfinity : FollowUp(row); }

  const Vector& parameters_;
  std::unique_ptr<SmoothBaseline> baseline_;
};

}  // namespace

LawPointer LoadSmoothLaw(LawInput& input) { return std::make_unique<SmoothCurves>(input); }

}  // namespace ogive
