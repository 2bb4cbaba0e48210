#pragma once

#include "model/model.h"

namespace ogive {

// Which of the coefficients are slopes, as thresholds and intercepts are not.
std::vector<size_t> FindSlopes(const std::vector<Coefficient>& coefficients);

// For one observation in each row used, and each slope: its score in the user's units or, with
// `is_dfbeta`, how far it moves the estimate. Where the model ties rows together, they share the
// value of their cluster equally.
//
// A score holds the other coefficients fixed, and lets follow what the fit does not list among
// them, such as a baseline. So the scores of all coefficients times their covariance are dfbeta.
Matrix FindInfluence(const Model& model, const Solution& solution, bool is_dfbeta,
                     ModelInput& input);

// The inverse of the information, between these quantities.
Matrix ModelCovariance(const Model& model, const Solution& solution,
                       const std::vector<Coefficient>& coefficients);

}  // namespace ogive
