// One Newton step that keeps the parameters within their bounds, by an active set.
#pragma once

#include <optional>
#include <vector>

#include "likelihood/likelihood.h"

namespace ogive {

struct NewtonStep {
  Vector step;
  // What the quadratic model expects the step to add to the log-likelihood.
  double gain;
  // The information, made rigid along each bound that the step ends on.
  BorderedFactor factor;
};

// Empty if the information is not positive definite in the directions that are free.
std::optional<NewtonStep> StepWithinBounds(const BorderedMatrix& information, Vector gradient,
                                           const Vector& parameters,
                                           const std::vector<Bound>& bounds);

// For each bound, whether the parameters lie on it and should stay there for now. Of a run of tied
// parameters only the one that gains most is let go, which keeps the free ones few.
std::vector<bool> HeldBounds(const Vector& gradient, const Vector& parameters,
                             const std::vector<Bound>& bounds);

// Makes the information rigid along the held bounds, and moves their gradient to what is free.
BorderedMatrix Hold(BorderedMatrix information, Vector& gradient, const std::vector<Bound>& bounds,
                    const std::vector<bool>& held);

// Puts exactly on its bound each parameter that is past it, or within rounding of it.
Vector Confined(Vector parameters, const std::vector<Bound>& bounds);

}  // namespace ogive
