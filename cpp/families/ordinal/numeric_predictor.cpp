// Predictions on the scale of a numeric outcome.
#include <functional>

#include "families/ordinal/ordinal_predictor.h"

namespace ogive {
namespace {

class MeanPredictor final : public OrdinalPredictor {
 public:
  explicit MeanPredictor(FittedOrdinal model)
      : OrdinalPredictor(std::move(model)), values_(NumericLevels(fitted().levels(), "mean")) {}

  Value Columns() const override { return Strings{"mean"}; }
  size_t width() const override { return 1; }
  Dual At(size_t row, size_t /*column*/, const std::vector<Dual>& location) const override {
    return fitted().Crosses(row) ? Undefined() : fitted().Mean(row, values_, location[0]);
  }

 private:
  Vector values_;
};

// The least value y with P(Y <= y) >= p. Its interval holds the values at which the interval of
// P(Y <= y) includes p.
class QuantilePredictor final : public OrdinalPredictor {
 public:
  QuantilePredictor(FittedOrdinal model, Vector probabilities)
      : OrdinalPredictor(std::move(model)),
        values_(NumericLevels(fitted().levels(), "quantile")),
        probabilities_(std::move(probabilities)) {}

  Value Columns() const override { return probabilities_; }
  size_t width() const override { return probabilities_.size(); }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    return FirstToReach(column,
                        [&](size_t cut) { return fitted().Z(row, cut, location[0]).value; });
  }

  std::optional<std::pair<double, double>> InvertedInterval(size_t row, size_t column,
                                                            const std::vector<Dual>& location,
                                                            const Estimates& estimates,
                                                            double critical) const override {
    const auto end = [&](double multiple) {
      return FirstToReach(column, [&](size_t cut) {
        const Dual z = fitted().Z(row, cut, location[0]);
        return z.value + multiple * estimates.StdError(z);
      });
    };
    return std::pair(end(critical), end(-critical));
  }

 private:
  // By bisection on a curve that rises with the cut.
  double FirstToReach(size_t column, const std::function<double(size_t)>& curve) const {
    // Rounding must not decide a probability that is reached exactly.
    constexpr double kSlack = 1e-9;
    const double p = probabilities_[column];
    const double target = fitted().link()->Quantile(p, 1 - p) - kSlack;
    size_t low = 0;
    for (size_t high = values_.size() - 1; low < high;) {
      const size_t middle = (low + high) / 2;
      const double height = curve(middle);
      if (std::isnan(height)) return kNaN;
      if (height < target) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return values_[low];
  }

  Vector values_;
  Vector probabilities_;
};

}  // namespace

Vector NumericLevels(const Levels& levels, std::string_view type) {
  Vector values = levels.values();
  for (size_t k = values.size(); k < levels.size(); ++k) {
    const std::optional<double> value = LabelValue(levels.Label(k));
    if (!value || (k > 0 && *value <= values.back())) {
      Fail(kBadOption, "Prediction ", Quote(type), " needs an outcome whose categories are ",
           "increasing numbers. Those of this fit are ", QuotedList(levels.Labels()), ".");
    }
    values.push_back(*value);
  }
  return values;
}

std::unique_ptr<Predictor> MakeMeanPredictor(FittedOrdinal fitted) {
  return std::make_unique<MeanPredictor>(std::move(fitted));
}

std::unique_ptr<Predictor> MakeQuantilePredictor(FittedOrdinal fitted,
                                                 const PredictorInput& input) {
  // Averaging a quantile over latent effects would not give the population's quantile.
  const bool has_latent =
      input.parameters.size() > fitted.design().parameters() && input.fit["missing"].is_null();
  if (!fitted.coding().is_cumulative() || !fitted.design().is_parallel() || has_latent) {
    Fail(kBadOption, "Prediction \"quantile\" needs a cumulative model with parallel slopes and ",
         "no random effects. For this fit, read quantiles from the \"cumulative\" prediction.");
  }
  Vector probabilities = input.options.Numbers("probabilities").value_or(Vector{0.5});
  for (const double p : probabilities) {
    if (!(p > 0 && p < 1)) input.options.Refuse("probabilities", "numbers between 0 and 1");
  }
  return std::make_unique<QuantilePredictor>(std::move(fitted), std::move(probabilities));
}

}  // namespace ogive
