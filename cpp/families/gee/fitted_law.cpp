#include "families/gee/gee.h"
#include "families/gee/gee_draws.h"
#include "numeric/elementary.h"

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
    if (fit_.traits.has_categories()) cuts_ = support.categories.size() - 1;
    input.Claim(cuts_);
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
    Location location;
    for (const SavedPredictor& outcome : outcomes_) location.push_back(outcome.At(row));
    return location;
  }

  Dual At(Quantity quantity, size_t /*row*/, double point,
          const Location& location) const override {
    const auto place = static_cast<size_t>(point);
    if (quantity == Quantity::kLinear || quantity == Quantity::kMean) {
      return cuts_ > 0 ? location[0] - outcomes_[0].AtOrigin() : location[place];
    }
    if (cuts_ == 0) {
      if (quantity == Quantity::kDistribution && place == 1) return kInfinity;
      return (place == 1 ? 1.0 : -1.0) * LogOdds(-kInfinity, location[0]);
    }
    const auto bound = [&](size_t cut) { return Dual::Parameter(parameters_, cut) - location[0]; };
    Dual upper = place < cuts_ ? bound(place) : kInfinity;
    if (quantity == Quantity::kDistribution) return upper;
    return LogOdds(place > 0 ? bound(place - 1) : -kInfinity, upper);
  }

  Scale ScaleOf(Quantity quantity) const override {
    if (quantity == Quantity::kLinear) return {};
    if (quantity == Quantity::kMean) return {link_, fit_.spec.family == "poisson"};
    return quantity == Quantity::kDistribution && cuts_ > 0 ? Scale{link_} : Scale::Logit();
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
  Dual LogOdds(const Dual& lower, const Dual& upper) const {
    return LogInterval(*link_, lower, upper) -
           LogSumExp(LogInterval<Dual>(*link_, -kInfinity, lower),
                     LogInterval<Dual>(*link_, upper, kInfinity));
  }

  const Fit& fit_;
  const Vector& parameters_;
  LinkPointer link_;
  Warnings& warnings_;
  // Of an ordinal outcome, whose thresholds come before its slopes.
  size_t cuts_ = 0;
  std::vector<SavedPredictor> outcomes_;
};

}  // namespace

LawPointer LoadGeeLaw(LawInput& input) { return std::make_unique<GeeLaw>(input); }

}  // namespace ogive
