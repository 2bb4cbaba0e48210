#include "layers/competing/joint_layout.h"

#include <algorithm>

namespace ogive {
namespace {

void Paste(const Matrix& block, size_t top, size_t left, Matrix& whole) {
  for (size_t i = 0; i < block.rows(); ++i) {
    std::copy_n(block.row(i), block.columns(), whole.row(top + i) + left);
  }
}

EnvelopeFactor OneAfterAnother(const EnvelopeMatrix& upper, const EnvelopeMatrix& lower) {
  std::vector<size_t> first;
  for (size_t i = 0; i < upper.size(); ++i) first.push_back(upper.first(i));
  for (size_t i = 0; i < lower.size(); ++i) first.push_back(upper.size() + lower.first(i));
  EnvelopeMatrix packed(first);
  packed.values() = upper.values();
  packed.values().insert(packed.values().end(), lower.values().begin(), lower.values().end());
  return EnvelopeFactor(std::move(packed));
}

Covariance Independent(const Covariance& event, const Covariance& competing) {
  const size_t own = event.dense().rows();
  const size_t width = own + competing.dense().rows();
  Matrix regression(event.regression().rows() + competing.regression().rows(), width);
  Paste(competing.regression(), 0, own, regression);
  Paste(event.regression(), competing.regression().rows(), 0, regression);
  Matrix dense(width, width);
  Paste(event.dense(), 0, 0, dense);
  Paste(competing.dense(), own, own, dense);
  return {OneAfterAnother(competing.precision().packed(), event.precision().packed()),
          std::move(regression), std::move(dense)};
}

}  // namespace

JointLayout::JointLayout(const Estimates& event, const Estimates& competing)
    : competing_size_(competing.parameters.size()),
      event_size_(event.parameters.size()),
      event_room_(event_size_) {
  if (!event.covariance || !competing.covariance) return;
  competing_band_ = competing.covariance->regression().rows();
  event_room_ = event.covariance->size();
}

JointLayout::JointLayout(const Value& saved, size_t parameters)
    : event_room_(saved["eventRoom"].AsIndex(parameters + 1)) {
  event_size_ = saved["eventSize"].AsIndex(event_room_ + 1);
  competing_size_ = parameters - event_room_;
  competing_band_ = saved["competingBand"].AsIndex(competing_size_ + 1);
}

Value JointLayout::Save() const {
  return Value::Record(
      {{"competingBand", competing_band_}, {"eventSize", event_size_}, {"eventRoom", event_room_}});
}

Estimates JointLayout::Join(const Estimates& event, const Estimates& competing) const {
  Estimates joint{Vector(size())};
  std::copy(event.parameters.begin(), event.parameters.end(),
            joint.parameters.data() + competing_band_);
  for (size_t k = 0; k < competing_size_; ++k) {
    joint.parameters[ToJoint(Cause::kCompeting, k)] = competing.parameters[k];
  }
  if (event.covariance && competing.covariance) {
    joint.covariance = Independent(*event.covariance, *competing.covariance);
  }
  return joint;
}

Vector JointLayout::Parameters(Cause cause, const Vector& joint) const {
  Vector own(cause == Cause::kEvent ? event_size_ : competing_size_);
  for (size_t k = 0; k < own.size(); ++k) own[k] = joint[ToJoint(cause, k)];
  return own;
}

Estimates JointLayout::Part(Cause cause, const Estimates& joint) const {
  Estimates part = joint;
  part.parameters = Parameters(cause, joint.parameters);
  if (!joint.covariance) return part;
  const Covariance& whole = *joint.covariance;
  const size_t event_band = whole.regression().rows() - competing_band_;
  const size_t event_dense = event_room_ - event_band;
  // Pooling adds hidden variables at the end, on which both bands depend.
  const size_t dense = whole.dense().rows();
  part.covariance = cause == Cause::kEvent
                        ? whole.Part(competing_band_, event_band, 0, dense)
                        : whole.Part(0, competing_band_, event_dense, dense - event_dense);
  return part;
}

Dual JointLayout::ToJoint(Cause cause, Dual own) const {
  for (SparseEntry& entry : own.gradient) entry.index = ToJoint(cause, entry.index);
  return own;
}

Dual JointLayout::ToOwn(Cause cause, Dual joint) const {
  for (SparseEntry& entry : joint.gradient) {
    if (entry.index < competing_band_) continue;
    entry.index -= cause == Cause::kEvent ? competing_band_ : event_room_;
  }
  return joint;
}

}  // namespace ogive
