// Resamples of a fit's independent units.
#pragma once

#include "analysis/replicates.h"

namespace ogive {

struct CaseResampler {
  Resampler resampler;
  // What is drawn: "rows", or the columns that name a cluster.
  std::string unit;
  double units = 0;
};

CaseResampler ResampleCases(Fitting& fitting);

}  // namespace ogive
