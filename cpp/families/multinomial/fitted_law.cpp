#include <algorithm>
#include <array>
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
    return LogOdds(location, quantity == Quantity::kDensity ? place : 0, place);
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
  // Of the categories from `lowest` to `highest`, against the others.
  static Dual LogOdds(const Location& location, size_t lowest, size_t highest) {
    const auto eta = [&](size_t r) { return r == 0 ? 0 : location[r - 1].value; };
    const auto side_of = [&](size_t r) { return lowest <= r && r <= highest ? 0 : 1; };
    std::array largest{-kInfinity, -kInfinity};
    for (size_t r = 0; r <= location.size(); ++r)
      largest[side_of(r)] = std::fmax(largest[side_of(r)], eta(r));
    if (std::isinf(largest[1])) return kInfinity;
    std::array<double, 2> totals{};
    Vector odds(location.size() + 1);
    for (size_t r = 0; r < odds.size(); ++r)
      totals[side_of(r)] += odds[r] = std::exp(eta(r) - largest[side_of(r)]);
    Dual found = largest[0] - largest[1] + std::log(totals[0] / totals[1]);
    found.gradient.reserve(location.size() * location[0].gradient.size());
    for (size_t r = 1; r < odds.size(); ++r) {
      const double share = (side_of(r) == 0 ? 1 : -1) * odds[r] / totals[side_of(r)];
      for (const auto& [index, slope] : location[r - 1].gradient)
        found.gradient.push_back({index, share * slope});
    }
    return found;
  }

  SavedPredictor log_odds_;
};

}  // namespace

LawPointer LoadMultinomialLaw(LawInput& input) { return std::make_unique<MultinomialLaw>(input); }

}  // namespace ogive
