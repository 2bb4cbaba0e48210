#pragma once

#include "layers/frailty/frailty_search.h"

namespace ogive {

// Adds to the fit `random`, `frailty`, the tests, and what `MakeFrailtyPredictor` reads.
void ReportFrailty(const FrailtyLikelihood& likelihood, const Encoding& law,
                   const FrailtySearch& search, const Estimates& estimates, Frame& frame,
                   Value& fit);

}  // namespace ogive
