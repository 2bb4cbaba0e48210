#include <cmath>

#include "families/ordinal/ordinal_predictor.h"
#include "layers/serial/innovations.h"
#include "layers/serial/serial.h"

namespace ogive {
namespace {

constexpr double kNudge = 1e-4;

// The ordinal prediction with the errors' stationary law in place of the link. That law depends on
// the autoregression, whose part in the gradient comes from predictions with it nudged either way.
class SerialPredictor final : public Predictor {
 public:
  explicit SerialPredictor(const PredictorInput& input)
      : first_(input.fit["state"]["serial"]["first"].AsIndex(input.parameters.size())) {
    const size_t order = input.fit["serial"]["order"].AsIndex(kHighestOrder + 1);
    RequireIntact(order > 0 && first_ + order <= input.parameters.size());
    const Innovations innovations(input.fit["spec"]["link"]);
    const auto nudged = [&](size_t lag, double nudge) {
      Vector parameters = input.parameters;
      parameters[first_ + lag] += nudge;
      const Autoregression process(parameters, first_, order);
      RequireIntact(std::isfinite(MaxAbs(process.raw())) && process.Persistence() < 1);
      return PredictOrdinal(input, innovations.Stationary(process));
    };
    fitted_ = nudged(0, 0);
    for (size_t lag = 0; lag < order; ++lag) {
      above_.push_back(nudged(lag, kNudge));
      below_.push_back(nudged(lag, -kNudge));
    }
  }

  Value Columns() const override { return fitted_->Columns(); }
  size_t width() const override { return fitted_->width(); }
  std::vector<Dual> Location(size_t row) const override { return fitted_->Location(row); }
  Taylor Transform(double working) const override { return fitted_->Transform(working); }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    Dual working = fitted_->At(row, column, location);
    if (!std::isfinite(working.value)) return working;
    const double slope = Transform(working.value).slope;
    const std::vector<Dual> place{location[0].value};
    for (size_t lag = 0; lag < above_.size(); ++lag) {
      const double up = above_[lag]->At(row, column, place).value;
      const double down = below_[lag]->At(row, column, place).value;
      // The law acts either on the working value or on the way back from it. The working scale has
      // the more digits in a far tail.
      const double after =
          above_[lag]->Transform(working.value).value - below_[lag]->Transform(working.value).value;
      const double change = up - down + (std::abs(after) > 1e-15 ? after / slope : 0);
      if (std::isfinite(change)) working.gradient.push_back({first_ + lag, change / (2 * kNudge)});
    }
    return working;
  }

 private:
  size_t first_;
  std::unique_ptr<Predictor> fitted_;
  std::vector<std::unique_ptr<Predictor>> above_;
  std::vector<std::unique_ptr<Predictor>> below_;
};

}  // namespace

std::unique_ptr<Predictor> MakeSerialPredictor(const PredictorInput& input) {
  const Value& type = input.options.values()["type"];
  if (type.kind() == Value::Kind::kText && type.AsText() == "quantile") {
    Fail(kBadOption, "Prediction \"quantile\" does not apply with \"serial\". Read quantiles from ",
         "the \"cumulative\" prediction.");
  }
  return std::make_unique<SerialPredictor>(input);
}

}  // namespace ogive
