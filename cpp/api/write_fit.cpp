#include "api/compact_estimates.h"
#include "api/fit_json.h"
#include "api/json.h"
#include "api/packed_numbers.h"
#include "api/read_spec.h"
#include "formula/parser.h"
#include "model/spec_formulas.h"

namespace ogive {
namespace {

// A fit is handed on, so it keeps no name or label of a column that it does not use.
Value WithoutUnusedLevels(Value spec, const Fit& fit) {
  if (spec["levels"].is_null()) return spec;
  std::vector<Expression> sides = RightSides(fit.spec);
  sides.push_back(Parse(fit.spec.formula));
  Value levels = Value::Record({});
  for (const std::string& name : spec["levels"].keys()) {
    bool used = FindSummary(fit.predictors, name) != nullptr || name == fit.spec.cluster ||
                name == fit.spec.time;
    for (const Expression& side : sides) used |= Contains(ColumnsIn(side), name);
    if (used) levels.Set(name, spec["levels"][name]);
  }
  return spec.Set("levels", std::move(levels));
}

Value WritePredictor(const PredictorSummary& summary) {
  Value record =
      Value::Record({{"name", summary.name}, {"type", summary.is_factor ? "factor" : "number"}});
  if (summary.is_factor) {
    record.Set("levels", summary.levels).Set("counts", summary.counts);
  } else {
    record.Set("mean", summary.mean).Set("min", summary.least).Set("max", summary.most);
  }
  return summary.may_be_missing ? record.Set("mayBeMissing", true) : record;
}

Value WriteResponse(ResponseSummary response) {
  Value record = Value::Record({{"name", response.name}, {"checksum", response.checksum}});
  if (response.levels.size() == 0) return record;
  record.Set("levels", response.levels.Save()).Set("counts", std::move(response.counts));
  if (response.partly_classified > 0) record.Set("partlyClassified", response.partly_classified);
  return record;
}

Value WriteRows(const std::vector<Vector>& rows) {
  return ListOf(rows, [](const Vector& row) { return Value(row); });
}

Value WriteSpline(const FittedSpline& spline) {
  Value record = Value::Record(
      {{"degree", spline.degree}, {"knots", spline.knots}, {"boundary", spline.boundary}});
  record.Set("weights", WriteRows(spline.weights));
  if (!spline.outer_weights.empty()) record.Set("outerWeights", WriteRows(spline.outer_weights));
  if (spline.criterion.empty()) return record;
  return record.Set("criterion", spline.criterion)
      .Set("candidates", ListOf(spline.candidates, [](const SplineCandidate& one) {
             return Value::Record({{"degree", one.degree},
                                   {"knots", one.knots},
                                   {"logLik", one.log_lik},
                                   {"df", one.df},
                                   {"aic", one.aic},
                                   {"bic", one.bic},
                                   {"converged", one.converged},
                                   {"chosen", one.chosen}});
           }));
}

Value WriteBaseline(Baseline baseline) {
  Value record = Value::Record({{"kind", baseline.kind}});
  record.Set("at", ToJson(std::move(baseline.at)));
  record.Set("estimate", std::move(baseline.estimate))
      .Set("stdError", std::move(baseline.std_error));
  if (!baseline.hazard.empty()) record.Set("hazard", std::move(baseline.hazard));
  if (!baseline.strata.empty()) {
    record.Set("strata", baseline.strata);
    record.Set("stratum", Vector(baseline.stratum.begin(), baseline.stratum.end()));
  }
  if (baseline.spline) record.Set("spline", WriteSpline(*baseline.spline));
  return record;
}

Value WriteWorking(const WorkingCovariance& working) {
  Value::List association;
  for (size_t k = 0; k < working.association.size(); ++k) {
    association.push_back(
        Value::Record({{"term", working.terms[k]}, {"estimate", working.association[k]}}));
  }
  return Value::Record({{"measure", working.measure},
                        {"association", association},
                        {"dispersion", working.dispersion}});
}

Value WriteSmooth(const Smooth& smooth) {
  return Value::Record({{"term", smooth.term},
                        {"variable", smooth.variable},
                        {"degree", smooth.degree},
                        {"knots", smooth.knots},
                        {"boundary", smooth.boundary},
                        {"at", smooth.at}})
      .Set("curves", ListOf(smooth.curves, [](const SmoothCurve& curve) {
             return WithBand(Named(curve.part, curve.category, curve.term), curve.band);
           }));
}

Value WriteRandom(const RandomEffects& random) {
  Value record = Value::Record({{"group", random.group},
                                {"structure", random.structure},
                                {"terms", random.terms},
                                {"sd", random.sd.estimate},
                                {"sdStdError", random.sd.std_error},
                                {"sdLow", random.sd.low},
                                {"sdHigh", random.sd.high}});
  for (const auto& [key, member] : {std::pair("correlation", &Band::estimate),
                                    {"correlationLow", &Band::low},
                                    {"correlationHigh", &Band::high}}) {
    record.Set(key, ListOf(random.correlation,
                           [part = member](const Band& row) { return Value(row.*part); }));
  }
  SetIf(record, "icc", random.icc);
  record.Set("effects", ListOf(random.effects, [](const LevelEffects& level) {
               Value effects = WithBand(Value::Record({{"level", level.level}}), level.effects);
               SetIf(effects, "multiplier", level.multiplier);
               SetIf(effects, "probability", level.probability);
               if (!level.classes.empty()) effects.Set("classes", level.classes);
               return effects;
             }));
  return record;
}

Value WriteIntegration(const Integration& rule) {
  return Value::Record({{"rule", rule.rule},
                        {rule.samples > 0 ? "samples" : "points", rule.samples + rule.points},
                        {"adaptive", rule.adaptive},
                        {"change", rule.change}});
}

Value WriteFrailty(const FrailtySummary& frailty) {
  Value record = Value::Record({{"distribution", frailty.distribution},
                                {"shared", frailty.shared},
                                {"maxima", frailty.maxima}});
  SetIf(record, "size", frailty.size);
  if (!frailty.truncation.empty()) record.Set("truncation", frailty.truncation);
  SetIf(record, "covariateTest", frailty.covariate_test);
  if (frailty.classes.empty()) return record;
  record.Set("classes", ListOf(frailty.classes, [](const FrailtyClass& one) {
               return Value::Record({{"size", one.size}, {"share", one.share}});
             }));
  return record;
}

Value WriteSerial(const SerialSummary& serial) {
  const bool sampled = serial.particles > 0;
  Value integration = Value::Record(
      {{"rule", sampled ? "sequential-monte-carlo" : "grid"}, {"error", serial.error}});
  if (sampled) integration.Set("particles", serial.particles).Set("distance", serial.distance);
  Value record = Value::Record(
      {{"order", serial.order}, {"series", serial.series}, {"integration", integration}});
  SetIf(record, "test", serial.test);
  return record.Set(
      "kendall", ListOf(serial.kendall, [](const LagTau& lag) {
        return Value::Record(
            {{"lag", lag.lag}, {"pairs", lag.pairs}, {"tau", lag.tau}, {"bound", lag.bound}});
      }));
}

Value WriteCovariate(const ModelledCovariate& covariate) {
  Value record = Value::Record(
      {{"term", covariate.term}, {"missing", covariate.missing}, {"model", covariate.model}});
  record.Set("coefficients", ListOf(covariate.coefficients));
  SetIf(record, "sd", covariate.sd);
  return record;
}

// It also adds to each of the fit's coefficients.
void WriteImputation(const Imputation& imputation, Value& json) {
  Value::List coefficients = json["coefficients"].items();
  for (size_t c = 0; c < coefficients.size(); ++c) {
    coefficients[c].Set("df", imputation.df[c]);
    coefficients[c].Set("missingInformation", imputation.missing_information[c]);
  }
  const Value columns = ListOf(imputation.columns, [](const ImputedColumn& column) {
    return Value::Record(
        {{"name", column.name}, {"missing", column.missing}, {"model", column.model}});
  });
  json.Set("coefficients", std::move(coefficients));
  json.Set("imputation", Value::Record({{"imputations", imputation.copies},
                                        {"cycles", imputation.cycles},
                                        {"columns", columns}}));
}

void WriteParts(Fit& fit, Value& json) {
  SetIf(json, "clusters", fit.clusters);
  SetIf(json.At("rows"), "inSubset", fit.rows_in_subset);
  if (const auto& design = fit.survey) {
    json.Set("survey",
             Value::Record(
                 {{"strata", design->strata}, {"clusters", design->clusters}, {"df", design->df}}));
  }
  if (!fit.inner_trace.empty()) {
    json.Set("innerTrace",
             ListOf(fit.inner_trace, [](const Vector& steps) { return Value(steps); }));
  }
  if (const auto& noise = fit.monte_carlo) {
    json.Set("monteCarlo", Value::Record({{"draws", noise->draws}, {"error", noise->error}}));
  }
  SetIf(json, "events", fit.events);
  if (const auto& rival = fit.competing) {
    json.Set("competing", Value::Record({{"events", rival->events},
                                         {"coefficients", ListOf(rival->coefficients)}}));
  }
  if (const auto& counts = fit.censoring) {
    json.Set("censoring", Value::Record({{"exact", counts->exact},
                                         {"left", counts->left},
                                         {"right", counts->right},
                                         {"interval", counts->interval}}));
  }
  json.Set("response", WriteResponse(std::move(fit.response)));
  if (fit.baseline) json.Set("baseline", WriteBaseline(std::move(*fit.baseline)));
  SetIf(json, "cured", fit.cured);
  SetIf(json, "qic", fit.qic);
  if (fit.working) json.Set("working", WriteWorking(*fit.working));
  if (fit.quadrature) json.Set("quadrature", WriteIntegration(*fit.quadrature));
  SetIf(json, "randomTest", fit.random_test);
  if (fit.frailty) json.Set("frailty", WriteFrailty(*fit.frailty));
  if (fit.serial) json.Set("serial", WriteSerial(*fit.serial));
  if (!fit.missing.empty()) json.Set("missing", ListOf(fit.missing, WriteCovariate));
  if (fit.imputation) WriteImputation(*fit.imputation, json);
  if (!fit.smooths.empty()) json.Set("smooths", ListOf(fit.smooths, WriteSmooth));
  if (const auto& search = fit.knot_search) {
    json.Set("knotSearch",
             Value::Record({{"criterion", search->criterion}, {"fits", search->fits}}));
  }
}

// They are then half as long as text.
void KeepSixDigits(Vector& values) {
  for (double& value : values) {
    if (!(value > 1e-15 && value < 1e5)) continue;
    double unit = 1;
    while (value * unit < 1e5) unit *= 10;
    value = std::round(value * unit) / unit;
  }
}

bool IsCompact(const Fit& fit) { return fit.extended && SuitsCompactForm(*fit.extended); }

Value WriteState(Fit& fit) {
  Value state = std::move(fit.state);
  state.Set("nesting", fit.nesting.Save()).Set("droppedRows", fit.dropped_rows);
  fit.estimates.Save(state);
  if (IsCompact(fit)) {
    state.Set("extended", SaveCompactly(*fit.extended));
    if (const Value& times = state["stepTimes"]; !times.is_null())
      state.Set("stepTimes", PackNumbers(times.AsNumbers()));
  } else if (fit.extended) {
    fit.extended->Save(state.At("extended"));
  }
  // Only a Wald test between fits reads them. Each is a list of indices and weights in turn.
  if (fit.traits.has_likelihood_ratio()) return state;
  state.Set("gradients", ListOf(fit.gradients, [](const SparseVector& gradient) {
              Vector flat;
              for (const auto& [index, weight] : gradient)
                flat.insert(flat.end(), {static_cast<double>(index), weight});
              return Value(std::move(flat));
            }));
  return state;
}

}  // namespace

Value WriteFit(Fit fit, const Value& given_spec) {
  if (fit.traits.is_survey) fit.log_lik = kNaN;
  if (IsCompact(fit) && fit.baseline) KeepSixDigits(fit.baseline->std_error);
  Value json = Value::Record({
      {"formatVersion", IsCompact(fit) ? kFormatVersion : 1},
      {"spec", WithoutUnusedLevels(EchoSpec(given_spec, fit.spec), fit)},
      {"method", fit.spec.method},
      {"variance", fit.spec.variance},
      {"level", fit.spec.level},
      {"logLik", fit.log_lik},
      {"aic", fit.aic()},
      {"bic", fit.bic()},
      {"df", fit.df},
      {"nobs", fit.nobs},
      {"rows", Value::Record({{"given", fit.rows_given}, {"used", fit.rows_used}})},
      {"converged", fit.converged},
      {"iterations", fit.iterations},
      {"trace", fit.trace},
      {"warnings", fit.warnings},
  });
  json.Set("coefficients", ListOf(fit.coefficients));
  json.Set("predictors", ListOf(fit.predictors, WritePredictor));
  json.Set("random", ListOf(fit.random, WriteRandom));
  WriteParts(fit, json);
  json.Set("state", WriteState(fit)).MakeJsonSafe();
  return json;
}

}  // namespace ogive
