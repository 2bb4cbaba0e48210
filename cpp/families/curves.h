// Every prediction of a time to an event comes from one function: the index z(t), with
// P(T <= t) = F(z(t)). A model whose survival has no such form gives z = log(-log S) and cloglog.
#pragma once

#include <functional>
#include <memory>

#include "links/link.h"
#include "model/predictor.h"
#include "response/timeline.h"

namespace ogive {

// The fitted survival curves of some new rows. `eta` is a row's linear predictor in internal units.
class Curves {
 public:
  Curves(const PredictorInput& input, LinkPointer link);
  virtual ~Curves() = default;

  // -Inf before any event can happen, and Inf once all have.
  virtual Dual Index(size_t row, double time, const Dual& eta) const = 0;
  // The log of the hazard rate or, for steps, log(-log(1 - h)) of the chance h of an event at
  // exactly this time among those at risk.
  virtual Dual Hazard(size_t row, double time, const Dual& eta) const = 0;
  // The log of the first time at which the index reaches `target`; NaN if it never does.
  virtual Dual LogQuantile(size_t row, double target, const Dual& eta) const = 0;
  // Whether the row lacks something, other than its linear predictor, that its curve needs.
  virtual bool IsIncomplete(size_t row) const { return strata_[row] < 0; }
  // Whether the baseline goes on rising after follow-up ends.
  virtual bool extrapolates() const { return false; }

  const Link& link() const { return *link_; }
  const Timeline& timeline() const { return timeline_; }
  size_t stratum(size_t row) const { return strata_[row]; }

 private:
  LinkPointer link_;
  Timeline timeline_;
  Codes strata_;
};

// Curves that move only at the steps of their timeline.
class StepCurves : public Curves {
 public:
  using Curves::Curves;

  // The index just after a step of the row's stratum. Steps are counted through all strata.
  virtual Dual AtStep(size_t row, size_t step, const Dual& eta) const = 0;
  // As `Hazard`. By default, from the index at this step and the one before.
  virtual Dual HazardAtStep(size_t row, size_t step, const Dual& eta) const;

  Dual Index(size_t row, double time, const Dual& eta) const final;
  Dual Hazard(size_t row, double time, const Dual& eta) const final;
  Dual LogQuantile(size_t row, double target, const Dual& eta) const final;

  // The time of the first step at which `height` of the index reaches `target`, or NaN.
  double FirstReaching(size_t row, double target, const Dual& eta,
                       const std::function<double(const Dual&)>& height) const;

 protected:
  // As `Hazard`, from the index just before and just after a step.
  Dual HazardBetween(const Dual& before, const Dual& after) const;
};

// A smooth baseline is shown at this many times, evenly spread over follow-up.
Vector EvenTimes(double last);

// Reads the options `type`, `times` and `probabilities`. The fit's state holds a `Timeline` and the
// encoding "location", whose slopes are the parameters from `first_slope`. `other_types` are those
// that the caller has already dealt with, for the error that lists them all.
std::unique_ptr<Predictor> MakeCurvePredictor(const PredictorInput& input, size_t first_slope,
                                              std::unique_ptr<Curves> curves,
                                              const Strings& other_types = {});
// The curves behind a predictor of survival that `MakeCurvePredictor` made.
const Curves& CurvesOf(const Predictor& predictor);

}  // namespace ogive
