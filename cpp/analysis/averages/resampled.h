#pragma once

#include "analysis/averages/averages.h"
#include "analysis/bootstrap.h"

namespace ogive {

// For a bootstrap, which writes the averages with its own intervals into `result`.
AnswerMaker ResampleAverages(AverageSpec spec, Averages& result);

}  // namespace ogive
