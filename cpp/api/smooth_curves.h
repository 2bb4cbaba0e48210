#pragma once

#include "design/frame.h"
#include "inference/estimates.h"

namespace ogive {

// Adds `fit.smooths`, if the spec has spline terms: their knots, and their curves with bands. A
// curve is a sum of the reported coefficients, so this serves every model.
void ReportSmooths(const Value& spec, Frame& frame, const std::vector<Coefficient>& coefficients,
                   const Estimates& estimates, double level, Value& fit);

// Warns `extrapolation` of new rows that lie outside the boundary knots of a spline term.
void WarnBeyondKnots(const Value& fit, const Table& table, Warnings& warnings);

}  // namespace ogive
