// A sandwich is built from each cluster's residuals. A working covariance that is nearly singular
// for some clusters gives them so much weight that the fit passes through them: their residuals
// vanish, and the errors with them.
#pragma once

#include "families/gee/working.h"

namespace ogive {

enum class WorkingFault {
  kNone,
  // The estimated associations make no valid covariance together.
  kContradictory,
  // It leaves some coefficient to far fewer clusters than independence does.
  kConcentrated,
};

// `means` are the parameters of the means that were found with this working covariance.
WorkingFault FindWorkingFault(const Panel& panel, const Working& working, const Vector& means);

// Says that independence took its place, or else that it was weakened, if either happened.
void WarnOfWorking(WorkingFault fault, const Working& used, Warnings& warnings);

}  // namespace ogive
