#pragma once

#include "layers/frailty/frailty_search.h"

namespace ogive {

// Adds to the fit `random`, `frailty`, the tests, and what its law reads.
void ReportFrailty(const FrailtyLikelihood& likelihood, const Encoding& law,
                   const FrailtySearch& search, Frame& frame, Fit& fit);

// The estimated size of each class above the lowest, and where the later cuts between them lie.
void AppendClassCoefficients(const FrailtyUnits& units, const Vector& parameters,
                             std::vector<Coefficient>& out);

}  // namespace ogive
