#include "inference/estimates.h"

#include <algorithm>

#include "numeric/distributions.h"

namespace ogive {

Estimates Estimates::Load(const Value& state) {
  Estimates estimates{state["parameters"].AsNumbers()};
  RequireIntact(Contains(state.keys(), "covariance"));
  if (!state["errorDf"].is_null()) estimates.error_df = state["errorDf"].AsNumber();
  RequireIntact(estimates.error_df > 0);
  if (state["covariance"].is_null()) return estimates;
  estimates.covariance = Covariance::Load(state["covariance"]);
  RequireIntact(estimates.covariance->size() >= estimates.parameters.size());
  return estimates;
}

void Estimates::Save(Value& state) const {
  state.Set("parameters", parameters);
  if (std::isfinite(error_df)) state.Set("errorDf", error_df);
  state.Set("covariance", covariance ? covariance->Save() : Value());
}

double Estimates::StdError(const Dual& quantity) const {
  if (!covariance) return kNaN;
  const auto is_other = [](const SparseEntry& entry) {
    return entry.index >= kFirstIndependentInput;
  };
  if (std::none_of(quantity.gradient.begin(), quantity.gradient.end(), is_other))
    return std::sqrt(covariance->Variance(quantity.gradient));
  SparseVector of_parameters;
  SparseVector of_others;
  for (const SparseEntry& entry : quantity.gradient) {
    (is_other(entry) ? of_others : of_parameters).push_back(entry);
  }
  double variance = covariance->Variance(of_parameters);
  for (const SparseEntry& entry : Merged(std::move(of_others)))
    variance += entry.value * entry.value;
  return std::sqrt(variance);
}

double Estimates::Critical(double level) const { return CriticalValue(level, error_df); }

WaldRow WaldRow::Of(const Coefficient& coefficient, const Estimates& estimates, double level) {
  const double estimate = coefficient.estimate.value;
  const double std_error = estimates.StdError(coefficient.estimate);
  const double margin = estimates.Critical(level) * std_error;
  return {coefficient.part,  coefficient.category,
          coefficient.term,  estimate,
          std_error,         TwoSidedPValue(estimate / std_error, estimates.error_df),
          estimate - margin, estimate + margin,
          coefficient.ratio};
}

}  // namespace ogive
