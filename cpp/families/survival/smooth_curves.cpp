#include "families/survival/smooth_curves.h"

#include <algorithm>

#include "families/survival/log_time_baseline.h"
#include "families/survival/spline_baseline.h"

namespace ogive {
namespace {

// Times are sought between e^-this and e^this, by this many halvings.
constexpr double kLogTimeReach = 700;
constexpr int kHalvings = 62;

class SmoothCurves final : public Curves {
 public:
  explicit SmoothCurves(const PredictorInput& input)
      : Curves(input, LoadLink(input.fit["spec"]["link"])), parameters_(input.parameters) {
    const Value& saved = input.fit["state"]["smooth"];
    if (input.fit["spec"]["baseline"].AsText() == "spline") {
      baseline_ = std::make_unique<SplineBaseline>(saved, timeline().strata.size());
    } else {
      baseline_ = std::make_unique<LogTimeBaseline>(saved, timeline().strata.size());
    }
  }

  size_t first_slope() const { return baseline_->parameters(); }
  bool extrapolates() const override { return !baseline_->is_exponential(); }

  Dual Index(size_t row, double time, const Dual& eta) const override {
    return baseline_->Alpha(stratum(row), std::min(time, Last(row)), parameters_) + eta;
  }

  Dual Hazard(size_t row, double time, const Dual& eta) const override {
    return baseline_->LogHazard(stratum(row), std::min(time, Last(row)), parameters_, link(), eta);
  }

  // Moving the index by dz moves the time at which it reaches the target by -dz / alpha'(t).
  Dual LogQuantile(size_t row, double target, const Dual& eta) const override {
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

 private:
  double Last(size_t row) const {
    return extrapolates() ? kInfinity : timeline().follow_up[stratum(row)];
  }

  const Vector& parameters_;
  std::unique_ptr<SmoothBaseline> baseline_;
};

}  // namespace

std::unique_ptr<Predictor> MakeSmoothPredictor(const PredictorInput& input) {
  auto curves = std::make_unique<SmoothCurves>(input);
  const size_t first_slope = curves->first_slope();
  return MakeCurvePredictor(input, first_slope, std::move(curves));
}

}  // namespace ogive
