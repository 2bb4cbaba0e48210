#include "analysis/checks/residuals.h"

#include <algorithm>
#include <cmath>

#include "analysis/checks/describe.h"
#include "api/json.h"
#include "api/operations.h"
#include "api/read_spec.h"

namespace ogive {
namespace {

ResidualSpec ReadResidualSpec(Options options, double level) {
  ResidualSpec wanted{.type = options.Choice("type", ResidualTypes()),
                      .against = options.Text("against"),
                      .weighted = options.Flag("weighted", false),
                      .collapse = options.Flag("collapse", false),
                      .sample = static_cast<size_t>(
                          options.Integer("sample", 10, 10, std::numeric_limits<int>::max())),
                      .level = options.ConfidenceLevel(level)};
  if (!options.Has("type")) wanted.type.clear();
  if (!options.Has("weighted")) wanted.weighted.reset();
  if (!options.Has("sample")) wanted.sample = 0;
  options.RejectUnused("residuals");
  return wanted;
}

Value WriteAgainst(const Residuals& found) {
  const Smoothed& smoothed = found.smoothed;
  Value against = Value::Record({{"name", found.against},
                                 {"values", Picked(found.against_values, found.rows)},
                                 {"at", smoothed.at},
                                 {"byValue", smoothed.by_value}});
  if (!found.against_levels.empty()) against.Set("levels", found.against_levels);
  return against.Set("smooths", ListOf(smoothed.bands, [](const Band& band) {
                       return WithBand(Value::Record({}), band);
                     }));
}

}  // namespace

Value ResidualsJson(const Table& table, const Value& given, const Value& options,
                    const Monitor& monitor) {
  const Spec spec = ReadSpec(given);
  const ResidualSpec wanted = ReadResidualSpec(Options(options), spec.level);
  const Residuals found = FindResiduals(table, spec, wanted, monitor);
  Value::List values(found.rows.size());
  Vector numbers;
  for (size_t i = 0; i < values.size(); ++i) {
    Vector row(found.values.row(i), found.values.row(i + 1));
    if (std::isfinite(Sum(row))) values[i] = std::move(row);
    numbers.push_back(static_cast<double>(table.RowNumber(found.rows[i])));
  }
  Value result = Value::Record({{"type", found.type},
                                {"level", wanted.level},
                                {"columns", found.columns},
                                {"count", found.count}});
  result.Set("values", std::move(values)).Set("rows", std::move(numbers));
  if (!found.coefficients.empty()) result.Set("coefficients", ListOf(found.coefficients));
  if (!found.unit.empty()) result.Set("unit", found.unit).Set("clusters", found.clusters);
  if (!found.against.empty()) result.Set("against", WriteAgainst(found));
  result.Set("warnings", found.warnings).MakeJsonSafe();
  return result;
}

}  // namespace ogive
