#include "inference/estimates.h"

#include <algorithm>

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
  Vector of_others;
  for (const auto& [index, value] : quantity.gradient) {
    if (index < kFirstIndependentInput) {
      of_parameters.push_back({index, value});
    } else {
      of_others.resize(std::max(of_others.size(), index - kFirstIndependentInput + 1));
      of_others[index - kFirstIndependentInput] += value;
    }
  }
  return std::sqrt(covariance->Variance(of_parameters) + Dot(of_others, of_others));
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
