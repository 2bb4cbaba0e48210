#pragma once

#include <functional>

#include "algorithms/steps/transform.h"
#include "likelihood/threshold_likelihood.h"
#include "numeric/buckets.h"

namespace ogive {

// A step-baseline model of right-censored times, as Wang's algorithms see it. The likelihood's
// parameters are log H at each finite step, and then the coefficients. The references must outlive
// every use.
struct StepProblem {
  const RowLikelihood& likelihood;
  // An event lies between two neighbouring steps. Each stratum's steps follow one another.
  const Brackets& brackets;
  // 1 for an event. It tells one at an infinite step from a censored row.
  const Vector& event;
  std::function<std::unique_ptr<Transform>(const Vector& parameters)> transform;
};

// The rows of a problem, listed by step.
class StepData {
 public:
  explicit StepData(const StepProblem& problem);

  size_t size() const { return events_.size(); }
  // The total weight of the events at a step.
  double events(size_t step) const { return events_[step]; }
  bool OpensStratum(size_t step) const { return opens_[step]; }
  bool ClosesStratum(size_t step) const { return step + 1 == size() || opens_[step + 1]; }
  // H just before a step.
  double Before(const Vector& h, size_t step) const { return opens_[step] ? 0 : h[step - 1]; }
  // H from its jumps, and back.
  Vector Cumulated(Vector jumps) const;
  Vector Jumps(Vector h) const;

  // Calls visit(row, weight) for each event at a step.
  template <class Visit>
  void ForEvents(size_t step, Visit visit) const {
    ForBucket(2 * step, visit);
  }
  // The same for each row whose last finite step this is, and that has no event there.
  template <class Visit>
  void ForLeavers(size_t step, Visit visit) const {
    ForBucket(2 * step + 1, visit);
  }
  // The chance of what became of such a row, given that it had survived h. That is 1 unless it has
  // its event at the infinite step, which the cured do not.
  double ChanceOfFate(const Transform& transform, size_t row, double h) const {
    return event_[row] == 0 ? 1 : -std::expm1(-transform.Drop(row, h, kInfinity));
  }

 private:
  template <class Visit>
  void ForBucket(size_t bucket, Visit visit) const {
    for (int32_t i = rows_.starts[bucket]; i < rows_.starts[bucket + 1]; ++i) {
      visit(static_cast<size_t>(rows_.items[i]), weights_[rows_.items[i]]);
    }
  }

  const Vector& weights_;
  const Vector& event_;
  Buckets rows_;
  Vector events_;
  std::vector<bool> opens_;
};

}  // namespace ogive
