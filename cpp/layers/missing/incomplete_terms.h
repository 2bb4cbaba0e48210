#pragma once

#include "model/model.h"

namespace ogive {

// Which of a formula's variables `missing: "model"` would give a law. A variable is modelled as it
// is written, so for log(x) it is log(x) that is normal.
struct IncompleteTerms {
  // Call it before a model takes anything out of the formula.
  static IncompleteTerms Find(const Formula& formula, const Spec& spec, const Table& table);

  // The formula's right side, with a term for every other covariate of the model.
  Terms right;
  // Those of its variables that have missing values, in order.
  std::vector<Expression> variables;
  // Why they cannot be modelled. Empty if they can.
  std::string obstacle;
};

}  // namespace ogive
