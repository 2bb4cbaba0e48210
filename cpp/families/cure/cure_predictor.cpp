#include "families/cure/cure.h"
#include "families/curves.h"

namespace ogive {
namespace {

// ζ for each of the new rows.
class LongTerm {
 public:
  explicit LongTerm(const PredictorInput& input)
      : parameters_(input.parameters),
        first_(input.fit["state"]["firstCure"].AsIndex(parameters_.size())),
        matrix_(Encoding::Load(input.fit["state"]["cure"]).Apply(input.table)) {
    RequireIntact(first_ + matrix_.columns.size() <= parameters_.size());
  }

  Dual At(size_t row) const { return matrix_.LinearPredictor(row, parameters_, first_); }

 private:
  const Vector& parameters_;
  size_t first_;
  DesignMatrix matrix_;
};

// The index is the log of the cumulative hazard, ζ + log G.
class CureCurves final : public StepCurves {
 public:
  explicit CureCurves(const PredictorInput& input)
      : StepCurves(input, LoadLink("cloglog")), parameters_(input.parameters), long_term_(input) {
    for (size_t stratum = 0; stratum < timeline().strata.size(); ++stratum) {
      RequireIntact(timeline().Begin(stratum) < timeline().Begin(stratum + 1));
    }
  }

  bool IsIncomplete(size_t row) const override {
    return StepCurves::IsIncomplete(row) || std::isnan(long_term_.At(row).value);
  }

  Dual AtStep(size_t row, size_t step, const Dual& eta) const override {
    if (step + 1 == timeline().Begin(stratum(row) + 1)) return long_term_.At(row);
    // Each earlier stratum has one step that is no parameter.
    const Dual index = Dual::Parameter(parameters_, step - stratum(row)) + eta;
    return long_term_.At(row) + Chain(link().LogCdf(index.value), index);
  }

 private:
  const Vector& parameters_;
  LongTerm long_term_;
};

// It needs only the columns of `cure`, and what shifts the short term leaves it alone.
class CuredPredictor final : public Predictor {
 public:
  explicit CuredPredictor(const PredictorInput& input) : long_term_(input) {}

  Value Columns() const override { return Strings{"cured"}; }
  size_t width() const override { return 1; }
  std::vector<Dual> Location(size_t row) const override {
    return {std::isnan(long_term_.At(row).value) ? kNaN : 0};
  }
  Dual At(size_t row, size_t /*column*/, const std::vector<Dual>& /*location*/) const override {
    return long_term_.At(row);
  }
  Taylor Transform(double zeta) const override { return cloglog_->Sf(zeta); }

 private:
  LongTerm long_term_;
  LinkPointer cloglog_ = LoadLink("cloglog");
};

}  // namespace

std::unique_ptr<Predictor> MakeCurePredictor(const PredictorInput& input) {
  if (input.options.Text("type") == "cured") return std::make_unique<CuredPredictor>(input);
  auto curves = std::make_unique<CureCurves>(input);
  const Timeline& timeline = curves->timeline();
  const size_t finite_steps = timeline.step_times.size() - timeline.strata.size();
  return MakeCurvePredictor(input, finite_steps, std::move(curves), {"cured"});
}

}  // namespace ogive
