#include <algorithm>

#include "api/operations.h"
#include "api/registry.h"
#include "api/smooth_curves.h"
#include "core/limits.h"
#include "inference/band_spread.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

struct PredictedRow {
  explicit PredictedRow(size_t width)
      : estimate(width, kNaN), std_error(estimate), low(estimate), high(estimate) {}

  Vector estimate;
  Vector std_error;
  Vector low;
  Vector high;
};

void PredictCell(const Predictor& predictor, const Dual& working, const Estimates& estimates,
                 double critical, size_t column, PredictedRow& out) {
  const double spread = std::isinf(working.value) ? 0 : estimates.StdError(working);
  const Taylor quantity = predictor.Transform(working.value);
  const double one_end = predictor.Transform(working.value - critical * spread).value;
  const double other_end = predictor.Transform(working.value + critical * spread).value;
  out.estimate[column] = quantity.value;
  out.std_error[column] = spread == 0 ? 0 : std::abs(quantity.slope) * spread;
  out.low[column] = std::min(one_end, other_end);
  out.high[column] = std::max(one_end, other_end);
}

}  // namespace

Estimates PredictionEstimates(const Value& fit) {
  const Value& extended = fit["state"]["extended"];
  return Estimates::Load(extended.is_null() ? fit["state"] : extended);
}

Value Predict(const Value& fit, const Table& table, const Value& given_options) {
  CheckFormat(fit);
  Options options(given_options);
  Warnings warnings;
  const Estimates estimates = PredictionEstimates(fit);
  const double level = options.ConfidenceLevel(fit["level"].AsNumber());
  const auto predictor = MakePredictor({fit, estimates.parameters, table, options, warnings});
  options.RejectUnused("this prediction");
  WarnBeyondKnots(fit, table, warnings);
  const size_t width = predictor->width();
  if (static_cast<double>(width) * static_cast<double>(table.rows()) > limits::kPredictionCells) {
    Fail(kTooLarge, table.rows(), " rows by ", width, " categories or times is more than ",
         limits::kPredictionCells, " predictions. Ask for fewer at once.");
  }

  const double critical = CriticalValue(level);
  Value::List estimate;
  Value::List std_error;
  Value::List low;
  Value::List high;
  std::vector<size_t> incomplete;
  bool lacks_interval = false;
  for (size_t row = 0; row < table.rows(); ++row) {
    const std::vector<Dual> location = predictor->Location(row);
    const bool missing = std::any_of(location.begin(), location.end(),
                                     [](const Dual& eta) { return std::isnan(eta.value); });
    if (missing) incomplete.push_back(row);
    PredictedRow out(width);
    for (size_t column = 0; column < width && !missing; ++column) {
      PredictCell(*predictor, predictor->At(row, column, location), estimates, critical, column,
                  out);
      if (const auto ends =
              predictor->InvertedInterval(row, column, location, estimates, critical)) {
        out.std_error[column] = kNaN;
        std::tie(out.low[column], out.high[column]) = *ends;
      }
      lacks_interval |= std::isfinite(out.estimate[column]) && std::isnan(out.low[column]);
    }
    estimate.emplace_back(std::move(out.estimate));
    std_error.emplace_back(std::move(out.std_error));
    low.emplace_back(std::move(out.low));
    high.emplace_back(std::move(out.high));
  }
  if (lacks_interval && estimates.covariance && fit["variance"].AsText() == "sandwich") {
    warnings.Add("no-interval",
                 Cat("Some predictions have no interval, because with so many thresholds or ",
                     "baseline steps the fit does not keep all their sandwich covariances. Group ",
                     "the response into at most ", kShortBand, " values to get them."));
  }
  if (!incomplete.empty()) {
    warnings.Add("rows-dropped", Cat("A predictor is missing in ", table.NameRows(incomplete),
                                     ", so the prediction there is NaN."));
  }
  Value result =
      Value::Record({{"type", options.values()["type"]}, {"level", level}, {"warnings", warnings}});
  result.Set("columns", predictor->Columns()).Set("estimate", std::move(estimate));
  result.Set("stdError", std::move(std_error))
      .Set("low", std::move(low))
      .Set("high", std::move(high));
  predictor->Annotate(result);
  return result;
}

}  // namespace ogive
