#include <algorithm>
#include <map>

#include "latent/scheme.h"
#include "layers/known_effects.h"
#include "layers/mixed/mixed.h"
#include "links/link.h"

namespace ogive {
namespace {

// A population's probabilities and means are averages over its effects. Its odds and cumulative
// hazard follow from the averaged probability. Its hazard and quantiles are neither.
enum class Averaging { kNone, kMean, kProbability, kOdds, kCumulativeHazard };

Averaging AveragingFor(const std::string& type) {
  if (Contains({"probability", "cumulative", "survival", "exceedance", "cured"}, type))
    return Averaging::kProbability;
  if (Contains({"linear", "mean"}, type)) return Averaging::kMean;
  if (type == "odds") return Averaging::kOdds;
  return type == "cumulative-hazard" ? Averaging::kCumulativeHazard : Averaging::kNone;
}

class MixedPredictor final : public Predictor {
 public:
  MixedPredictor(std::unique_ptr<Predictor> conditional, const PredictorInput& input)
      : conditional_(std::move(conditional)),
        parameters_(input.parameters),
        averaging_(AveragingFor(input.options.values()["type"].AsText())),
        asked_(input.options.Choice("effects", {"cluster", "typical", "population"})),
        rows_(input.table.rows()),
        saved_(input.fit["state"]["random"], input.table, parameters_.size()) {
    for (const Value& factor : input.fit["state"]["random"]["factors"].items()) {
      const size_t first = factors_.empty() ? 0 : factors_.back().effects().end();
      factors_.emplace_back(factor, first, input.table,
                            asked_ == "cluster" && input.options.Has("effects"));
    }
    for (size_t row = 0; row < rows_ && averaging_ == Averaging::kNone; ++row) {
      if (Scope(row) == "cluster" || Scope(row) == "typical") continue;
      Fail(kBadOption, "The ", input.options.values()["type"].AsText(),
           " of a population is not an ", "average over its clusters, and ",
           input.table.NameRows({row}), " is in no known cluster. ",
           "Pass { effects: \"typical\" }, or predict \"survival\" or \"cumulative\".");
    }
  }

  Value Columns() const override { return conditional_->Columns(); }
  size_t width() const override { return conditional_->width(); }

  // The linear predictors with the known effects added. Then, for each effect that is left to
  // average over, its reach on each linear predictor.
  std::vector<Dual> Location(size_t row) const override {
    std::vector<Dual> location = conditional_->Location(row);
    if (asked_ == "typical" || std::isnan(location[0].value)) return location;
    RequireIntact(location.size() == saved_.channels);
    std::vector<Dual> reach(saved_.effects * saved_.channels);
    for (size_t t = 0; t < saved_.loadings.size(); ++t) {
      const auto [channel, column, effect] = saved_.loadings[t];
      Dual& entry = reach[effect * saved_.channels + channel];
      entry = entry +
              saved_.columns[column][row] * Dual::Parameter(parameters_, saved_.first_loading + t);
    }
    for (const KnownEffects& factor : factors_) {
      const Dual* own = &reach[factor.effects().begin * saved_.channels];
      if (asked_ == "population" || !factor.Knows(row)) {
        location.insert(location.end(), own, own + factor.effects().size * saved_.channels);
        continue;
      }
      // The data fix a known cluster's effect itself, whatever the loadings turn out to be.
      for (const Dual& effect : factor.Estimate(row)) {
        for (size_t m = 0; m < saved_.channels; ++m)
          location[m] = location[m] + (own++)->value * effect;
      }
    }
    if (saved_.channels == 1 && !saved_.uniform && location.size() > 2)
      MergeNormalEffects(location);
    return location;
  }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    if (averaging_ == Averaging::kNone) return conditional_->At(row, column, location);
    const Rule& rule = RuleFor(location);
    Dual average;
    std::vector<Dual> shifted(saved_.channels);
    for (size_t k = 0; k < rule.size(); ++k) {
      for (size_t m = 0; m < saved_.channels; ++m) {
        shifted[m] = location[m];
        for (size_t j = 0; j < rule.dimension(); ++j)
          shifted[m] = shifted[m] + rule.nodes(k, j) * location[(j + 1) * saved_.channels + m];
      }
      average = std::move(average) +
                std::exp(rule.log_weights[k]) * Averaged(conditional_->At(row, column, shifted));
      if (average.gradient.size() > 1000 || k + 1 == rule.size())
        average.gradient = Merged(std::move(average.gradient));
    }
    if (averaging_ == Averaging::kMean) return average;
    const double p = average.value;
    if (p <= 0 || p >= 1 - 1e-15) return p <= 0 ? -kInfinity : kInfinity;
    return Chain({std::log(p / (1 - p)), 1 / (p * (1 - p))}, average);
  }

