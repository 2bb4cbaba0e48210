#pragma once

#include <array>

#include "numeric/dual.h"

namespace ogive {

// A sum of many duals, whose gradient stays as short as the list of its inputs. It stores only the
// pages of inputs that occur, so one step of a long baseline takes little room.
class DualSum {
 public:
  void Add(double weight, const Dual& term);
  void AddValue(double value) { value_ += value; }
  void AddSlope(size_t index, double slope);

  // With the gradient in order.
  Dual Total() const;

 private:
  double value_ = 0;
  // For indices below 2^30, and for the rest: where each page starts in `slopes_`, or -1.
  std::array<Codes, 2> pages_;
  Vector slopes_;
};

}  // namespace ogive
