#include "api/json.h"

#include <cmath>

namespace ogive {

Value ToJson(Headings headings) {
  return headings.labels.empty() ? Value(std::move(headings.numbers)) : Value(headings.labels);
}

Value ToJson(const ChiSquareTest& test) {
  Value record =
      Value::Record({{"statistic", test.statistic}, {"df", test.df}, {"pValue", test.p_value}});
  SetIf(record, "denominatorDf", test.denominator_df);
  return record;
}

Value ToJson(const Estimate& estimate) {
  Value record = Value::Record({{"estimate", estimate.estimate}});
  SetIf(record, "stdError", estimate.std_error);
  return record.Set("low", estimate.low).Set("high", estimate.high);
}

Value ToJson(const WaldRow& row) {
  Value record = Named(row.part, row.category, row.term);
  record.Set("estimate", row.estimate).Set("stdError", row.std_error);
  record.Set("statistic", row.estimate / row.std_error).Set("pValue", row.p_value);
  record.Set("low", row.low).Set("high", row.high);
  if (!row.ratio.empty()) record.Set("ratio", Ratio(row.ratio, row.estimate, row.low, row.high));
  return record;
}

Value Named(const std::string& part, const std::string& category, const std::string& term) {
  Value record = Value::Record({{"part", part}});
  if (!category.empty()) record.Set("category", category);
  return record.Set("term", term);
}

Value WithBand(Value record, Band band) {
  record.Set("estimate", std::move(band.estimate)).Set("stdError", std::move(band.std_error));
  record.Set("low", std::move(band.low)).Set("high", std::move(band.high));
  return record;
}

Value Ratio(const std::string& name, double estimate, double low, double high) {
  const auto limit = [](double log) { return std::isnan(log) ? Value() : Value(std::exp(log)); };
  return Value::Record({{"name", name},
                        {"estimate", std::exp(estimate)},
                        {"low", limit(low)},
                        {"high", limit(high)}});
}

}  // namespace ogive
