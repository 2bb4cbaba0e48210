// The law of a time to an event comes from one function: the index z(t), with P(T <= t) = F(z(t)).
// A model whose survival has no such form gives z = log(-log S) and cloglog.
#pragma once

#include <string>

#include "model/law_input.h"
#include "model/law_of_times.h"
#include "response/timeline.h"

namespace ogive {

// `eta` is a row's linear predictor in internal units.
class Curves : public Law {
 public:
  Location Locate(size_t row) const override;
  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override;
  Scale ScaleOf(Quantity quantity) const override;
  double FollowUp(size_t row) const final {
    return strata_[row] < 0 ? kNaN : timeline_.follow_up[stratum(row)];
  }
  std::string Where(size_t row) const final { return timeline_.strata.Where(stratum(row)); }

 protected:
  // The fit's state holds a `Timeline`.
  Curves(const LawInput& input, LinkPointer link);
  // A constructor calls this once it has claimed the baseline's parameters.
  void LoadSlopes(LawInput& input);

  // -Inf before any event can happen, and Inf once all have.
  virtual Dual Index(size_t row, double time, const Dual& eta) const = 0;
  // The log of the hazard rate or, for steps, log(-log(1 - h)) of the chance h.
  virtual Dual Hazard(size_t row, double time, const Dual& eta) const = 0;
  // Whether the row lacks something, other than its linear predictor, that its curve needs.
  virtual bool IsIncomplete(size_t row) const { return strata_[row] < 0; }

  const Link& link() const { return *link_; }
  const Timeline& timeline() const { return timeline_; }
  size_t stratum(size_t row) const { return strata_[row]; }

 private:
  LinkPointer link_;
  Timeline timeline_;
  Codes strata_;
  SavedPredictor slopes_;
  // The linear predictor alone needs no stratum.
  bool needs_curve_;
};

// Curves that move only at the steps of their timeline.
class StepCurves : public Curves {
 public:
  size_t CountJumps(size_t row) const final;
  double Jump(size_t row, size_t k) const final;

 protected:
  StepCurves(const LawInput& input, LinkPointer link);

  // The index just after a step of the row's stratum. Steps are counted through all strata.
  virtual Dual AtStep(size_t row, size_t step, const Dual& eta) const = 0;
  // As `Hazard`. By default, from the index at this step and the one before.
  virtual Dual HazardAtStep(size_t row, size_t step, const Dual& eta) const;
  // As `Hazard`, from the index just before and just after a step.
  Dual HazardBetween(const Dual& before, const Dual& after) const;

  Dual Index(size_t row, double time, const Dual& eta) const final;
  Dual Hazard(size_t row, double time, const Dual& eta) const final;
};

// A smooth baseline is shown at this many times, evenly spread over follow-up.
Vector EvenTimes(double last);

}  // namespace ogive
