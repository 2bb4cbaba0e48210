#include "layers/effects_law.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "latent/scheme.h"
#include "layers/effect_draws.h"
#include "layers/known_effects.h"

namespace ogive {
namespace {

class EffectsLaw final : public LayerLaw {
 public:
  EffectsLaw(LawPointer conditional, LawInput& input)
      : LayerLaw(std::move(conditional)),
        saved_(input.fit.state["random"]),
        parameters_(input.parameters()),
        selects_(input.fit.traits.selects_entrants),
        asked_(input.request.effects.empty() ? "cluster" : input.request.effects),
        // A population's hazard and quantiles are not averages of its clusters'.
        averages_(input.request.quantity != Quantity::kHazard &&
                  input.request.quantity != Quantity::kQuantile),
        loadings_(saved_, input.table) {
    RequireIntact(input.Claim(loadings_.loadings.size()) == loadings_.first_loading);
    amend_support().has_effects = true;
    for (const Value& factor : saved_["factors"].items()) {
      const size_t first = factors_.empty() ? 0 : factors_.back().effects().end();
      factors_.emplace_back(factor, first, input.table, input.request.effects == "cluster");
    }
    for (size_t row = 0; row < input.table.rows() && !averages_; ++row) {
      if (Scope(row) == "cluster" || Scope(row) == "typical") continue;
      Fail(kBadOption, "The ", input.request.quantity == Quantity::kHazard ? "hazard" : "quantile",
           " of a population is not an average over its clusters, and ",
           input.table.NameRows({row}),
           " is in no known cluster. Pass { effects: \"typical\" }, or predict \"survival\" or ",
           "\"cumulative\".");
    }
  }

  // The linear predictors with the known effects added. Then, for each effect that is left to
  // average over, its reach on each linear predictor.
  Location Locate(size_t row) const override {
    Location location = inner().Locate(row);
    const size_t channels = loadings_.channels;
    RequireIntact(location.size() == channels);
    if (asked_ == "typical" || std::isnan(location[0].value)) return location;
    Location reach(loadings_.effects * channels);
    for (size_t t = 0; t < loadings_.loadings.size(); ++t) {
      const auto [channel, column, effect] = loadings_.loadings[t];
      Dual& entry = reach[effect * channels + channel];
      entry = entry + loadings_.columns[column][row] *
                          Dual::Parameter(parameters_, loadings_.first_loading + t);
    }
    for (const KnownEffects& factor : factors_) {
      const Dual* own = &reach[factor.effects().begin * channels];
      if (asked_ == "population" || !factor.Knows(row)) {
        location.insert(location.end(), own, own + factor.effects().size * channels);
        continue;
      }
      // The data fix a known cluster's effect itself, whatever the loadings turn out to be.
      for (const Dual& effect : factor.Estimate(row)) {
        for (size_t m = 0; m < channels; ++m) location[m] = location[m] + (own++)->value * effect;
      }
    }
    if (channels == 1 && !loadings_.uniform && location.size() > 2) MergeNormalEffects(location);
    return location;
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (!averages_) return inner().At(quantity, row, point, location);
    const Scale scale = inner().ScaleOf(quantity);
    const size_t channels = loadings_.channels;
    const Rule& rule = RuleFor(location);
    Dual average;
    // One less the average of a probability, with its own digits.
    double rest = 0;
    Location shifted(channels);
    for (size_t k = 0; k < rule.size(); ++k) {
      for (size_t m = 0; m < channels; ++m) {
        shifted[m] = location[m];
        for (size_t j = 0; j < rule.dimension(); ++j) {
          shifted[m] = shifted[m] + rule.nodes(k, j) * location[(j + 1) * channels + m];
        }
      }
      const double weight = std::exp(rule.log_weights[k]);
      Dual working = inner().At(quantity, row, point, shifted);
      if (scale.link) rest += weight * scale.link->Sf(working.value).value;
      const Taylor back = scale.Back(working.value);
      average =
          std::move(average) +
          weight * (std::isinf(working.value) ? Dual(back.value) : Chain(back, std::move(working)));
      if (average.gradient.size() > 1000 || k + 1 == rule.size()) {
        average.gradient = Merged(std::move(average.gradient));
      }
    }
    if (!scale.link) return average;
    const double share = average.value;
    if (share <= 0 || rest <= 0) return share <= 0 ? -kInfinity : kInfinity;
    return Chain({std::log(share / rest), 1 / (share * rest)}, average);
  }

