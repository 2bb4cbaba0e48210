#pragma once

#include <string>
#include <vector>

#include "design/design_matrix.h"
#include "design/variable.h"

namespace ogive {

// One column of the design: a product of parts of variables, less `centre`, over `scale`.
struct DesignColumn {
  bool is_intercept() const { return variables.empty(); }

  Term variables;
  // Which part of each variable.
  std::vector<size_t> parts;
  double centre = 0;
  double scale = 1;
};

// How rows of data become rows of a design. It is saved in the fit, so that new data is encoded
// exactly as the fitted data was.
//
// Columns are centred and scaled to lie within [-1, 1]. That keeps the algebra accurate whatever
// the units, and lets the solver read a step in a slope as a change in the linear predictor.
// The columns of a factor with many levels are not centred, so that they can be packed.
struct Encoding {
  static Encoding Load(const Value& saved);
  Value Save() const;

  DesignMatrix Apply(const Table& table) const;
  // The product for a column, before centring and scaling. With `consume`, it may take over the
  // input of the column's first variable.
  Vector RawColumn(const DesignColumn& column, std::vector<Vector>& inputs, size_t rows,
                   bool consume) const;
  // How many uncentred columns from j differ only in the levels of factors; zero if they are too
  // few to be worth packing.
  size_t CountPackable(size_t j) const;
  // Those columns, before scaling.
  PackedColumns RawPack(size_t j, const std::vector<Vector>& inputs, size_t rows) const;
  void ScalePack(size_t j, PackedColumns& pack) const;

  size_t size() const { return columns.size(); }
  // "age", "temp=warm", "a=x:b" or "(Intercept)".
  std::string ColumnName(size_t j) const;
  // The formula's term that a column belongs to: "temp" or "a:b".
  std::string TermName(size_t j) const;

  // Column j's coefficient in the user's units, where this design's parameters start at `first`.
  Dual Coefficient(size_t j, const Vector& parameters, size_t first) const;
  // x'b for the row in which every uncentred column but the intercept is zero. A threshold in the
  // user's units differs from the internal one by this.
  Dual AtOrigin(const Vector& parameters, size_t first) const;

  std::vector<Variable> variables;
  std::vector<DesignColumn> columns;
  // As design/evaluate.h learns them.
  std::vector<Expression> offsets;
};

void Standardise(const DesignColumn& column, Vector& values);

}  // namespace ogive
