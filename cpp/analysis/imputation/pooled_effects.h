#pragma once

#include "analysis/marginal_effects.h"

namespace ogive {

// `AverageEffects` in each imputed copy, pooled by Rubin's rules.
MarginalEffects AverageImputedEffects(const Table& table, const Spec& spec,
                                      const PredictSpec& prediction,
                                      const std::optional<Strings>& variables, double level,
                                      const Monitor& monitor);

}  // namespace ogive
