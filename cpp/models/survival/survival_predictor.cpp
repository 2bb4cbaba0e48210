#include <algorithm>

#include "links/link.h"
#include "models/location_predictor.h"
#include "models/survival/survival.h"

namespace ogive {
namespace {

// P(T > t) or P(T <= t), with its interval on the link's scale.
class StepPredictor final : public LocationPredictor {
 public:
  StepPredictor(const PredictorInput& input, Vector steps, bool cumulative)
      : LocationPredictor(input, steps.size()),
        link_(LoadLink(input.fit["spec"]["link"])),
        cumulative_(cumulative),
        finite_steps_(steps.size()),
        steps_(std::move(steps)) {
    const double last_follow_up = input.fit["state"]["lastFollowUp"].AsNumber();
    if (input.fit["state"]["endsInEvents"].AsFlag()) steps_.push_back(last_follow_up);
    times_ = input.options.Numbers("times").value_or(steps_);
    if (std::any_of(times_.begin(), times_.end(), [](double time) { return time < 0; })) {
      input.options.Refuse("times", "zero or more");
    }
    if (MaxAbs(times_) > last_follow_up && finite_steps_ == steps_.size()) {
      input.warnings.Add(
          "extrapolation",
          Cat("Follow-up ended at time ", last_follow_up, ". The data say nothing of ",
              "later times, for which the last estimate is repeated."));
    }
  }

  Value Columns() const override { return times_; }
  size_t width() const override { return times_.size(); }

  Dual At(size_t /*row*/, size_t column, const std::vector<Dual>& location) const override {
    const size_t passed =
        std::upper_bound(steps_.begin(), steps_.end(), times_[column]) - steps_.begin();
    if (passed == 0) return -kInfinity;
    if (passed > finite_steps_) return kInfinity;
    return Dual::Parameter(parameters(), passed - 1) + location[0];
  }

  Taylor Transform(double working) const override {
    return cumulative_ ? link_->Cdf(working) : link_->Sf(working);
  }

 private:
  LinkPointer link_;
  bool cumulative_;
  size_t finite_steps_;
  Vector steps_;
  Vector times_;
};

}  // namespace

std::unique_ptr<Predictor> MakeSurvivalPredictor(const PredictorInput& input) {
  const std::string type =
      input.options.RecordedChoice("type", {"survival", "cumulative", "linear"});
  Vector steps = input.fit["baseline"]["at"].AsNumbers();
  if (type == "linear") return std::make_unique<LocationPredictor>(input, steps.size());
  return std::make_unique<StepPredictor>(input, std::move(steps), type == "cumulative");
}

}  // namespace ogive
