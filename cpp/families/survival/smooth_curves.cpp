#include <algorithm>

#include "families/curves.h"
#include "families/survival/log_time_baseline.h"
#include "families/survival/spline_baseline.h"
#include "families/survival/survival.h"
#include "families/survival/time_slopes.h"

namespace ogive {
namespace {

// Times are sought between e^-this and e^this, by this many halvings.
constexpr double kLogTimeReach = 700;
constexpr int kHalvings = 62;
// Where a spline is flat, any change of slope makes some curve rise a little. Draws pass over that.
constexpr double kNegligibleRise = 0.01;
constexpr int kChecks = 10;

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
    if (!input.fit.state["slopeTimes"].is_null()) LoadTimeSlopes(input);
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (quantity == Quantity::kQuantile) return LogQuantile(row, point, location[0]);
    Dual value = Curves::At(quantity, row, point, location);
    if (quantity != Quantity::kLinear || !slopes_) return value;
    const double time = slopes_->times[static_cast<size_t>(point)];
    return std::move(value) + Varying(row, time, 0) -
           slopes_->AtOrigin().At(0, time, 0, parameters_);
  }

  std::vector<Vector> DrawOutcomes(Draws& draws) const override {
    for (size_t row = 0; slopes_ && row < draws.locations.size(); ++row) {
      const double eta = draws.locations[row][0];
      if (std::isnan(eta) || LargestRise(row, eta) <= kNegligibleRise) continue;
      Fail(kBadValue, "The fitted survival of ", draws.frame.table().NameRows({row}),
           " rises, so there is no distribution to draw from. Leave the row out, or make the "
           "slopes ",
           "parallel.");
    }
    return Curves::DrawOutcomes(draws);
  }

 private:
  // Survival can rise only while slopes change.
  double LargestRise(size_t row, double eta) const {
    const Vector& times = slopes_->times;
    double lowest = 1;
    double rise = 0;
    for (size_t k = 0; k + 1 < times.size(); ++k) {
      for (int check = 0; check <= kChecks; ++check) {
        const double time = times[k] + (times[k + 1] - times[k]) * check / kChecks;
        const double survival = link().Sf(Index(row, time, eta).value).value;
        lowest = std::min(lowest, survival);
        rise = std::max(rise, survival - lowest);
      }
    }
    return rise;
  }

  void LoadTimeSlopes(LawInput& input) {
    const Value& state = input.fit.state;
    const Encoding encoding = input.LoadEncoding(state["nonParallel"]);
    slopes_ = {{encoding, encoding.Apply(input.table)}, state["slopeTimes"].AsNumbers()};
    const Vector& times = slopes_->times;
    RequireIntact(times.size() > 1 &&
                  std::is_sorted(times.begin(), times.end(), std::less_equal()));
    slopes_->first = input.Claim(slopes_->parameters());
    amend_support().linear = {{}, times};
  }

  Dual Varying(size_t row, double time, size_t derivative) const {
    return slopes_ ? slopes_->At(row, time, derivative, parameters_) : 0;
  }

  bool IsIncomplete(size_t row) const override {
    return Curves::IsIncomplete(row) || std::isnan(Varying(row, 0, 0).value);
  }

  Dual Index(size_t row, double time, const Dual& eta) const override {
    time = std::min(time, Last(row));
    return baseline_->Alpha(stratum(row), time, parameters_) + eta + Varying(row, time, 0);
  }

  Dual Hazard(size_t row, double time, const Dual& eta) const override {
    time = std::min(time, Last(row));
    return baseline_->LogHazard(stratum(row), time, parameters_, link(),
                                eta + Varying(row, time, 0), Varying(row, time, 1));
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
    double log_rate = baseline_->LogRate(stratum(row), time, parameters_).value;
    if (slopes_) log_rate = std::log(std::exp(log_rate) + Varying(row, time, 1).value);
    return Chain({high, -std::exp(-log_rate - high)}, Index(row, time, eta));
  }

  double Last(size_t row) const { return support().extrapolates ? kInfinity : FollowUp(row); }

  const Vector& parameters_;
  std::unique_ptr<SmoothBaseline> baseline_;
  std::optional<TimeSlopes> slopes_;
};

}  // namespace

LawPointer LoadSmoothLaw(LawInput& input) { return std::make_unique<SmoothCurves>(input); }

}  // namespace ogive
