#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "inference/covariance.h"
#include "numeric/dual.h"

namespace ogive {

// A gradient's entries from this index on are not for parameters, but for further sources of error
// that are independent and have unit variance, such as what is unknown of a cluster's effect.
inline constexpr size_t kFirstIndependentInput = size_t{1} << 30;

// Fitted parameters in internal units, with their uncertainty.
struct Estimates {
  // From and to the `state` of a fit.
  static Estimates Load(const Value& state);
  void Save(Value& state) const;

  // By the delta method; NaN without a covariance.
  double StdError(const Dual& quantity) const;
  // How many standard errors an interval reaches either way.
  double Critical(double level) const;

  Vector parameters;
  // Empty where the information is not positive definite.
  std::optional<Covariance> covariance;
  // Finite where the covariance rests on few units, as a survey's does.
  double error_df = kInfinity;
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

// A coefficient with its Wald test and interval.
struct WaldRow {
  static WaldRow Of(const Coefficient& coefficient, const Estimates& estimates, double level);

  std::string part;
  std::string category;
  std::string term;
  double estimate = kNaN;
  double std_error = kNaN;
  double p_value = kNaN;
  double low = kNaN;
  double high = kNaN;
  std::string ratio;
};

}  // namespace ogive
