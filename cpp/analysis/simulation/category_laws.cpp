#include <algorithm>

#include "analysis/simulation/outcome_law.h"
#include "families/multinomial/multinomial.h"
#include "families/ordinal/fitted_ordinal.h"

namespace ogive {
namespace {

class DrawnOrdinal final : public OutcomeLaw {
 public:
  DrawnOrdinal(const PredictorInput& input, Vector errors)
      : fitted_(input, LoadLink(input.fit["spec"]["link"])), errors_(std::move(errors)) {
    const auto crossed =
        RowsWhere(input.table.rows(), [&](size_t row) { return fitted_.Crosses(row); });
    if (crossed.empty()) return;
    Fail(kBadValue, "The fitted cumulative curves cross in ", input.table.NameRows(crossed),
         ", so there is no distribution to draw from. Leave those rows out, or make the slopes ",
         "parallel.");
  }

  Vector Location(size_t row) const override { return {fitted_.Location(row).value}; }

  double Draw(size_t row, const Vector& location, Random& random) const override {
    const double share = random.Uniform();
    if (!fitted_.coding().is_cumulative()) {
      return FirstCut([&](size_t cut) {
        return fitted_.LogProbability(row, {0, cut}, location[0]).value >= std::log(share);
      });
    }
    const double error =
        errors_.empty() ? fitted_.link()->Quantile(share, 1 - share) : errors_[row];
    return FirstCut([&](size_t cut) { return fitted_.Z(row, cut, location[0]).value >= error; });
  }

 private:
  // The category below the first cut that is reached, or the last category.
  template <class Reached>
  double FirstCut(const Reached& reached) const {
    size_t low = 0;
    for (size_t high = fitted_.coding().cuts; low < high;) {
      const size_t middle = low + (high - low) / 2;
      if (reached(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return static_cast<double>(low);
  }

  FittedOrdinal fitted_;
  Vector errors_;
};

class DrawnMultinomial final : public OutcomeLaw {
 public:
  explicit DrawnMultinomial(const PredictorInput& input)
      : predictor_(MakeMultinomialPredictor(input)) {}

  Vector Location(size_t row) const override {
    Vector location;
    for (const Dual& log_odds : predictor_->Location(row)) location.push_back(log_odds.value);
    return location;
  }

  // The category whose log odds are highest once each has a Gumbel error added.
  double Draw(size_t /*row*/, const Vector& location, Random& random) const override {
    Vector utilities{0};
    utilities.insert(utilities.end(), location.begin(), location.end());
    for (double& utility : utilities) utility -= std::log(-std::log(random.Uniform()));
    return static_cast<double>(std::max_element(utilities.begin(), utilities.end()) -
                               utilities.begin());
  }

 private:
  std::unique_ptr<Predictor> predictor_;
};

}  // namespace

std::unique_ptr<OutcomeLaw> MakeOrdinalLaw(const PredictorInput& input, Vector errors) {
  return std::make_unique<DrawnOrdinal>(input, std::move(errors));
}

std::unique_ptr<OutcomeLaw> MakeMultinomialLaw(const PredictorInput& input) {
  return std::make_unique<DrawnMultinomial>(input);
}

}  // namespace ogive
