#include "families/curves.h"

namespace ogive {
namespace {

constexpr int kEvenTimes = 100;

Dual LogSurvival(const Link& link, const Dual& index) {
  return LogInterval(link, index, Dual(kInfinity));
}

}  // namespace

Curves::Curves(const PredictorInput& input, LinkPointer link)
    : link_(std::move(link)),
      timeline_(input.fit["state"]),
      strata_(timeline_.strata.Match(input.table)) {}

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

double StepCurves::FirstReaching(size_t row, double target, const Dual& eta,
                                 const std::function<double(const Dual&)>& height) const {
  const size_t end = timeline().Begin(stratum(row) + 1);
  size_t low = timeline().Begin(stratum(row));
  for (size_t high = end; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (height(AtStep(row, middle, eta)) >= target) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low < end ? timeline().step_times[low] : kNaN;
}

Dual StepCurves::LogQuantile(size_t row, double target, const Dual& eta) const {
  // A curve that rests at exactly the target has reached it, whatever rounding says.
  return std::log(FirstReaching(row, target, eta, [](const Dual& z) { return z.value + 1e-9; }));
}

Vector EvenTimes(double last) {
  Vector times;
  for (int k = 1; k < kEvenTimes; ++k) times.push_back(last * k / kEvenTimes);
  times.push_back(last);
  return times;
}

}  // namespace ogive
