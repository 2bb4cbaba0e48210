#include <algorithm>

#include "families/cox/cox.h"
#include "families/cox/period_slopes.h"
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

// Each period adds to H with slopes of its own.
class PeriodCoxCurves final : public StepCurves {
 public:
  explicit PeriodCoxCurves(LawInput& input)
      : StepCurves(input, MakeLink({"cloglog"})),
        parameters_(input.parameters()),
        periods_(
            PeriodSlopes::Load(input.fit.state, Encoding::Load(input.fit.state["nonParallel"]))),
        varying_(periods_.encoding.Apply(input.table)) {
    for (const DesignColumn& column : periods_.encoding.columns)
      RequireIntact(!column.is_intercept());
    input.Claim(timeline().step_times.size());
    LoadSlopes(input);
    periods_.first = input.Claim(periods_.owners.size());
    amend_support().linear = {periods_.labels};
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    Dual value = StepCurves::At(quantity, row, point, location);
    if (quantity != Quantity::kLinear) return value;
    const auto period = static_cast<size_t>(point);
    return std::move(value) + periods_.At(period, varying_, row, parameters_) -
           periods_.AtOrigin(period, parameters_);
  }

 private:
  bool IsIncomplete(size_t row) const override {
    return StepCurves::IsIncomplete(row) ||
           std::any_of(varying_.columns.begin(), varying_.columns.end(),
                       [&](const ColumnValues& column) { return std::isnan(column[row]); });
  }

  Dual AtStep(size_t row, size_t step, const Dual& eta) const override {
    const Vector& times = timeline().step_times;
    const size_t first = timeline().Begin(stratum(row));
    Dual total = -kInfinity;
    for (size_t end = step + 1; end > first;) {
      const size_t period = periods_.PeriodOf(times[--end]);
      total = LogSumExp(total, Dual::Parameter(parameters_, end) +
                                   periods_.At(period, varying_, row, parameters_));
      if (period == 0) break;
      end = std::min(end, timeline().After(stratum(row), periods_.last_times[period - 1]));
    }
    return std::move(total) + eta;
  }

  const Vector& parameters_;
  PeriodSlopes periods_;
  DesignMatrix varying_;
};

}  // namespace

LawPointer LoadCoxLaw(LawInput& input) {
  if (input.fit.state["periods"].is_null()) return std::make_unique<CoxCurves>(input);
  return std::make_unique<PeriodCoxCurves>(input);
}

}  // namespace ogive
