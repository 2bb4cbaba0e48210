// One pass over the risk sets, from the last time to the first, so that each set's sums are those
// of the set before with a few rows added, and with late entry a few removed.
#pragma once

#include <functional>

#include "design/encoding.h"
#include "numeric/taylor.h"
#include "response/risk_sets.h"

namespace ogive {

// A risk set's term in the partial likelihood. Sums are of weight times relative risk.
struct SetSums {
  size_t set;
  // Over the set, and over its events.
  double total;
  double tied;
  // The means of x under those two sums, if they were asked for.
  const double* mean;
  const double* tied_mean;
  // Zero for Breslow's method.
  Taylor correction;
};

class RiskSweep {
 public:
  // The design's rows are in order of position. It and the sets must outlive this.
  RiskSweep(const RiskSets& sets, const DesignMatrix& design, bool efron, const Vector& slopes);

  void Visit(bool with_means, const std::function<void(const SetSums&)>& visit) const;

  // So that nothing overflows, each row's linear predictor is taken less the shift of its last set.
  // The partial likelihood is the same.
  const Vector& shift() const { return shift_; }
  const Vector& shifted_predictor() const { return predictor_; }
  // Weight times e^(shifted predictor).
  const Vector& risk() const { return risk_; }
  // Whether, with late entry, the shift changes within a stratum. A row's risk then has another
  // scale in each run of sets that share one.
  bool slides() const { return !unshifted_.empty(); }
  // A row's risk on the scale of any set that it is in.
  double RiskAt(size_t position, size_t set) const;
  // What a sum is multiplied by as it passes between this set and the one before: zero between
  // strata, and otherwise nearly always one.
  double Carry(size_t set) const;

 private:
  void ChooseShifts();
  void ChooseShiftsWithEntry();

  const RiskSets& sets_;
  const DesignMatrix& design_;
  bool efron_;
  Vector shift_;
  Vector predictor_;
  Vector risk_;
  // The linear predictors, kept only if the shift slides.
  Vector unshifted_;
};

}  // namespace ogive
