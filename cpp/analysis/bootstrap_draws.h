// Resamples whose outcomes, and any latent effects, are drawn anew from a fit.
#pragma once

#include "analysis/replicates.h"

namespace ogive {

// Why outcomes like the data's cannot be drawn from this fit. Empty if they can.
std::string ObstacleToDraws(Fitting& fitting, const Fit& fit);

// `truth` is the fitting's own fit, perhaps with other parameters. It must outlive the result.
Resampler ResampleOutcomes(Fitting& fitting, const Fit& truth);

}  // namespace ogive