  Scale ScaleOf(Quantity quantity) const override {
    if (!averages_) return inner().ScaleOf(quantity);
    return inner().ScaleOf(quantity).link ? Scale::Logit() : Scale();
  }

  std::string Scope(size_t row) const override {
    if (asked_ != "cluster") return asked_;
    const size_t known =
        std::count_if(factors_.begin(), factors_.end(),
                      [&](const KnownEffects& factor) { return factor.Knows(row); });
    if (known == factors_.size()) return "cluster";
    return known == 0 ? "population" : "partial";
  }

  Strings JoiningColumns() const override {
    Strings names = inner().JoiningColumns();
    for (const Value& factor : saved_["factors"].items()) AppendGroupingColumns(factor, names);
    return names;
  }

  void DrawLatent(Draws& draws) const override {
    inner().DrawLatent(draws);
    EffectDraws effects;
    for (size_t f = 0; f < factors_.size(); ++f) {
      effects.AddFactor(ReadSavedGroups(saved_["factors"].items()[f], draws.frame).codes,
                        factors_[f].effects().size);
    }
    const auto draw = [&] {
      return loadings_.uniform ? kUniformReach * (2 * draws.random.Uniform() - 1)
                               : draws.random.Normal();
    };
    effects.AddToLocations(inner(), selects_, draws, [&](size_t row, Vector& location) {
      RequireIntact(location.size() == loadings_.channels);
      const Vector drawn = effects.Of(row, draw);
      for (size_t t = 0; t < loadings_.loadings.size(); ++t) {
        const auto [channel, column, effect] = loadings_.loadings[t];
        location[channel] += loadings_.columns[column][row] *
                             parameters_[loadings_.first_loading + t] * drawn[effect];
      }
    });
  }

 private:
  // Normal effects on one linear predictor add up to a single normal effect.
  static void MergeNormalEffects(Location& location) {
    Dual variance;
    for (size_t j = 1; j < location.size(); ++j) variance = variance + location[j] * location[j];
    const double sd = std::sqrt(variance.value);
    location.resize(2);
    location[1] = Chain({sd, sd > 0 ? 0.5 / sd : 0}, variance);
  }

  // Wider effects make a sharper integrand, which needs more points.
  const Rule& RuleFor(const Location& location) const {
    const size_t dimension = location.size() / loadings_.channels - 1;
    double variance = 0;
    for (size_t j = loadings_.channels; j < location.size(); ++j) {
      variance = std::max(variance, location[j].value * location[j].value);
    }
    const double most = std::min(200.0, std::pow(2000, 1 / static_cast<double>(dimension)));
    const auto points = static_cast<size_t>(std::min(most, 12 + 12 * std::ceil(variance)));
    const auto [place, is_new] = rules_.try_emplace({dimension, points});
    if (!is_new) return place->second;
    if (dimension == 0) return place->second = {Matrix(1, 0), {0}};
    Scheme scheme{.points = points, .adaptive = false, .uniform = loadings_.uniform};
    if (dimension > 3 && !loadings_.uniform) scheme.samples = 2048;
    scheme.Place(scheme.StandardRule(dimension), {}, {}, {}, place->second);
    return place->second;
  }

  const Value& saved_;
  const Vector& parameters_;
  bool selects_;
  std::string asked_;
  bool averages_;
  SavedLoadings loadings_;
  std::vector<KnownEffects> factors_;
  mutable std::map<std::pair<size_t, size_t>, Rule> rules_;
};

}  // namespace

LawPointer WithRandomEffects(LawPointer conditional, LawInput& input) {
  return std::make_unique<EffectsLaw>(std::move(conditional), input);
}

}  // namespace ogive
