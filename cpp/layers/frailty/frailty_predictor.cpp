#include <algorithm>

#include "families/survival/survival.h"
#include "layers/frailty/frailty.h"
#include "layers/frailty/population.h"
#include "layers/known_effects.h"
#include "numeric/rank.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// The index z(t) of the new rows at some times, which is the working scale of their survival.
class IndexAtTimes {
 public:
  // If `times` is null, at every step.
  IndexAtTimes(const PredictorInput& input, const Value& times)
      : options_(Value::Record({{"times", times}})),
        predictor_(
            MakeSurvivalPredictor({input.fit, input.parameters, input.table, options_, ignored_})) {
  }

  Vector Times() const { return predictor_->Columns().AsNumbers(); }
  Dual At(size_t row, size_t column, const Dual& eta) const {
    return predictor_->At(row, column, {eta});
  }

 private:
  Options options_;
  Warnings ignored_;
  std::unique_ptr<Predictor> predictor_;
};

// A location holds the linear predictor with any known frailty added. For a population it holds
// the v of the law too.
class FrailtyPredictor final : public Predictor {
 public:
  FrailtyPredictor(std::unique_ptr<Predictor> conditional, const PredictorInput& input)
      : conditional_(std::move(conditional)),
        parameters_(input.parameters),
        saved_(input.fit["state"]["frailty"]),
        type_(input.options.values()["type"].AsText()),
        link_(LoadLink(input.fit["spec"]["link"])),
        kind_(FrailtyKindNamed(saved_["distribution"].AsText())),
        first_law_(saved_["firstLaw"].AsIndex(parameters_.size())),
        scopes_(input.table.rows()) {
    RequireIntact(first_law_ > 0);
    size_ = saved_["size"].is_null() ? Dual::Parameter(parameters_, first_law_ - 1)
                                     : Dual(saved_["size"].AsNumber());
    ReadScopes(input);
    if (Contains(scopes_, "population")) PreparePopulation(input);
  }

  Value Columns() const override { return conditional_->Columns(); }
  size_t width() const override { return conditional_->width(); }

  std::vector<Dual> Location(size_t row) const override {
    const Dual eta = conditional_->Location(row)[0];
    if (scopes_[row] == "cluster") return {eta + known_->Estimate(row)[0]};
    if (scopes_[row] != "population") return {eta + given_};
    return {eta, law_.LinearPredictor(row, parameters_, first_law_)};
  }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    if (location.size() == 1) return conditional_->At(row, column, location);
    const Population population = PopulationAt(location);
    if (!population.is_usable()) return kNaN;
    if (type_ == "quantile") {
      // That of a subject whose own index reaches the target when the population's does.
      const double target = Target(column);
      return conditional_->At(row, column,
                              {location[0] + target - population.InverseIndex(target)});
    }
    Dual own = conditional_->At(row, column, {location[0]});
    if (type_ != "hazard") return population.Index(own);

    const Dual z = index_->At(row, column, location[0]);
    if (!std::isfinite(own.value) || z.value == kInfinity) return own;
    if (!index_before_) return own + population.LogHazardRatio(z);
    const Dual before =
        headings_[column] > 0 ? index_before_->At(row, column, location[0]) : Dual(-kInfinity);
    return Log(population.LogSurvival(before) - population.LogSurvival(z));
  }

  Taylor Transform(double working) const override { return conditional_->Transform(working); }

  std::optional<std::pair<double, double>> InvertedInterval(size_t row, size_t column,
                                                            const std::vector<Dual>& location,
                                                            const Estimates& estimates,
                                                            double critical) const override {
    if (location.size() == 1 || type_ != "quantile" || !is_step_) {
      return conditional_->InvertedInterval(row, column, location, estimates, critical);
    }
    // The times at which the ends of the population curve's interval reach the probability.
    const Population population = PopulationAt(location);
    const Vector times = index_->Times();
    const double target = Target(column);
    std::pair ends(kNaN, kNaN);
    for (size_t k = 0; k < times.size() && std::isnan(ends.second); ++k) {
      const Dual index = population.Index(index_->At(row, k, location[0]));
      const double margin = std::isinf(index.value) ? 0 : critical * estimates.StdError(index);
      if (std::isnan(ends.first) && index.value + margin >= target) ends.first = times[k];
      if (index.value - margin >= target) ends.second = times[k];
    }
    return ends;
  }

  void Annotate(Value& prediction) const override {
    conditional_->Annotate(prediction);
    prediction.Set("effects", scopes_);
  }

 private:
  void ReadScopes(const PredictorInput& input) {
    Options& options = input.options;
    if (options.Has("frailty")) {
      given_ = options.Number("frailty", 0, -100, 100);
      std::fill(scopes_.begin(), scopes_.end(), "given");
      return;
    }
    const std::string asked = options.Choice("effects", {"cluster", "typical", "population"});
    if (asked == "cluster" && !saved_["clusters"].is_null()) {
      known_.emplace(saved_["clusters"], 0, input.table, options.Has("effects"));
    } else if (asked == "cluster" && options.Has("effects")) {
      Fail(kBadOption,
           "Each row of this fit had a frailty of its own, so new rows are in no known ",
           "cluster. For one subject's curve, pass its estimate in fit.random as \"frailty\".");
    }
    const bool typical = asked == "typical" || type_ == "linear";
    for (size_t row = 0; row < scopes_.size(); ++row) {
      scopes_[row] = known_ && known_->Knows(row) ? "cluster" : typical ? "typical" : "population";
    }
  }

  void PreparePopulation(const PredictorInput& input) {
    law_ = Encoding::Load(saved_["law"]).Apply(input.table);
    RequireIntact(first_law_ + law_.columns.size() <= parameters_.size());
    is_step_ = input.fit["spec"]["baseline"].AsText() == "step";
    headings_ = conditional_->Columns().AsNumbers();
    if (type_ == "quantile" && is_step_) index_.emplace(input, Value());
    if (type_ != "hazard") return;
    index_.emplace(input, headings_);
    if (!is_step_) return;
    Vector earlier = headings_;
    const Vector steps = Rank(input.fit["state"]["stepTimes"].AsNumbers()).distinct;
    for (double& time : earlier) {
      const auto step = std::lower_bound(steps.begin(), steps.end(), SnapTo(steps, time));
      time = step == steps.begin() ? 0 : *(step - 1);
    }
    index_before_.emplace(input, earlier);
  }

  Population PopulationAt(const std::vector<Dual>& location) const {
    return {*link_, kind_, location[1], size_};
  }

  double Target(size_t column) const {
    return link_->Quantile(headings_[column], 1 - headings_[column]);
  }

  std::unique_ptr<Predictor> conditional_;
  const Vector& parameters_;
  const Value& saved_;
  std::string type_;
  LinkPointer link_;
  FrailtyKind kind_;
  size_t first_law_;
  Dual size_;
  // Whom each row's prediction is for.
  Strings scopes_;
  double given_ = 0;
  std::optional<KnownEffects> known_;

  DesignMatrix law_;
  bool is_step_ = false;
  // The times or probabilities.
  Vector headings_;
  std::optional<IndexAtTimes> index_;
  std::optional<IndexAtTimes> index_before_;
};

}  // namespace

std::unique_ptr<Predictor> MakeFrailtyPredictor(std::unique_ptr<Predictor> conditional,
                                                const PredictorInput& input) {
  return std::make_unique<FrailtyPredictor>(std::move(conditional), input);
}

}  // namespace ogive
