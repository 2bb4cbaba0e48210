#include "families/gee/gee.h"
#include "families/gee/gee_draws.h"
#include "families/ordinal_law.h"

namespace ogive {
namespace {

// A gee fixes each outcome's mean, and so the whole law of one that is a category.
class GeeLaw final : public Law {
 public:
  explicit GeeLaw(LawInput& input)
      : fit_(input.fit),
        parameters_(input.parameters()),
        link_(input.link),
        warnings_(input.warnings) {
    Support& support = amend_support();
    support = {.categories = fit_.response.levels, .linear = {}};
    support.is_discrete = Contains(fit_.traits.predictions, "probability");
    RequireIntact(support.is_discrete == (support.categories.size() >= 2) && fit_.working);
    if (fit_.traits.has_categories()) {
      // A spec may leave out the usual type. Any other is the last part of the model's form.
      RequireIntact(fit_.nesting.form.size() <= 3 || fit_.nesting.form.back() == fit_.spec.type);
      LoadOrdinal(input);
      return;
    }
    for (const Value& outcome : fit_.state["outcomes"].items()) {
      support.linear.labels.push_back(outcome["name"].AsText());
      outcomes_.push_back(input.LoadPredictor(outcome["location"], fit_.spec.formula));
    }
    support.means = support.linear;
    const WorkingCovariance& working = *fit_.working;
    RequireIntact(!outcomes_.empty() && outcomes_.size() == working.dispersion.size());
    // A joint fit that fell back to independence has no parameters but those of the means.
    if (fit_.spec.method != "gee2" || input.all_claimed()) return;
    input.Claim(working.association.size() + (link_ ? 0 : outcomes_.size()));
  }

  Location Locate(size_t row) const override {
    if (ordinal_) return ordinal_->Locate(row);
    Location location;
    for (const SavedPredictor& outcome : outcomes_) location.push_back(outcome.At(row));
    return location;
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (ordinal_) return ordinal_->At(quantity, row, point, location);
    const auto place = static_cast<size_t>(point);
    if (quantity == Quantity::kLinear || quantity == Quantity::kMean) return location[place];
    if (quantity == Quantity::kDistribution && place == 1) return kInfinity;
    const Dual log_odds = LogInterval<Dual>(*link_, -kInfinity, location[0]) -
                          LogInterval<Dual>(*link_, location[0], kInfinity);
    return (place == 1 ? 1.0 : -1.0) * log_odds;
  }

  Scale ScaleOf(Quantity quantity) const override {
    if (ordinal_) return ordinal_->ScaleOf(quantity);
    if (quantity == Quantity::kLinear) return {};
    if (quantity == Quantity::kMean) return {link_, fit_.spec.family == "poisson"};
    return Scale::Logit();
  }

  Strings JoiningColumns() const override {
    Strings names;
    if (fit_.spec.correlation == "independence" || outcomes_.size() > 1) return names;
    for (const OptionalText& name : {fit_.spec.cluster, fit_.spec.time}) {
      if (name) names.push_back(*name);
    }
    return names;
  }

  std::vector<Vector> DrawOutcomes(Draws& draws) const override {
    return DrawGeeOutcomes(*this, fit_, draws, warnings_);
  }

 private:
  void LoadOrdinal(LawInput& input) {
    const Value::List& outcomes = fit_.state["outcomes"].items();
    RequireIntact(outcomes.size() == 1 && fit_.working && fit_.working->dispersion.size() == 1);
    ordinal_ = LoadLawOfCuts(input, outcomes[0]);
    Support& support = amend_support() = ordinal_->support();
    if (support.linear.labels.size() == 1) support.linear.labels = {outcomes[0]["name"].AsText()};
  }

  const Fit& fit_;
  const Vector& parameters_;
  LinkPointer link_;
  Warnings& warnings_;
  // An ordinal outcome has the ordinal model's law, and any other a linear predictor.
  LawPointer ordinal_;
  std::vector<SavedPredictor> outcomes_;
};

}  // namespace

LawPointer LoadGeeLaw(LawInput& input) { return std::make_unique<GeeLaw>(input); }

}  // namespace ogive
