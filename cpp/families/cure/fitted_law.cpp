#include <cmath>

#include "families/cure/cure.h"
#include "families/curves.h"

namespace ogive {
namespace {

// The index is the log of the cumulative hazard, ζ + log G.
class CureCurves final : public StepCurves {
 public:
  explicit CureCurves(LawInput& input)
      : StepCurves(input, MakeLink({"cloglog"})),
        parameters_(input.parameters()),
        short_link_(input.link),
        long_term_only_(input.request.quantity == Quantity::kCured) {
    for (size_t stratum = 0; stratum < timeline().strata.size(); ++stratum) {
      RequireIntact(timeline().Begin(stratum) < timeline().Begin(stratum + 1));
    }
    input.Claim(timeline().step_times.size() - timeline().strata.size());
    LoadSlopes(input);
    long_term_ = input.LoadPredictor(input.fit.state["cure"], input.fit.spec.cure);
  }

  // The cured fraction needs only the columns of `cure`: what shifts the short term leaves it
  // alone.
  Location Locate(size_t row) const override {
    if (!long_term_only_) return StepCurves::Locate(row);
    return {std::isnan(long_term_.At(row).value) ? kNaN : 0};
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    if (quantity == Quantity::kCured) return -long_term_.At(row);
    return StepCurves::At(quantity, row, point, location);
  }

  Scale ScaleOf(Quantity quantity) const override {
    return quantity == Quantity::kCured ? Scale{MakeLink({"loglog"})}
                                        : StepCurves::ScaleOf(quantity);
  }

 private:
  bool IsIncomplete(size_t row) const override {
    return StepCurves::IsIncomplete(row) || std::isnan(long_term_.At(row).value);
  }

  Dual AtStep(size_t row, size_t step, const Dual& eta) const override {
    if (step + 1 == timeline().Begin(stratum(row) + 1)) return long_term_.At(row);
    // Each earlier stratum has one step that is no parameter.
    const Dual index = Dual::Parameter(parameters_, step - stratum(row)) + eta;
    return long_term_.At(row) + Chain(short_link_->LogCdf(index.value), index);
  }

  const Vector& parameters_;
  LinkPointer short_link_;
  bool long_term_only_;
  SavedPredictor long_term_;
};

}  // namespace

LawPointer LoadStepCureLaw(LawInput& input) { return std::make_unique<CureCurves>(input); }

}  // namespace ogive
