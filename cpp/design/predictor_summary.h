#pragma once

#include "design/variable.h"

namespace ogive {

// A fit lists each column that prediction needs, with its range or levels, so that a plot can
// choose typical rows without the data. These add to `frame.predictor_summaries()`.

// The columns behind a variable that has just been learnt, with its `inputs`.
void SummarisePredictor(const Variable& variable, const Vector& inputs, Frame& frame);
// The columns behind any other expression that prediction evaluates, such as an offset.
void SummariseColumns(const Expression& expression, Frame& frame);
// A column that can take only these levels.
void RecordFactor(const std::string& name, const Factor& factor, Frame& frame);

}  // namespace ogive
