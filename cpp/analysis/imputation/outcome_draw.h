#pragma once

#include "analysis/fitting.h"
#include "analysis/imputation/tied_outcomes.h"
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
  // With `competing`: 1 where a competing event ended the follow-up.
  Vector rivals;
  // With Fine and Gray's model, for the law of censoring.
  Groups strata;
  Vector weights;
};

// The model of the outcome, with its parameters and any cluster's effects drawn from a normal
// approximation to their posterior. It judges values for a gap through the fitted law alone.
class OutcomeDraw {
 public:
  // `fit` is of `model`.
  OutcomeDraw(Fit fit, const Model& model, SeenOutcomes seen, Random& random);

  // For each row of the table, the log-likelihood of the outcome that `owners` gives it. It
  // fills in `ranges` too, unless that is null.
  Vector LogLiks(const Table& candidates, const std::vector<size_t>& owners,
                 std::vector<NormalRange>* ranges) const;

 private:
  Vector OfCause(bool of_rival, const Table& candidates, const std::vector<size_t>& owners,
                 std::vector<NormalRange>* ranges) const;

  Fit fit_;
  SeenOutcomes seen_;
  // It fixes each cluster's effects.
  uint64_t salt_;
};

}  // namespace ogive
