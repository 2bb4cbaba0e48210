#pragma once

#include "api/analysis.h"
#include "model/predictor.h"
#include "table/edited_table.h"

namespace ogive {

// Predictions for the rows that a model was fitted to, or for edited copies of them.
class FittedRows {
 public:
  // The predictors read `options`. Both arguments must outlive this.
  FittedRows(Analysis& analysis, Options& options);

  const EditedTable& table() const { return table_; }
  const Estimates& estimates() const { return estimates_; }
  // The rows must outlive the result.
  std::unique_ptr<Predictor> Predict(const Table& rows);

 private:
  const Value& fit_;
  Options& options_;
  Warnings& warnings_;
  Estimates estimates_;
  EditedTable table_;
};

// A predicted quantity on its own scale, with its gradient.
Dual Predicted(const Predictor& predictor, size_t row, size_t column,
               const std::vector<Dual>& location);

}  // namespace ogive
