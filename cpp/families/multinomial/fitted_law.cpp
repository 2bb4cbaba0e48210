#include <algorithm>
#include <cmath>

#include "families/multinomial/multinomial.h"

namespace ogive {
namespace {

// A location holds the log odds of each later category against the first.
class MultinomialLaw final : public Law {
 public:
  explicit MultinomialLaw(LawInput& input) {
    const Levels& levels = input.fit.response.levels;
    RequireIntact(levels.size() >= 2);
    log_odds_ = input.LoadPredictor(input.fit.state["location"], input.fit.spec.formula);
    input.Claim((levels.size() - 2) * log_odds_.encoding.size());
    amend_support() = {
        .categories = levels, .linear = levels.List(1, levels.size()), .is_discrete = true};
  }

  Location Locate(size_t row) const override {
    Location location;
    for (size_t r = 0; r + 1 < support().categories.size(); ++r) {
      location.push_back(log_odds_.matrix.LinearPredictor(row, *log_odds_.parameters,
                                                          r * log_odds_.encoding.size()));
    }
    return location;
  }

  // The categories have no order but that of their places.
  Dual At(Quantity quantity, size_t /*row*/, double point,
          const Location& location) const override {
    const auto place = static_cast<size_t>(point);
    if (quantity == Quantity::kLinear) return location[place];
    const size_t lowest = quantity == Quantity::kDensity ? place : 0;
    const auto is_within = [&](size_t r) { return lowest <= r && r <= place; };
    return LogTotal(location, is_within) - LogTotal(location, std::not_fn(is_within));
  }

  Scale ScaleOf(Quantity quantity) const override {
    return quantity == Quantity::kLinear ? Scale() : Scale::Logit();
  }

  // The category whose log odds are highest once each has a Gumbel error added.
  std::vector<Vector> DrawOutcomes(Draws& draws) const override {
    Vector outcomes(draws.locations.size(), kNaN);
    for (size_t row = 0; row < outcomes.size(); ++row) {
      if (std::isnan(Sum(draws.locations[row]))) continue;
      Vector utilities{0};
      utilities.insert(utilities.end(), draws.locations[row].begin(), draws.locations[row].end());
      for (double& utility : utilities) utility -= std::log(-std::log(draws.random.Uniform()));
      outcomes[row] = static_cast<double>(std::max_element(utilities.begin(), utilities.end()) -
                                          utilities.begin());
    }
    return {std::move(outcomes)};
  }

 private:
  // The log of the sum of the odds of some categories.
  static Dual LogTotal(const Location& location, const std::function<bool(size_t)>& counts) {
    const auto eta = [&](size_t r) { return r == 0 ? 0 : location[r - 1].value; };
    const std::vector<size_t> chosen = RowsWhere(location.size() + 1, counts);
    double largest = -kInfinity;
    for (const size_t r : chosen) largest = std::fmax(largest, eta(r));
    double sum = 0;
    for (const size_t r : chosen) sum += std::exp(eta(r) - largest);
    Dual total = largest + std::log(sum);
    for (const size_t r : chosen) {
      if (r == 0) continue;
      const double share = std::exp(eta(r) - total.value);
      total = std::move(total) + Chain({0, share}, location[r - 1]);
    }
    return total;
  }

  SavedPredictor log_odds_;
};

}  // namespace

LawPointer LoadMultinomialLaw(LawInput& input) { return std::make_unique<MultinomialLaw>(input); }

}  // namespace ogive
