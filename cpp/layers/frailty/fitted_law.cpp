#include <algorithm>
#include <cmath>
#include <numeric>

#include "layers/effect_draws.h"
#include "layers/frailty/frailty.h"
#include "layers/frailty/population.h"
#include "layers/known_effects.h"
#include "model/law_of_times.h"
#include "numeric/elementary.h"

namespace ogive {
namespace {

// The log of a gamma variable of unit scale (Marsaglia and Tsang, 2000). The log does not underflow
// at a small shape.
double DrawLogGamma(double shape, Random& random) {
  const double boost = shape < 1 ? std::log(random.Uniform()) / shape : 0;
  const double centre = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  while (true) {
    const double z = random.Normal();
    const double step = z / std::sqrt(9 * centre);
    if (step <= -1) continue;
    const double log_cube = 3 * std::log1p(step);
    if (std::log(random.Uniform()) < z * z / 2 + centre * (log_cube - std::expm1(log_cube))) {
      return std::log(centre) + log_cube + boost;
    }
  }
}

// A location holds the linear predictor with any known frailty added. For a population it holds
// the v of the frailty's law too.
class FrailLaw final : public LayerLaw {
 public:
  FrailLaw(LawPointer conditional, LawInput& input)
      : LayerLaw(std::move(conditional)),
        saved_(input.fit.state["frailty"]),
        link_(inner().ScaleOf(Quantity::kDistribution).link),
        kind_(FrailtyKindNamed(saved_["distribution"].AsText())),
        selects_(input.fit.traits.selects_entrants),
        scopes_(input.table.rows()) {
    amend_support().has_effects = amend_support().has_frailty = true;
    const Fit& fit = input.fit;
    RequireIntact(fit.frailty && fit.frailty->shared == is_shared() &&
                  fit.frailty->distribution == saved_["distribution"].AsText());
    if (saved_["size"].is_null()) {
      const size_t count = fit.spec.random.value_or(RandomSpec()).classes.value_or(2);
      classes_ = FittedClasses::Estimated(count, input.parameters(), input.Claim(2 * count - 3));
    } else {
      classes_.steps = {saved_["size"].AsNumber()};
    }
    ReadScopes(input);
    const OptionalText formula = fit.spec.random ? fit.spec.random->formula : OptionalText();
    if (input.request.draws || Contains(scopes_, "population")) {
      v_ = input.LoadPredictor(saved_["law"], formula);
    } else {
      input.SkipPredictor(saved_["law"], formula);
    }
  }

  Location Locate(size_t row) const override {
    const Dual eta = inner().Locate(row)[0];
    if (scopes_[row] == "cluster") return {eta + known_->Estimate(row)[0]};
    if (scopes_[row] != "population") return {eta + given_};
    return {eta, v_.At(row)};
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (location.size() == 1) return inner().At(quantity, row, point, location);
    const bool has_categories = support().categories.size() > 0;
    if (quantity == Quantity::kDensity && !has_categories)
      return LogDensityOfTime(*this, row, point, location);
    const Population population(*link_, kind_, location[1], classes_);
    if (!population.is_usable()) return kNaN;
    // In these models a frailty need not shift the index.
    const bool by_steps = support().is_discrete && support().draws_by_hazards;
    if (quantity != Quantity::kLinear && (has_categories || by_steps)) {
      return quantity == Quantity::kHazard
                 ? HazardOfSteps(row, point, location)
                 : Average(population.Atoms(), quantity, row, point, location[0]);
    }
    if (quantity == Quantity::kQuantile) {
      // That of a subject whose own index reaches the point when the population's does.
      return inner().At(quantity, row, point,
                        {location[0] + point - population.InverseIndex(point)});
    }
    const Location without{location[0]};
    Dual own = inner().At(quantity, row, point, without);
    if (quantity == Quantity::kLinear) return own;
    if (quantity == Quantity::kDistribution) return population.Index(own);

    const Dual z = inner().At(Quantity::kDistribution, row, point, without);
    if (!std::isfinite(own.value) || z.value == kInfinity) return own;
    if (!support().is_discrete) return own + population.LogHazardRatio(z);
    return Log(population.LogSurvival(IndexJustBefore(inner(), row, point, without)) -
               population.LogSurvival(z));
  }

  std::string Scope(size_t row) const override { return scopes_[row]; }

  Strings JoiningColumns() const override {
    Strings names = inner().JoiningColumns();
    if (is_shared()) AppendGroupingColumns(saved_["clusters"], names);
    return names;
  }

