#pragma once

#include <string>
#include <vector>

#include "design/variable.h"
#include "numeric/dual.h"

namespace ogive {

// The numbers that a linear predictor multiplies, stored by columns.
struct DesignMatrix {
  // The row as weights on parameters from `first_parameter`, appended to `out`.
  void AppendRow(size_t row, size_t first_parameter, SparseVector& out) const {
    for (size_t j = 0; j < columns.size(); ++j)
      out.push_back({first_parameter + j, columns[j][row]});
  }
  double OffsetAt(size_t row) const { return offset.empty() ? 0 : offset[row]; }
  // x'b + offset. NaN if the row has a missing value.
  Dual LinearPredictor(size_t row, const Vector& parameters, size_t first_parameter) const;

  size_t rows = 0;
  std::vector<Vector> columns;
  // Empty if there is none.
  Vector offset;
};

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
struct Encoding {
  static Encoding Load(const Value& saved);
  Value Save() const;

  DesignMatrix Apply(const Table& table) const;
  // The product for a column, before centring and scaling. With `consume`, it may take over the
  // input of the column's first variable.
  Vector RawColumn(const DesignColumn& column, std::vector<Vector>& inputs, size_t rows,
                   bool consume) const;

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
