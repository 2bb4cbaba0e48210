#include <algorithm>
#include <array>
#include <cmath>

#include "layers/competing/competing.h"
#include "layers/competing/incidence.h"
#include "layers/competing/joint_layout.h"
#include "numeric/elementary.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// Smooth hazards are integrated over this many stretches, crowded towards zero, where a hazard may
// be infinite.
constexpr int kStretches = 200;
// A risk costs a pass over the earlier steps, so by default it is given at no more times than this.
constexpr size_t kMostUsualTimes = 500;
// Past this cumulative hazard nobody is left.
constexpr double kCertain = 700;

class SubdistributionLaw final : public LayerLaw {
 public:
  using LayerLaw::LayerLaw;

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    return inner().At(Own(quantity), row, point, location);
  }
  Scale ScaleOf(Quantity quantity) const override { return inner().ScaleOf(Own(quantity)); }

 private:
  static Quantity Own(Quantity quantity) {
    return quantity == Quantity::kIncidence ? Quantity::kDistribution : quantity;
  }
};

// One cause's law, with the fit that it would have had alone.
struct CauseLaw {
  CauseLaw(Cause cause, const JointLayout& layout, const LawInput& input, const LawMaker& make)
      : fit{.spec = input.fit.spec, .traits = input.fit.traits} {
    const Fit& whole = input.fit;
    const bool is_event = cause == Cause::kEvent;
    fit.coefficients =
        is_event ? whole.coefficients : whole.competing.value_or(CompetingEvents()).coefficients;
    fit.predictors = whole.predictors;
    fit.estimates.parameters = layout.Parameters(cause, input.parameters());
    fit.state = is_event ? whole.state : whole.state["competing"]["state"];
    LawRequest request = input.request;
    if (request.quantity == Quantity::kIncidence) request.quantity = Quantity::kDistribution;
    LawInput own(fit, input.table, request, input.warnings);
    law = make(own);
    RequireIntact(own.all_claimed());
    link = law->ScaleOf(Quantity::kDistribution).link;
  }

  Dual CumulativeHazard(size_t row, double time, const Location& location) const {
    const Dual index = law->At(Quantity::kDistribution, row, time, location);
    if (index.value == -kInfinity) return 0;
    const Dual hazard = -LogInterval(*link, index, Dual(kInfinity));
    return hazard.value < kCertain ? hazard : kCertain;
  }

  // Of the event at one of its steps, among those at risk.
  Dual Chance(size_t row, double time, const Location& location) const {
    const Dual working = law->At(Quantity::kHazard, row, time, location);
    if (std::isnan(working.value) || working.value > std::log(kCertain)) return 1;
    if (working.value == -kInfinity) return 0;
    const Dual hazard = Exp(working);
    // Breslow's jump is itself events over those at risk, where the others are -log(1 - that).
    Dual chance = hazard.value < 1 ? hazard : 1;
    if (fit.spec.ties != "breslow") {
      chance = Chain({-std::expm1(-hazard.value), std::exp(-hazard.value)}, hazard);
    }
    chance.gradient = Merged(std::move(chance.gradient));
    return chance;
  }

  Fit fit;
  LawPointer law;
  LinkPointer link;
};

// Every quantity but the incidence is the event's own, as if nothing competed.
class CauseSpecificLaw final : public Law {
 public:
  CauseSpecificLaw(LawInput& input, const LawMaker& make)
      : layout_(input.fit.state["competing"], input.parameters().size()),
        event_(Cause::kEvent, layout_, input, make),
        rival_(Cause::kCompeting, layout_, input, make),
        own_(input.request.of_rival ? Cause::kCompeting : Cause::kEvent),
        gives_incidence_(input.request.quantity == Quantity::kIncidence) {
    input.Claim(layout_.size());
    Vector& times = (amend_support() = own().support()).usual_times;
    if (!gives_incidence_ || times.size() <= kMostUsualTimes) return;
    const size_t stride = times.size() / kMostUsualTimes + 1;
    Vector kept;
    for (size_t k = (times.size() - 1) % stride; k < times.size(); k += stride) {
      kept.push_back(times[k]);
    }
    times = std::move(kept);
  }

