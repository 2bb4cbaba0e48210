#pragma once

#include <memory>
#include <utility>

#include "numeric/vector.h"

namespace ogive {

// Neighbouring columns, of which each row is zero in all but one, as for the levels of a factor.
struct PackedColumns {
  size_t count = 0;
  // Each row's column and its value there. A row that is in none has a zero in the first, and a
  // row that is missing has NaN.
  Codes places;
  Vector values;
};

// One column of a design: a number for each row, or a share in some packed columns. A design holds
// all the columns of a pack or none, in their order.
class ColumnValues {
 public:
  // Implicit, so that any vector is a column.
  ColumnValues(Vector values = {}) : own_(std::move(values)) {}
  ColumnValues(std::shared_ptr<PackedColumns> pack, size_t place)
      : pack_(std::move(pack)), place_(static_cast<int32_t>(place)) {}

  double operator[](size_t row) const {
    if (!pack_) return own_[row];
    return (pack_->places[row] == place_ ? 1 : 0) * pack_->values[row];
  }
  size_t size() const { return stored().size(); }
  // A number for each row.
  Vector Unpacked() const;

  // Null unless it is packed.
  const PackedColumns* pack() const { return pack_.get(); }
  // How many columns `stored` stands for. A loop over a design may step by this.
  size_t span() const { return pack_ ? pack_->count : 1; }
  // The column's own numbers, or those of its whole pack.
  const Vector& stored() const { return pack_ ? pack_->values : own_; }
  // The same to change, which for a pack changes it in every copy of the design.
  Vector& stored() { return pack_ ? pack_->values : own_; }

 private:
  Vector own_;
  std::shared_ptr<PackedColumns> pack_;
  int32_t place_ = 0;
};

}  // namespace ogive
