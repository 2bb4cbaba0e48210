#pragma once

#include <vector>

#include "design/frame.h"
#include "model/fit.h"

namespace ogive {

// For each spline term of the fit's spec, its knots, and its curves with bands. A curve is a sum of
// the reported coefficients, so this serves every model.
std::vector<Smooth> TraceSmooths(const Fit& fit, Frame& frame,
                                 const std::vector<Coefficient>& coefficients);

// Warns `extrapolation` of new rows that lie outside the boundary knots of a spline term.
void WarnBeyondKnots(const Fit& fit, const Table& table, Warnings& warnings);

}  // namespace ogive