  Location Locate(size_t row) const override {
    Location location{layout_.ToJoint(own_, own().Locate(row).front())};
    if (!gives_incidence_) return location;
    location.push_back(layout_.ToJoint(Cause::kCompeting, rival_.law->Locate(row).front()));
    if (std::isnan(location[1].value)) location[0] = kNaN;
    return location;
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (quantity == Quantity::kIncidence) {
      return support().is_discrete ? AfterSteps(row, point, location)
                                   : AfterStretches(row, point, location);
    }
    return layout_.ToJoint(own_,
                           own().At(quantity, row, point, {layout_.ToOwn(own_, location.at(0))}));
  }

  Scale ScaleOf(Quantity quantity) const override {
    return quantity == Quantity::kIncidence ? Scale{MakeLink({"cloglog"})}
                                            : own().ScaleOf(quantity);
  }
  size_t CountJumps(size_t row) const override { return own().CountJumps(row); }
  double Jump(size_t row, size_t k) const override { return own().Jump(row, k); }
  double FollowUp(size_t row) const override { return own().FollowUp(row); }
  std::string Where(size_t row) const override { return own().Where(row); }

 private:
  // The steps of one row, as far as they have been needed.
  struct Path {
    std::array<double, 3> key{kNaN};
    // How many of each cause's jumps they cover.
    std::array<size_t, 2> taken{};
    Vector times;
    std::vector<RiskStep> steps;
  };

  const CauseLaw& Of(Cause cause) const { return cause == Cause::kEvent ? event_ : rival_; }
  const Law& own() const { return *Of(own_).law; }
  Location Own(Cause cause, const Location& location) const {
    return {layout_.ToOwn(cause, location.at(static_cast<size_t>(cause)))};
  }

  Dual AfterSteps(size_t row, double time, const Location& location) const {
    const std::array key{static_cast<double>(row), location[0].value, location.at(1).value};
    if (key != path_.key) path_ = {key};
    const auto is_by = [time](double jump) {
      return jump <= time || SameButForRounding(jump, time);
    };
    const auto next_of = [&](Cause cause) {
      const size_t k = path_.taken[static_cast<size_t>(cause)];
      return k < Of(cause).law->CountJumps(row) ? Of(cause).law->Jump(row, k) : kInfinity;
    };
    const auto take = [&](Cause cause, double at) {
      if (next_of(cause) != at) return Dual();
      ++path_.taken[static_cast<size_t>(cause)];
      return layout_.ToJoint(cause, Of(cause).Chance(row, at, Own(cause, location)));
    };
    while (true) {
      const double next = std::min(next_of(Cause::kEvent), next_of(Cause::kCompeting));
      if (next == kInfinity || !is_by(next)) break;
      path_.times.push_back(next);
      path_.steps.push_back(
          RiskStep::OfChances(take(Cause::kEvent, next), take(Cause::kCompeting, next)));
    }
    return IncidenceIndex(
        path_.steps,
        std::partition_point(path_.times.begin(), path_.times.end(), is_by) - path_.times.begin());
  }

  Dual AfterStretches(size_t row, double time, const Location& location) const {
    std::array<Dual, 2> reached;
    const auto rise = [&](Cause cause, double end) {
      Dual& before = reached[static_cast<size_t>(cause)];
      Dual after = Of(cause).CumulativeHazard(row, end, Own(cause, location));
      Dual added = after - before;
      before = std::move(after);
      added.gradient = Merged(std::move(added.gradient));
      return layout_.ToJoint(cause, std::move(added));
    };
    std::vector<RiskStep> steps;
    for (int k = 1; k <= kStretches && time > 0; ++k) {
      const double end = time * std::pow(static_cast<double>(k) / kStretches, 4);
      steps.push_back(RiskStep::OfHazards(rise(Cause::kEvent, end), rise(Cause::kCompeting, end)));
    }
    return IncidenceIndex(steps, steps.size());
  }

  JointLayout layout_;
  CauseLaw event_;
  CauseLaw rival_;
  Cause own_;
  bool gives_incidence_;
  mutable Path path_;
};

}  // namespace

LawPointer LoadCompetingLaw(LawInput& input, const LawMaker& inner) {
  if (input.fit.spec.hazard == "subdistribution")
    return std::make_unique<SubdistributionLaw>(inner(input));
  return std::make_unique<CauseSpecificLaw>(input, inner);
}

}  // namespace ogive
