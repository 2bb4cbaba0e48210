#pragma once

#include "layers/frailty/frailty_search.h"

namespace ogive {

// Says where the data do not settle the frailty. The fit must have its coefficients and baseline.
// `base` is the model under the frailty.
void WarnOfFrailty(const FrailtyLikelihood& likelihood, const FrailtySearch& search,
                   const Encoding& law, const ModelParts& base, const Fit& fit, Warnings& warnings);

}  // namespace ogive
