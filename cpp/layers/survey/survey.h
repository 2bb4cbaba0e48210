// A sampling design changes no likelihood: the frame weights the rows, and the variance follows the
// design. So all that it adds to a model is what may go with it.
#pragma once

#include "model/description.h"

namespace ogive {

void DescribeSurvey(Description& model);

}  // namespace ogive
