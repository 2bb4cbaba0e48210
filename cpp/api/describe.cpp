#include "analysis/baseline_table.h"
#include "api/json.h"
#include "api/operations.h"
#include "api/read_spec.h"

namespace ogive {
namespace {

Value WriteCell(const CellSummary& cell, bool is_factor) {
  Value record = Value::Record({{"count", cell.count}, {"missing", cell.missing}});
  if (is_factor) return record.Set("counts", cell.counts).Set("proportions", ListOf(cell.averages));
  const Vector& at = cell.quantiles;
  record.Set("mean", ToJson(cell.averages[0])).Set("sd", cell.sd).Set("median", at[2]);
  return record.Set("quartiles", Vector{at[1], at[3]}).Set("range", Vector{at[0], at[4]});
}

Value WriteVariable(const VariableSummary& variable) {
  const auto write = [&](const CellSummary& cell) { return WriteCell(cell, variable.is_factor); };
  Value record =
      Value::Record({{"name", variable.name}, {"type", variable.is_factor ? "factor" : "number"}});
  if (variable.is_factor) record.Set("levels", variable.levels);
  record.Set("overall", write(variable.overall)).Set("groups", ListOf(variable.groups, write));
  SetIf(record, "standardisedDifference", variable.standardised_difference);
  return record;
}

}  // namespace

Value DescribeJson(const Table& table, const Value& given) {
  Options options(given);
  options.RejectUnknown({"variables", "by", "survey", "subset", "weights", "levels", "level"});
  BaselineSpec spec{ReadFrameSpec(options), options.Labels("variables"), options.Text("by"),
                    options.ConfidenceLevel()};
  spec.frame.survey = ReadSurvey(options);
  const BaselineTable found = DescribeRows(table, spec);

  Value::List groups;
  for (size_t g = 0; g < found.groups.size(); ++g)
    groups.push_back(Value::Record({{"label", found.groups[g]}, {"count", found.group_counts[g]}}));
  Value result = Value::Record({{"level", spec.level},
                                {"count", found.count},
                                {"groups", groups},
                                {"warnings", found.warnings}});
  result.Set("variables", ListOf(found.variables, WriteVariable)).MakeJsonSafe();
  return result;
}

}  // namespace ogive
