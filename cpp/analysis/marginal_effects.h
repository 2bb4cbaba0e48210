// Average marginal effects: the change in a prediction with one column, averaged over the rows
// fitted. Predictions carry their gradients, so the delta method comes with the sum.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/predictor.h"

namespace ogive {

struct MarginalEffect {
  std::string variable;
  // For a contrast, the level and then its reference. Empty for a slope.
  Strings levels;
  Band band;
  Vector p_values;
};

struct MarginalEffects {
  std::string type;
  double level;
  Headings columns;
  std::vector<MarginalEffect> effects;
  Warnings warnings;
};

// `variables` are by default the columns in some term.
MarginalEffects AverageEffects(const Table& table, const Spec& spec, const PredictSpec& prediction,
                               const std::optional<Strings>& variables, double level,
                               const Monitor& monitor);

}  // namespace ogive
