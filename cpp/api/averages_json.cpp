#include "api/averages_json.h"

#include <cmath>

#include "api/json.h"
#include "api/predict_json.h"

namespace ogive {
namespace {

// An option that is one label or number.
std::optional<std::string> ReadLabel(Options& options, const std::string& key) {
  const Value& value = options.Take(key);
  if (value.is_null()) return {};
  if (value.is_array() || value.kind() == Value::Kind::kRecord)
    options.Refuse(key, "a label or a number");
  return Options(Value::Record({{key, Value::List{value}}})).Labels(key).value_or(Strings()).at(0);
}

Value WriteSetting(const Setting& setting) {
  return std::isnan(setting.number) ? Value(setting.label) : Value(setting.number);
}

Value WriteRatios(const std::string& name, Band band) {
  for (Vector* part : {&band.estimate, &band.low, &band.high}) {
    for (double& value : *part) value = std::exp(value);
  }
  return Value::Record(
      {{"name", name}, {"estimate", band.estimate}, {"low", band.low}, {"high", band.high}});
}

}  // namespace

AverageSpec ReadAverageSpec(Options& options, double level) {
  AverageSpec spec{.variable = options.Text("variable")};
  if (spec.variable) {
    spec.values = options.Labels("values");
    spec.is_pairwise = options.Choice("compare", {"reference", "pairwise"}) == "pairwise";
    if (!spec.is_pairwise) spec.reference = ReadLabel(options, "reference");
    spec.is_ratio = options.Choice("scale", {"difference", "ratio"}) == "ratio";
  }
  for (const char* key : {"values", "compare", "reference", "scale"}) {
    if (!spec.variable && options.Has(key))
      Fail(kBadOption, "Option ", Quote(key), " needs \"variable\": the predictor to set.");
  }
  if (spec.is_pairwise && options.Has("reference"))
    Fail(kBadOption, "Pairwise contrasts have no one \"reference\". Remove it, or \"compare\".");
  Options& fixed = options.Nested("at");
  for (const std::string& name : fixed.values().keys()) {
    const std::optional<std::string> label = ReadLabel(fixed, name);
    if (!label) fixed.Refuse(name, "a label or a number");
    spec.at.emplace_back(name, *label);
  }
  spec.by = options.values()["by"].kind() == Value::Kind::kText
                ? Strings{options.Take("by").AsText()}
                : options.Labels("by").value_or(Strings());
  spec.prediction = ReadPredictSpec(options, "above");
  if ((spec.prediction.type == "exceedance") != spec.prediction.values.has_value()) {
    Fail(kBadOption, "Type \"exceedance\" and the option \"above\" go together. That lists each y ",
         "of P(Y > y).");
  }
  spec.level = options.ConfidenceLevel(level);
  return spec;
}

Value WriteAverages(const AverageSpec& spec, const Averages& found) {
  const auto labelled = [&](size_t group) {
    Value by = Value::Record({});
    for (size_t j = 0; j < spec.by.size(); ++j) by.Set(spec.by[j], found.groups[group].levels[j]);
    return Value::Record({{"by", by}});
  };
  Value result = Value::Record({{"type", found.type}, {"level", spec.level}});
  if (spec.variable)
    result.Set("variable", *spec.variable).Set("scale", spec.is_ratio ? "ratio" : "difference");
  if (!found.effects.empty()) result.Set("effects", found.effects);
  result.Set("columns", ToJson(found.columns));
  Value::List groups;
  for (size_t g = 0; g < found.groups.size(); ++g)
    groups.push_back(
        labelled(g).Set("rows", found.groups[g].rows).Set("weight", found.groups[g].weight));
  result.Set("groups", std::move(groups));
  result.Set("averages", ListOf(found.averages, [&](const Average& average) {
               Value row = labelled(average.group);
               if (spec.variable) row.Set("value", WriteSetting(found.settings[average.setting]));
               if (!std::isnan(average.observed)) row.Set("observed", average.observed);
               return WithBand(std::move(row), average.band);
             }));
  result.Set(
      "contrasts", ListOf(found.contrasts, [&](const Contrast& contrast) {
        Value row = labelled(contrast.group);
        row.Set("value", WriteSetting(found.settings[contrast.setting]));
        row.Set("reference", WriteSetting(found.settings[contrast.reference]));
        row = WithBand(std::move(row), contrast.band);
        row.Set("pValue", contrast.p_values).Set("adjustedPValue", contrast.adjusted_p_values);
        if (!found.ratio.empty() && !spec.is_ratio)
          row.Set("ratio", WriteRatios(found.ratio, contrast.band));
        if (contrast.number_needed)
          row.Set("numberNeeded", WithBand(Value::Record({}), *contrast.number_needed));
        if (contrast.superiority)
          row.Set("superiority",
                  ToJson(*contrast.superiority).Set("pValue", contrast.superiority_p_value));
        return row;
      }));
  if (!found.interaction.empty()) result.Set("interaction", ListOf(found.interaction));
  result.Set("warnings", found.warnings).MakeJsonSafe();
  return result;
}

}  // namespace ogive
