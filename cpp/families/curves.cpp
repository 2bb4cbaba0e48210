#include "families/curves.h"

#include <cmath>

#include "numeric/elementary.h"
#include "numeric/rank.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

constexpr int kEvenTimes = 100;

Dual LogSurvival(const Link& link, const Dual& index) {
  return LogInterval(link, index, Dual(kInfinity));
}

}  // namespace

Curves::Curves(const LawInput& input, LinkPointer link)
    : link_(std::move(link)),
      timeline_(input.fit.state),
      needs_curve_(input.request.quantity != Quantity::kLinear) {
  if (input.request.quantity != Quantity::kCured) strata_ = timeline_.strata.Match(input.table);
  amend_support().usual_times = EvenTimes(MaxAbs(timeline_.follow_up));
}

void Curves::LoadSlopes(LawInput& input) {
  const Fit& fit = input.fit;
  if (input.request.quantity == Quantity::kCured) {
    input.SkipPredictor(fit.state["location"], fit.spec.formula);
  } else {
    slopes_ = input.LoadPredictor(fit.state["location"], fit.spec.formula);
  }
}

Location Curves::Locate(size_t row) const {
  return {needs_curve_ && IsIncomplete(row) ? Dual(kNaN) : slopes_.At(row)};
}

Dual Curves::At(Quantity quantity, size_t row, double point, const Location& location) const {
  if (quantity == Quantity::kLinear) return location[0] - slopes_.AtOrigin();
  if (quantity == Quantity::kDensity) return LogDensityOfTime(*this, row, point, location);
  return quantity == Quantity::kHazard ? Hazard(row, point, location[0])
                                       : Index(row, point, location[0]);
}

Scale Curves::ScaleOf(Quantity quantity) const {
  if (quantity == Quantity::kLinear) return {};
  if (quantity == Quantity::kDistribution) return {link_};
  if (quantity == Quantity::kHazard && support().is_discrete) return {MakeLink({"cloglog"})};
  return Scale::Logs();
}

StepCurves::StepCurves(const LawInput& input, LinkPointer link) : Curves(input, std::move(link)) {
  Support& support = amend_support();
  support.is_discrete = true;
  support.extrapolates = false;
  support.usual_times = Rank(timeline().step_times).distinct;
}

size_t StepCurves::CountJumps(size_t row) const {
  return timeline().Begin(stratum(row) + 1) - timeline().Begin(stratum(row));
}

double StepCurves::Jump(size_t row, size_t k) const {
  return timeline().step_times[timeline().Begin(stratum(row)) + k];
}

Dual StepCurves::Index(size_t row, double time, const Dual& eta) const {
  const size_t next = timeline().After(stratum(row), time);
  return next == timeline().Begin(stratum(row)) ? -kInfinity : AtStep(row, next - 1, eta);
}

Dual StepCurves::Hazard(size_t row, double time, const Dual& eta) const {
  const size_t next = timeline().After(stratum(row), time);
  if (next == timeline().Begin(stratum(row)) ||
      timeline().step_times[next - 1] != timeline().Snap(stratum(row), time)) {
    return -kInfinity;
  }
  return HazardAtStep(row, next - 1, eta);
}

Dual StepCurves::HazardAtStep(size_t row, size_t step, const Dual& eta) const {
  const bool is_first = step == timeline().Begin(stratum(row));
  return HazardBetween(is_first ? -kInfinity : AtStep(row, step - 1, eta), AtStep(row, step, eta));
}

Dual StepCurves::HazardBetween(const Dual& before, const Dual& after) const {
  return Log(LogSurvival(link(), before) - LogSurvival(link(), after));
}

Vector EvenTimes(double last) {
  Vector times;
  for (int k = 1; k < kEvenTimes; ++k) times.push_back(last * k / kEvenTimes);
  times.push_back(last);
  return times;
}

}  // namespace ogive
