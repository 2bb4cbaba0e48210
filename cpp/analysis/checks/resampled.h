#pragma once

#include "analysis/bootstrap.h"
#include "analysis/checks/assess.h"

namespace ogive {

// For a bootstrap, which writes the assessment with its own intervals into `result`. The fit stays
// as it is and the rows vary, as in the usual intervals: a refit would flatter its own resample.
AnswerMaker ResampleAssessment(AssessSpec spec, Assessment& result);

}  // namespace ogive
