// One vector holds the parameters of both causes, so that a risk has one gradient and a sandwich
// can tie the two together. Its bands must come first, so the order is
//
//     the competing cause's band, all of the event's parameters, the rest of the competing cause's.
#pragma once

#include "core/value.h"
#include "inference/estimates.h"

namespace ogive {

enum class Cause { kEvent, kCompeting };

class JointLayout {
 public:
  JointLayout(const Estimates& event, const Estimates& competing);
  // `parameters` is the length of the joint vector.
  JointLayout(const Value& saved, size_t parameters);
  Value Save() const;

  // With the causes independent, as their likelihoods make them.
  Estimates Join(const Estimates& event, const Estimates& competing) const;
  Vector Parameters(Cause cause, const Vector& joint) const;
  Estimates Part(Cause cause, const Estimates& joint) const;

  size_t size() const { return event_room_ + competing_size_; }
  size_t ToJoint(Cause cause, size_t index) const {
    if (cause == Cause::kEvent) return competing_band_ + index;
    return index < competing_band_ ? index : event_room_ + index;
  }
  Dual ToJoint(Cause cause, Dual own) const;
  Dual ToOwn(Cause cause, Dual joint) const;

 private:
  size_t competing_band_ = 0;
  size_t competing_size_ = 0;
  size_t event_size_ = 0;
  // A covariance may have hidden variables after the parameters.
  size_t event_room_ = 0;
};

}  // namespace ogive
