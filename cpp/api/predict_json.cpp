#include "api/predict_json.h"

#include "analysis/predict.h"
#include "api/json.h"

namespace ogive {

PredictSpec ReadPredictSpec(Options& options, std::string_view exceeded) {
  PredictSpec spec{options.Text("type").value_or(""), options.Labels("categories"),
                   options.Numbers("times"), options.Numbers(exceeded),
                   options.Numbers("probabilities")};
  if (options.Has("type") && spec.type.empty()) options.Refuse("type", "a name");
  const std::string effects = options.Choice("effects", {"cluster", "typical", "population"});
  if (options.Has("effects")) spec.effects = effects;
  const double frailty = options.Number("frailty", 0, -100, 100);
  if (options.Has("frailty")) spec.frailty = frailty;
  return spec;
}

Value PredictJson(const Fit& fit, const Table& table, Options& options) {
  const PredictSpec spec = ReadPredictSpec(options);
  const double level = options.ConfidenceLevel(fit.spec.level);
  options.RejectUnused("this prediction");
  Prediction prediction = Predict(fit, table, spec, level);
  Value result = Value::Record({{"type", prediction.type},
                                {"level", level},
                                {"warnings", prediction.warnings},
                                {"rows", table.rows()}});
  result.Set("columns", ToJson(std::move(prediction.columns)));
  result = WithBand(std::move(result), std::move(prediction.cells));
  if (prediction.effects) result.Set("effects", *prediction.effects);
  return result;
}

}  // namespace ogive
