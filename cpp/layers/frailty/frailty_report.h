#pragma once

#include "layers/frailty/frailty_search.h"

namespace ogive {

// Adds to the fit `random`, `frailty`, the tests, and what its law reads.
void ReportFrailty(const FrailtyLikelihood& likelihood, const Encoding& law,
                   const FrailtySearch& search, Frame& frame, Fit& fit);

}  // namespace ogive
