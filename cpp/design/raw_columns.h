#pragma once

#include "design/encoding.h"

namespace ogive {

// Gives a design's columns in turn, as `Encoding::RawColumn` does. All those of a spline come from
// one pass over the rows.
class RawColumns {
 public:
  // Both must outlive this.
  RawColumns(const Encoding& encoding, std::vector<Vector>& inputs, size_t rows)
      : encoding_(encoding), inputs_(inputs), rows_(rows) {}

  Vector Take(const DesignColumn& column, bool consume);

 private:
  const Encoding& encoding_;
  std::vector<Vector>& inputs_;
  size_t rows_;
  // The latest spline, and its parts that have not been taken.
  const SplineTerm* spline_ = nullptr;
  std::vector<Vector> parts_;
};

}  // namespace ogive
