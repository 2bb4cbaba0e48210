#include "api/fitted_rows.h"

#include "api/operations.h"
#include "api/registry.h"

namespace ogive {

FittedRows::FittedRows(Analysis& analysis, Options& options)
    : fit_(analysis.fit()),
      options_(options),
      warnings_(analysis.warnings()),
      estimates_(PredictionEstimates(fit_)),
      table_(analysis.frame().table(), analysis.frame().TableRows()) {}

std::unique_ptr<Predictor> FittedRows::Predict(const Table& rows) {
  std::unique_ptr<Predictor> predictor =
      MakePredictor({fit_, estimates_.parameters, rows, options_, warnings_});
  const auto incomplete = RowsWhere(
      rows.rows(), [&](size_t row) { return std::isnan(predictor->Location(row).front().value); });
  if (incomplete.empty()) return predictor;
  Fail(kBadValue, "A predictor is missing in ", rows.NameRows(incomplete), ", so there is no ",
       "prediction there. Use missing \"drop\".");
}

Dual Predicted(const Predictor& predictor, size_t row, size_t column,
               const std::vector<Dual>& location) {
  Dual working = predictor.At(row, column, location);
  const Taylor quantity = predictor.Transform(working.value);
  return std::isfinite(working.value) ? Chain(quantity, std::move(working)) : Dual(quantity.value);
}

}  // namespace ogive
