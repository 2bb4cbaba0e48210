#pragma once

#include "layers/frailty/frailty_search.h"

namespace ogive {

// Says where the data do not settle the frailty. The fit must have its coefficients and baseline.
void WarnOfFrailty(const FrailtyLikelihood& likelihood, const FrailtySearch& search,
                   const SurvivalResponse& response, const Fit& fit, Warnings& warnings);

}  // namespace ogive
