#include <cmath>
#include <limits>

#include "analysis/power/power_from_fit.h"
#include "analysis/power/trial.h"
#include "api/json.h"
#include "api/operations.h"
#include "api/read_spec.h"

namespace ogive {
namespace {

PowerSpec ReadPowerSpec(Options& options, uint64_t seed) {
  PowerSpec spec{options.Numbers("sizes").value_or(Vector()), options.Number("power", 0.8, 0.05, 1),
                 options.Number("alpha", 0.05, 0, 0.5),
                 static_cast<size_t>(options.Integer("replicates", 500, 10, 100000)),
                 static_cast<uint64_t>(options.Integer("seed", static_cast<int>(seed), 0,
                                                       std::numeric_limits<int>::max()))};
  bool are_whole = options.Has("sizes") != spec.sizes.empty() && spec.sizes.size() <= 100;
  for (const double size : spec.sizes) are_whole &= size >= 2 && size == std::floor(size);
  if (!are_whole) options.Refuse("sizes", "a list of up to 100 whole numbers, each at least 2");
  return spec;
}

Value WritePower(const PowerCurve& curve, const PowerSpec& spec) {
  Value::List tested;
  for (const Coefficient& one : curve.tested) {
    const double effect = one.estimate.value;
    Value& row = tested.emplace_back(Named(one.part, one.category, one.term)).Set("effect", effect);
    if (!one.ratio.empty())
      row.Set("ratio", Value::Record({{"name", one.ratio}, {"value", std::exp(effect)}}));
  }
  Value::List points;
  for (const PowerAtSize& point : curve.points) {
    Value& row = points.emplace_back(Value::Record({{"size", point.size},
                                                    {"power", ToJson(point.power)},
                                                    {"failed", point.failed},
                                                    {"rows", point.rows}}));
    if (!std::isnan(point.events)) row.Set("events", point.events);
  }
  Value result = Value::Record({{"tested", tested},
                                {"unit", curve.unit},
                                {"alpha", spec.alpha},
                                {"power", spec.wanted},
                                {"replicates", spec.replicates},
                                {"curve", points},
                                {"needed", curve.needed ? ToJson(*curve.needed) : Value()},
                                {"warnings", curve.warnings}});
  result.MakeJsonSafe();
  return result;
}

double Positive(Options& options, std::string_view key, double fallback) {
  return options.Number(key, fallback, 0, kInfinity);
}

double FromZero(Options& options, std::string_view key, double below) {
  const Value& given = options.Take(key);
  const bool is_zero = given.kind() == Value::Kind::kNumber && given.AsNumber() == 0;
  return is_zero ? 0 : options.Number(key, 0, 0, below);
}

void RequireStated(const Options& stated, std::string_view key, std::string_view meaning) {
  if (!stated.Has(key)) Fail(kBadOption, "The trial needs ", Quote(key), ": ", meaning, ".");
}

// Returns the model that usually goes with the outcome.
std::string ReadOutcome(Options& stated, Trial& trial) {
  if (stated.Has("sd")) {
    trial.sd = Positive(stated, "sd", 1);
    RequireStated(stated, "difference", "how much higher the treated arm's mean is");
    trial.effect = stated.Number("difference", 0, -kInfinity, kInfinity);
    return "censored";
  }
  const bool is_time = stated.Has("median");
  if (!is_time) {
    RequireStated(stated, "probabilities",
                  "those of the control arm's categories. For times give \"median\", and for a "
                  "number \"sd\"");
  }
  RequireStated(stated, "ratio", is_time ? "the hazard ratio" : "the odds ratio");
  trial.effect = std::log(Positive(stated, "ratio", 1));
  if (is_time) {
    trial.median = Positive(stated, "median", 1);
    trial.shape = stated.Number("shape", 1, 0.05, 100);
    RequireStated(stated, "followUp", "how long the last to enter is followed");
    trial.follow_up = Positive(stated, "followUp", 1);
    trial.accrual = FromZero(stated, "accrual", kInfinity);
    trial.dropout = FromZero(stated, "dropout", 1);
    return "cox";
  }
  trial.probabilities = stated.Numbers("probabilities").value_or(Vector());
  bool is_law = trial.probabilities.size() > 1 && std::abs(Sum(trial.probabilities) - 1) < 0.0201;
  for (const double probability : trial.probabilities) is_law &= probability > 0;
  if (!is_law) stated.Refuse("probabilities", "two or more positive numbers that add up to 1");
  return "ordinal";
}

}  // namespace

Value PowerJson(const Table& table, const Value& spec, Options& options, const Monitor& monitor) {
  const Spec model = ReadSpec(spec);
  const PowerSpec wanted = ReadPowerSpec(options, model.seed);
  Supposition supposed{.term = options.Text("term"), .is_ratio = options.Has("ratio")};
  if (supposed.is_ratio) supposed.effect = Positive(options, "ratio", 1);
  if (options.Has("effect")) {
    if (supposed.is_ratio) Fail(kBadOption, "Give \"effect\" or \"ratio\", and not both.");
    supposed.effect = options.Number("effect", 0, -kInfinity, kInfinity);
  }
  Options& others = options.Nested("coefficients");
  supposed.names = others.values().keys();
  for (const std::string& name : supposed.names) {
    if (!others.Has(name)) others.Refuse(name, "a number");
    supposed.values.push_back(others.Number(name, 0, -kInfinity, kInfinity));
  }
  supposed.follow_up = {Positive(options, "followUp", kInfinity),
                        options.Choice("censoring", {"observed", "none"}) == "none"};
  options.RejectUnused("power from a fit");
  return WritePower(PowerFromFit(table, model, supposed, wanted, monitor), wanted);
}

Value TrialPowerJson(const Value& given, Options& options, const Monitor& monitor) {
  Options stated(given);
  stated.RejectUnknown({"probabilities", "median", "sd", "ratio", "difference", "allocation",
                        "shape", "accrual", "followUp", "dropout", "clusterSize", "icc",
                        "randomise", "analysis"});
  Trial trial;
  const std::string usual_model = ReadOutcome(stated, trial);
  trial.allocation = stated.Number("allocation", 1, 0.01, 100);
  trial.cluster_size = stated.Integer("clusterSize", 1, 1, 1000);
  if (trial.cluster_size > 1) {
    RequireStated(stated, "icc", "the correlation within a cluster, on the latent scale");
    trial.icc = FromZero(stated, "icc", 1);
    trial.randomises_clusters =
        stated.Choice("randomise", {"clusters", "individuals"}) == "clusters";
  }
  Value analysis = stated.Has("analysis") ? stated.Take("analysis") : Value::Record({});
  if (analysis.kind() != Value::Kind::kRecord) stated.Refuse("analysis", "part of a spec");
  for (const char* key : {"formula", "cluster", "weights", "subset", "survey", "competing"}) {
    if (analysis[key].is_null()) continue;
    Fail(kBadOption, "A trial makes its own columns, so \"analysis\" takes no ", Quote(key), ".");
  }
  if (analysis["model"].is_null()) analysis.Set("model", usual_model);
  const Spec spec = ReadSpec(analysis.Set("formula", "outcome ~ treated"));
  stated.RejectUnused("this trial");
  const PowerSpec wanted = ReadPowerSpec(options, spec.seed);
  options.RejectUnused("the power of a trial");
  return WritePower(PowerOfTrial(trial, spec, wanted, monitor), wanted);
}

}  // namespace ogive
