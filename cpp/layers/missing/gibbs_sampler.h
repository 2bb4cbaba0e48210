#pragma once

#include "layers/missing/completed_row.h"
#include "numeric/random.h"

namespace ogive {

// Cottone's E step (5.3): draws each of a row's missing covariates in turn, given the others and
// the outcome. Numbers are drawn by adaptive rejection sampling.
class GibbsSampler {
 public:
  explicit GibbsSampler(size_t rows) : states_(rows) {}

  // About `draws` equally likely completions.
  void Complete(CompletedRow& row, size_t draws, Random& random, Completions& out);

 private:
  // Each row's chain goes on from where the last E step left it.
  std::vector<Vector> states_;
};

}  // namespace ogive