  Taylor Transform(double working) const override {
    switch (averaging_) {
      case Averaging::kNone:
        return conditional_->Transform(working);
      case Averaging::kMean:
        return {working, 1};
      case Averaging::kOdds:
        return {std::exp(working), std::exp(working)};
      case Averaging::kCumulativeHazard:
        return Log1pExpAt(working);
      default:
        return logit_->Cdf(working);
    }
  }

  std::optional<std::pair<double, double>> InvertedInterval(size_t row, size_t column,
                                                            const std::vector<Dual>& location,
                                                            const Estimates& estimates,
                                                            double critical) const override {
    if (averaging_ != Averaging::kNone) return {};
    return conditional_->InvertedInterval(row, column, location, estimates, critical);
  }

  void Annotate(Value& prediction) const override {
    conditional_->Annotate(prediction);
    Strings scopes;
    for (size_t row = 0; row < rows_; ++row) scopes.push_back(Scope(row));
    prediction.Set("effects", scopes);
  }

 private:
  std::string Scope(size_t row) const {
    if (asked_ != "cluster") return asked_;
    const size_t known =
        std::count_if(factors_.begin(), factors_.end(),
                      [&](const KnownEffects& factor) { return factor.Knows(row); });
    if (known == factors_.size()) return "cluster";
    return known == 0 ? "population" : "partial";
  }

  // Normal effects on one linear predictor add up to a single normal effect.
  static void MergeNormalEffects(std::vector<Dual>& location) {
    Dual variance;
    for (size_t j = 1; j < location.size(); ++j) variance = variance + location[j] * location[j];
    const double sd = std::sqrt(variance.value);
    location.resize(2);
    location[1] = Chain({sd, sd > 0 ? 0.5 / sd : 0}, variance);
  }

  // The quantity that can be averaged, from the conditional predictor's working value.
  Dual Averaged(const Dual& working) const {
    Taylor f = conditional_->Transform(working.value);
    if (averaging_ == Averaging::kOdds || averaging_ == Averaging::kCumulativeHazard) {
      if (std::isinf(f.value)) return 1;
      const double left = averaging_ == Averaging::kOdds ? 1 / (1 + f.value) : std::exp(-f.value);
      f = averaging_ == Averaging::kOdds ? Taylor{f.value * left, f.slope * left * left}
                                         : Taylor{-std::expm1(-f.value), f.slope * left};
    }
    return std::isinf(working.value) ? Dual(f.value) : Chain(f, working);
  }

  // Wider effects make a sharper integrand, which needs more points.
  const Rule& RuleFor(const std::vector<Dual>& location) const {
    const size_t dimension = location.size() / saved_.channels - 1;
    double variance = 0;
    for (size_t j = saved_.channels; j < location.size(); ++j)
      variance = std::max(variance, location[j].value * location[j].value);
    const double most = std::min(200.0, std::pow(2000, 1 / static_cast<double>(dimension)));
    const auto points = static_cast<size_t>(std::min(most, 12 + 12 * std::ceil(variance)));
    const auto [place, is_new] = rules_.try_emplace({dimension, points});
    if (!is_new) return place->second;
    if (dimension == 0) return place->second = {Matrix(1, 0), {0}};
    Scheme scheme{.points = points, .adaptive = false, .uniform = saved_.uniform};
    if (dimension > 3 && !saved_.uniform) scheme.samples = 2048;
    scheme.Place(scheme.StandardRule(dimension), {}, {}, {}, place->second);
    return place->second;
  }

  std::unique_ptr<Predictor> conditional_;
  const Vector& parameters_;
  Averaging averaging_;
  std::string asked_;
  size_t rows_;
  SavedLoadings saved_;
  std::vector<KnownEffects> factors_;
  LinkPointer logit_ = LoadLink("logit");
  mutable std::map<std::pair<size_t, size_t>, Rule> rules_;
};

}  // namespace

std::unique_ptr<Predictor> MakeMixedPredictor(std::unique_ptr<Predictor> conditional,
                                              const PredictorInput& input) {
  return std::make_unique<MixedPredictor>(std::move(conditional), input);
}

}  // namespace ogive
