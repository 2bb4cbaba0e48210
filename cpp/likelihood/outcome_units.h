#pragma once

namespace ogive {

// For a row likelihood whose linear predictor is in the units of an outcome, not on a link's scale.
// Whatever a layer adds to that predictor must be scaled to match.
class InOutcomeUnits {
 public:
  virtual ~InOutcomeUnits() = default;
  // About the spread of the errors.
  virtual double unit() const = 0;
};

}  // namespace ogive