  void DrawLatent(Draws& draws) const override {
    inner().DrawLatent(draws);
    const size_t rows = draws.locations.size();
    Vector v;
    for (size_t row = 0; row < rows; ++row) v.push_back(v_.At(row).value);
    Codes units(rows);
    std::iota(units.begin(), units.end(), 0);
    if (is_shared()) {
      units = ReadSavedGroups(saved_["clusters"], draws.frame).codes;
      Vector of_unit(rows);
      for (size_t row = 0; row < rows; ++row) of_unit[units[row]] = v[row];
      draws.frame.RejectRows(
          RowsWhere(rows, [&](size_t row) { return v[row] != of_unit[units[row]]; }),
          "random.formula", "differs from the rest of its cluster",
          "A shared frailty has one law, so those covariates must be constant within a cluster.");
    }
    EffectDraws effects;
    effects.AddFactor(std::move(units), 1);
    effects.AddToLocations(inner(), selects_, draws, [&](size_t row, Vector& location) {
      location[0] += effects.Of(row, [&] { return DrawFrailty(v[row], draws.random); })[0];
    });
  }

 private:
  bool is_shared() const { return !saved_["clusters"].is_null(); }

  // On the working scale of the law given f.
  Dual Average(const std::vector<Atom>& atoms, Quantity quantity, size_t row, double point,
               const Dual& eta) const {
    const Scale scale = ScaleOf(quantity);
    // With a link, each tail keeps its own digits.
    Dual mean;
    Dual rest;
    const auto add = [](Dual& total, const Dual& share, const Taylor& at, const Dual& working) {
      total = std::move(total) +
              share * (std::isinf(working.value) ? Dual(at.value) : Chain(at, working));
      if (total.gradient.size() > 1000) total.gradient = Merged(std::move(total.gradient));
    };
    for (const Atom& atom : atoms) {
      const Dual working = inner().At(quantity, row, point, {eta + atom.f});
      const Dual share = Exp(atom.log_share);
      add(mean, share, scale.Back(working.value), working);
      if (scale.link) add(rest, share, scale.link->Sf(working.value), working);
    }
    if (!scale.link || std::isnan(mean.value)) return mean;
    if (mean.value <= 0 || rest.value <= 0) return mean.value <= 0 ? -kInfinity : kInfinity;
    const double total = mean.value + rest.value;
    const double working = scale.link->Quantile(mean.value / total, rest.value / total);
    const double slope = std::exp(-scale.link->LogPdf(working).value);
    return mean.value < rest.value ? Chain({working, slope}, mean) : Chain({working, -slope}, rest);
  }

  Dual HazardOfSteps(size_t row, double time, const Location& location) const {
    Dual own = inner().At(Quantity::kHazard, row, time, {location[0]});
    const Dual after = At(Quantity::kDistribution, row, time, location);
    if (!std::isfinite(own.value) || after.value == kInfinity) return own;
    const Dual before = IndexJustBefore(*this, row, time, location);
    const Dual outlasts = Chain(link_->LogSf(after.value), after);
    if (before.value == -kInfinity) return Log(-outlasts);
    return Log(Chain(link_->LogSf(before.value), before) - outlasts);
  }

  void ReadScopes(const LawInput& input) {
    const LawRequest& request = input.request;
    if (request.frailty) {
      given_ = *request.frailty;
      std::fill(scopes_.begin(), scopes_.end(), "given");
      return;
    }
    const bool insists = request.effects == "cluster";
    if (is_shared() && (insists || request.effects.empty())) {
      known_.emplace(saved_["clusters"], 0, input.table, insists);
    } else if (insists) {
      Fail(kBadOption,
           "Each row of this fit had a frailty of its own, so new rows are in no known ",
           "cluster. For one subject's curve, pass its estimate in fit.random as \"frailty\".");
    }
    const bool typical = request.effects == "typical" || request.quantity == Quantity::kLinear;
    for (size_t row = 0; row < scopes_.size(); ++row) {
      scopes_[row] = known_ && known_->Knows(row) ? "cluster" : typical ? "typical" : "population";
    }
  }

  double DrawFrailty(double v, Random& random) const {
    if (std::isnan(v)) return kNaN;
    if (kind_ == FrailtyKind::kNormal) return std::exp(v / 2) * random.Normal();
    if (kind_ == FrailtyKind::kBinary) {
      const std::vector<Atom> atoms = classes_.At(v);
      size_t k = atoms.size() - 1;
      for (double left = random.Uniform(); k > 0; --k) {
        left -= std::exp(atoms[k].log_share.value);
        if (left < 0) break;
      }
      return atoms[k].f.value;
    }
    // Beyond this the variance is zero to all the digits of a time.
    return v < -70 ? 0 : v + DrawLogGamma(std::exp(-v), random);
  }

  const Value& saved_;
  LinkPointer link_;
  FrailtyKind kind_;
  bool selects_;
  FittedClasses classes_;
  Strings scopes_;
  double given_ = 0;
  std::optional<KnownEffects> known_;
  SavedPredictor v_;
};

}  // namespace

LawPointer LoadFrailtyLaw(LawInput& input, const LawMaker& inner) {
  return std::make_unique<FrailLaw>(inner(input), input);
}

}  // namespace ogive
