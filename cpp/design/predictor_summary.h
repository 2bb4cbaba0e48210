// A fit lists each column that prediction needs, with its range or levels, so that a plot can
// choose typical rows without the data.
#pragma once

#include <string>
#include <vector>

#include "formula/expression.h"
#include "table/factor.h"

namespace ogive {

class Frame;
class Variable;

struct PredictorSummary {
  std::string name;
  bool is_factor = false;
  // Whether its terms have a value without it, as is.na(x) does.
  bool may_be_missing = false;
  Strings levels;
  Vector counts;
  double mean = kNaN;
  double least = kNaN;
  double most = kNaN;
};

// Null if there is none.
const PredictorSummary* FindSummary(const std::vector<PredictorSummary>& summaries,
                                    const std::string& name);

// These add to `frame.predictor_summaries()`.

// The columns behind a variable that has just been learnt, with its `inputs`.
void SummarisePredictor(const Variable& variable, const Vector& inputs, Frame& frame);
// The columns behind any other expression that prediction evaluates, such as an offset.
void SummariseColumns(const Expression& expression, Frame& frame);
// A column that can take only these levels.
void RecordFactor(const std::string& name, const Factor& factor, Frame& frame);

}  // namespace ogive
