#include "families/cox/cox.h"
#include "families/curves.h"

namespace ogive {
namespace {

// The parameters are log H at each step, then the slopes.
class CoxCurves final : public StepCurves {
 public:
  explicit CoxCurves(LawInput& input)
      : StepCurves(input, MakeLink({"cloglog"})), parameters_(input.parameters()) {
    input.Claim(timeline().step_times.size());
    LoadSlopes(input);
  }

 private:
  Dual AtStep(size_t /*row*/, size_t step, const Dual& eta) const override {
    return Dual::Parameter(parameters_, step) + eta;
  }

  const Vector& parameters_;
};

}  // namespace

LawPointer LoadCoxLaw(LawInput& input) { return std::make_unique<CoxCurves>(input); }

}  // namespace ogive
