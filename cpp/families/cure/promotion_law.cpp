#include <cmath>

#include "families/cure/cure.h"
#include "families/curves.h"
#include "numeric/rank.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// The index is the log of the cumulative hazard, ζ + log G, where G is the short-term law.
class PromotionLaw final : public Law {
 public:
  PromotionLaw(LawInput& input, LawPointer short_term)
      : short_term_(std::move(short_term)),
        link_(input.link),
        long_term_(input.LoadPredictor(input.fit.state["cure"], input.fit.spec.cure)),
        follow_up_(input.fit.state["cureFollowUp"].AsNumbers()),
        wanted_(input.request.quantity) {
    const Value& ends = input.fit.state["cureEnds"];
    const Timeline timeline(input.fit.state);
    awaited_ = timeline.follow_up;
    ends_ = ends.is_null() ? Vector(awaited_.size(), kInfinity) : ends.AsNumbers();
    RequireIntact(ends_.size() == awaited_.size() && follow_up_.size() == awaited_.size());
    if (wanted_ != Quantity::kCured) strata_ = timeline.strata.Match(input.table);
    Support& support = amend_support() = short_term_->support();
    if (!support.is_discrete) {
      support.usual_times = EvenTimes(MaxAbs(follow_up_));
      return;
    }
    support.usual_times.insert(support.usual_times.end(), ends_.begin(), ends_.end());
    support.usual_times = Rank(support.usual_times).distinct;
  }

  // The cured fraction needs only the columns of `cure`.
  Location Locate(size_t row) const override {
    if (wanted_ != Quantity::kLinear && std::isnan(long_term_.At(row).value)) return {kNaN};
    return wanted_ == Quantity::kCured ? Location{0} : short_term_->Locate(row);
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (quantity == Quantity::kLinear) return short_term_->At(quantity, row, point, location);
    if (quantity == Quantity::kCured) return -long_term_.At(row);
    if (quantity == Quantity::kDensity) return LogDensityOfTime(*this, row, point, location);
    if (quantity == Quantity::kQuantile) return LogQuantile(row, point, location);
    const Dual share = quantity == Quantity::kHazard ? LogRise(row, point, location)
                                                     : LogShare(row, point, location);
    return std::isinf(share.value) ? share.value : long_term_.At(row) + share;
  }

  Scale ScaleOf(Quantity quantity) const override {
    if (quantity == Quantity::kCured) return {MakeLink({"loglog"})};
    if (quantity == Quantity::kDistribution) return {cloglog_};
    return short_term_->ScaleOf(quantity);
  }

  size_t CountJumps(size_t row) const override {
    return support().is_discrete ? short_term_->CountJumps(row) + 1 : 0;
  }
  double Jump(size_t row, size_t k) const override {
    return k < short_term_->CountJumps(row) ? short_term_->Jump(row, k) : End(row);
  }
  double FollowUp(size_t row) const override {
    return strata_[row] < 0 ? kNaN : follow_up_[strata_[row]];
  }
  std::string Where(size_t row) const override { return short_term_->Where(row); }

 private:
  double End(size_t row) const { return ends_[strata_[row]]; }
  bool IsEnd(size_t row, double time) const {
    return std::isfinite(End(row)) && (time == End(row) || SameButForRounding(time, End(row)));
  }

  // log G
  Dual LogShare(size_t row, double time, const Location& location) const {
    if (time > End(row) || IsEnd(row, time)) return 0;
    return LogInterval(*link_, Dual(-kInfinity),
                       short_term_->At(Quantity::kDistribution, row, time, location));
  }

  // The log of G's jump or, for a smooth baseline, of its slope.
  Dual LogRise(size_t row, double time, const Location& location) const {
    if (support().is_discrete && IsEnd(row, time)) {
      return LogInterval(*link_, short_term_->At(Quantity::kDistribution, row, time, location),
                         Dual(kInfinity));
    }
    if (std::isfinite(End(row)) && time > awaited_[strata_[row]] && !support().is_discrete) {
      return -kInfinity;
    }
    return short_term_->At(Quantity::kDensity, row, time, location);
  }

  // The short-term quantile at G = e^(target - ζ). An error in that level acts as one in η does.
  Dual LogQuantile(size_t row, double target, Location location) const {
    const Dual log_share = target - long_term_.At(row);
    if (!(log_share.value < 0)) return kNaN;
    const double z = link_->Quantile(std::exp(log_share.value), -std::expm1(log_share.value));
    location[0] = location[0] - Chain({0, 1 / link_->LogCdf(z).slope}, log_share);
    Dual log_time = short_term_->At(Quantity::kQuantile, row, z, location);
    return std::isnan(log_time.value) && std::isfinite(End(row)) ? std::log(End(row)) : log_time;
  }

  LawPointer short_term_;
  LinkPointer link_;
  LinkPointer cloglog_ = MakeLink({"cloglog"});
  SavedPredictor long_term_;
  Vector follow_up_;
  Quantity wanted_;
  // For each stratum: G rises until the first, and jumps to 1 at the second.
  Vector awaited_;
  Vector ends_;
  Codes strata_;
};

}  // namespace

LawPointer LoadCureLaw(LawInput& input, const LawMaker& short_term) {
  if (input.fit.state["cureFollowUp"].is_null()) return LoadStepCureLaw(input);
  return std::make_unique<PromotionLaw>(input, short_term(input));
}

}  // namespace ogive
