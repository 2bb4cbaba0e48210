// A fit's law in the rows whose outcomes were observed, without the gradients that errors need.
#pragma once

#include "analysis/checks/observed.h"
#include "model/law_input.h"
#include "numeric/matrix.h"
#include "table/edited_table.h"

namespace ogive {

class FittedRows {
 public:
  // Takes out of `seen` any row that has no prediction, so that the two number their rows alike.
  // The fit and the table must outlive this.
  FittedRows(const Fit& fit, const Table& table, const LawRequest& request, Observed& seen,
             Warnings& warnings);

  const Law& law() const { return *law_; }
  const Link& link() const { return *link_; }
  Location Locate(size_t row) const;
  // Each row's first linear predictor, less a constant.
  Vector LinearPredictors() const;
  // The working value of P(Y <= point), also at infinity and below the first category.
  double Index(size_t row, double point, const Location& location) const;

  // The request's quantity in every row, for each point.
  std::vector<Vector> Tabulate(const Vector& points, const Observed& seen) const;

 private:
  bool Interpolate(const Vector& points, const std::vector<size_t>& rows,
                   std::vector<Vector>& working) const;

  Quantity quantity_;
  // Whether a row's law depends on nothing but its stratum and its location.
  bool follows_location_;
  std::unique_ptr<EditedTable> table_;
  LawPointer law_;
  LinkPointer link_;
  // Each row's location runs from its start to the next row's.
  Vector locations_;
  std::vector<size_t> starts_;
};

}  // namespace ogive
