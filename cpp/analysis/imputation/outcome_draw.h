#pragma once

#include "analysis/fitting.h"
#include "numeric/random.h"

namespace ogive {

// What was seen of each outcome: a place among the categories, a time or a number.
struct SeenOutcomes {
  // In the rows that the fit used.
  static SeenOutcomes Read(const Fit& fit, ModelInput& input);

  // Categories from one to the other. Otherwise (lower, upper], or an exact value if they are
  // equal.
  Vector lower;
  Vector upper;
  // Empty without late entry.
  Vector entry;
};

// The model of the outcome, with its parameters and any cluster's effects drawn from a normal
// approximation to their posterior. It judges values for a gap through the fitted law alone.
class OutcomeDraw {
 public:
  // `fit` is of `model`. The outcomes must outlive this.
  OutcomeDraw(Fit fit, const Model& model, const SeenOutcomes& seen, Random& random);

  // For each row of the table, the log-likelihood of the outcome that `owners` gives it.
  Vector LogLiks(const Table& candidates, const std::vector<size_t>& owners) const;

 private:
  Fit fit_;
  const SeenOutcomes& seen_;
  // It fixes each cluster's effects.
  uint64_t salt_;
};

}  // namespace ogive
