// Optimise for balance.
#include "design/design_matrix.h"

#include <algorithm>

namespace ogive {
namespace {

template <class Item>
std::vector<Item> InOrder(const std::vector<Item>& values, const Codes& order) {
  std::vector<Item> taken(values.empty() ? 0 : order.size());
  for (size_t i = 0; i < taken.size(); ++i) taken[i] = values[order[i]];
  return taken;
}

// Appends a column, or its whole pack.
void AppendInOrder(const ColumnValues& column, const Codes& order, DesignMatrix& out) {
  if (const PackedColumns* pack = column.pack()) {
    out.AppendPack({pack->count, InOrder(pack->places, order), InOrder(pack->values, order)});
  } else {
    out.columns.emplace_back(InOrder(column.stored(), order));
  }
}

}  // namespace

Vector ColumnValues::Unpacked() const {
  Vector values = stored();
  for (size_t row = 0; pack_ && row < values.size(); ++row) values[row] = (*this)[row];
  return values;
}

void DesignMatrix::AppendRow(size_t row, size_t first_parameter, SparseVector& out) const {
  for (size_t j = 0; j < columns.size(); j += columns[j].span()) {
    const PackedColumns* pack = columns[j].pack();
    const size_t place = pack != nullptr ? pack->places[row] : 0;
    out.push_back({first_parameter + j + place, columns[j].stored()[row]});
  }
}

Dual DesignMatrix::LinearPredictor(size_t row, const Vector& parameters,
                                   size_t first_parameter) const {
  SparseVector weights;
  weights.reserve(std::min<size_t>(columns.size(), 32));
  AppendRow(row, first_parameter, weights);
  const double value = Dot(weights, parameters) + OffsetAt(row);
  return {value, std::move(weights)};
}

void DesignMatrix::AddProduct(const double* slopes, Vector& target) const {
  for (size_t j = 0; j < columns.size(); j += columns[j].span()) {
    const Vector& values = columns[j].stored();
    if (const PackedColumns* pack = columns[j].pack()) {
      for (size_t i = 0; i < rows; ++i) target[i] += slopes[j + pack->places[i]] * values[i];
    } else {
      AddScaled(slopes[j], values.data(), target.data(), rows);
    }
  }
}

Vector DesignMatrix::TransposedProduct(const Vector& residuals) const {
  Vector sums(columns.size());
  for (size_t j = 0; j < columns.size(); j += columns[j].span()) {
    const Vector& values = columns[j].stored();
    if (const PackedColumns* pack = columns[j].pack()) {
      for (size_t i = 0; i < rows; ++i) sums[j + pack->places[i]] += residuals[i] * values[i];
    } else {
      sums[j] = Dot(values, residuals);
    }
  }
  return sums;
}

void DesignMatrix::AppendPack(PackedColumns pack) {
  const auto shared = std::make_shared<PackedColumns>(std::move(pack));
  for (size_t place = 0; place < shared->count; ++place) columns.emplace_back(shared, place);
}

bool DesignMatrix::has_packs() const {
  return std::any_of(columns.begin(), columns.end(),
                     [](const ColumnValues& column) { return column.pack() != nullptr; });
}

void DesignMatrix::Unpack() {
  for (ColumnValues& column : columns) {
    if (column.pack() != nullptr) column = column.Unpacked();
  }
}

void DesignMatrix::DropColumns(const std::vector<bool>& dropped) {
  std::vector<ColumnValues> all = std::exchange(columns, {});
  for (size_t j = 0; j < all.size(); j += all[j].span()) {
    if (all[j].pack() == nullptr) {
      if (!dropped[j]) columns.push_back(std::move(all[j]));
      continue;
    }
    PackedColumns pack = *all[j].pack();
    Codes new_places(std::exchange(pack.count, 0));
    for (size_t k = 0; k < new_places.size(); ++k) {
      if (!dropped[j + k]) new_places[k] = static_cast<int32_t>(pack.count++);
    }
    for (size_t i = 0; i < rows; ++i) {
      if (dropped[j + pack.places[i]]) pack.values[i] = 0;
      pack.places[i] = new_places[pack.places[i]];
    }
    AppendPack(std::move(pack));
  }
}

// Each column is let go once it is copied, so the design is never held twice.
void DesignMatrix::TakeRows(const Codes& order) {
  std::vector<ColumnValues> all = std::exchange(columns, {});
  while (columns.size() < all.size()) {
    AppendInOrder(std::exchange(all[columns.size()], {}), order, *this);
  }
  rows = order.size();
  offset = InOrder(offset, order);
}

DesignMatrix DesignMatrix::Rows(const Codes& order) const {
  DesignMatrix taken{order.size(), {}, InOrder(offset, order)};
  while (taken.columns.size() < columns.size()) {
    AppendInOrder(columns[taken.columns.size()], order, taken);
  }
  return taken;
}

}  // namespace ogive
