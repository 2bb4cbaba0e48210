#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "inference/covariance.h"
#include "numeric/dual.h"

namespace ogive {

// Fitted parameters in internal units, with their uncertainty.
struct Estimates {
  // From and to the `state` of a fit.
  static Estimates Load(const Value& state);
  void Save(Value& state) const;

  // By the delta method; NaN without a covariance.
  double StdError(const Dual& quantity) const {
    return covariance ? std::sqrt(covariance->Variance(quantity.gradient)) : kNaN;
  }

  Vector parameters;
  // Empty where the information is not positive definite.
  std::optional<Covariance> covariance;
};

// One row of the table of coefficients, in the user's units.
struct Coefficient {
  std::string part;
  // Empty if it has none.
  std::string category;
  std::string term;
  Dual estimate;
  // What exp(estimate) is called, if it means anything.
  std::string ratio;
  // The formula's term, such as "temp" for "temp=warm". Empty for thresholds and the like.
  std::string formula_term;
};

// The coefficient with its Wald test and interval, as `Fit.coefficients` holds it.
Value WaldRow(const Coefficient& coefficient, const Estimates& estimates, double level);

}  // namespace ogive
