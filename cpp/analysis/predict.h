#pragma once

#include <vector>

#include "analysis/predictor.h"

namespace ogive {

struct Prediction {
  std::string type;
  double level;
  Headings columns;
  // Row after row.
  Band cells;
  // Whom each row's prediction is for. Empty without random effects or a frailty.
  std::optional<Strings> effects;
  Warnings warnings;
};

Prediction Predict(const Fit& fit, const Table& table, const PredictSpec& spec, double level);

}  // namespace ogive
