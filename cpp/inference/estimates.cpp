#include "inference/estimates.h"

#include "numeric/distributions.h"

namespace ogive {

Estimates Estimates::Load(const Value& state) {
  Estimates estimates{state["parameters"].AsNumbers()};
  if (state["covariance"].is_null()) return estimates;
  estimates.covariance = Covariance::Load(state["covariance"]);
  RequireIntact(estimates.covariance->size() >= estimates.parameters.size());
  return estimates;
}

void Estimates::Save(Value& state) const {
  state.Set("parameters", parameters);
  state.Set("covariance", covariance ? covariance->Save() : Value());
}

double Estimates::StdError(const Dual& quantity) const {
  if (!covariance) return kNaN;
  SparseVector of_parameters;
  SparseVector of_others;
  for (const SparseEntry& entry : quantity.gradient) {
    (entry.index < kFirstIndependentInput ? of_parameters : of_others).push_back(entry);
  }
  double variance = covariance->Variance(of_parameters);
  for (const SparseEntry& entry : Merged(std::move(of_others)))
    variance += entry.value * entry.value;
  return std::sqrt(variance);
}

Value WaldRow(const Coefficient& coefficient, const Estimates& estimates, double level) {
  const double estimate = coefficient.estimate.value;
  const double std_error = estimates.StdError(coefficient.estimate);
  const double margin = CriticalValue(level) * std_error;
  Value row = Value::Record({{"part", coefficient.part}});
  if (!coefficient.category.empty()) row.Set("category", coefficient.category);
  row.Set("term", coefficient.term).Set("estimate", estimate).Set("stdError", std_error);
  row.Set("statistic", estimate / std_error).Set("pValue", TwoSidedPValue(estimate / std_error));
  row.Set("low", estimate - margin).Set("high", estimate + margin);
  if (coefficient.ratio.empty()) return row;
  return row.Set("ratio", Value::Record({{"name", coefficient.ratio},
                                         {"estimate", std::exp(estimate)},
                                         {"low", std::exp(estimate - margin)},
                                         {"high", std::exp(estimate + margin)}}));
}

}  // namespace ogive
