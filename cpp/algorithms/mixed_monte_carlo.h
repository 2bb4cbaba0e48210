// Monte Carlo EM for ordinal outcomes (Fu 3.3), and its multinomial form MCQEM (Wang 2.5).
#pragma once

#include "layers/mixed/mixed_model.h"

namespace ogive {

Algorithm MixedMonteCarloEm(const MixedModel& model, bool is_multinomial);

}  // namespace ogive
