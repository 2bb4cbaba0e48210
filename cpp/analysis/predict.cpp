#include "analysis/predict.h"

#include <algorithm>
#include <cmath>

#include "analysis/smooth_curves.h"
#include "core/limits.h"
#include "inference/band_spread.h"

namespace ogive {
namespace {

void PredictCell(const Predictor& predictor, const Estimates& estimates, double critical,
                 size_t row, size_t column, const Location& location, Band& out) {
  const Dual working = predictor.Working(row, column, location);
  const Taylor quantity = predictor.Back(working.value);
  out.estimate[column] = quantity.value;
  if (predictor.jumps()) {
    out.low[column] = predictor.JumpingQuantile(row, column, location, critical);
    out.high[column] = predictor.JumpingQuantile(row, column, location, -critical);
    return;
  }
  const double spread = std::isinf(working.value) ? 0 : estimates.StdError(working);
  const double one_end = predictor.Back(working.value - critical * spread).value;
  const double other_end = predictor.Back(working.value + critical * spread).value;
  out.std_error[column] = spread == 0 ? 0 : std::abs(quantity.slope) * spread;
  out.low[column] = std::min(one_end, other_end);
  out.high[column] = std::max(one_end, other_end);
}

}  // namespace

Prediction Predict(const Fit& fit, const Table& table, const PredictSpec& spec, double level) {
  Prediction result{.level = level};
  Warnings& warnings = result.warnings;
  const Predictor predictor(fit, table, spec, warnings);
  result.type = predictor.type();
  result.columns = predictor.columns();
  WarnBeyondKnots(fit, table, warnings);

  const size_t width = predictor.width();
  if (static_cast<double>(width) * static_cast<double>(table.rows()) > limits::kPredictionCells) {
    Fail(kTooLarge, table.rows(), " rows by ", width, " categories or times is more than ",
         limits::kPredictionCells, " predictions. Ask for fewer at once.");
  }
  const Law& law = predictor.law();
  if (law.support().has_effects) result.effects.emplace();
  const double critical = fit.estimates.Critical(level);
  const Vector unknown(width, kNaN);
  std::vector<size_t> incomplete;
  bool lacks_interval = false;
  for (size_t row = 0; row < table.rows(); ++row) {
    const Location location = law.Locate(row);
    const bool missing = std::any_of(location.begin(), location.end(),
                                     [](const Dual& eta) { return std::isnan(eta.value); });
    if (missing) incomplete.push_back(row);
    Band& out = result.rows.emplace_back(Band{unknown, unknown, unknown, unknown});
    for (size_t column = 0; column < width && !missing; ++column) {
      PredictCell(predictor, fit.predictive(), critical, row, column, location, out);
      lacks_interval |= std::isfinite(out.estimate[column]) && std::isnan(out.low[column]);
    }
    if (result.effects) result.effects->push_back(law.Scope(row));
  }

  if (lacks_interval && fit.predictive().covariance && fit.spec.variance == "sandwich") {
    warnings.Add("no-interval",
                 Cat("Some predictions have no interval, because with so many thresholds or ",
                     "baseline steps the fit does not keep all their sandwich covariances. Group ",
                     "the response into at most ", kShortBand, " values to get them."));
  }
  if (!incomplete.empty()) {
    warnings.Add("rows-dropped", Cat("A predictor is missing in ", table.NameRows(incomplete),
                                     ", so the prediction there is NaN."));
  }
  return result;
}

}  // namespace ogive
