#pragma once

#include "analysis/imputation/source_columns.h"
#include "design/groups.h"
#include "numeric/random.h"

namespace ogive {

// The regression of one column on the others, as they are filled in now, with its coefficients
// drawn from their posterior. It is normal for a number, and logistic or multinomial for levels.
class CovariateDraw {
 public:
  // `clusters` are the groupings of any random effects.
  CovariateDraw(const std::vector<SourceColumn>& columns, size_t target, Vector weights,
                const std::vector<Groups>& clusters, Random& random);

  double DrawNumber(size_t row, Random& random) const;
  // Up to a constant, the log of each level's probability.
  Vector LogChances(size_t row) const;

 private:
  void FitNumber(const Vector& values, const Vector& weights, Random& random);
  void FitLevels(const Vector& values, size_t levels, const Vector& weights, Random& random);

  Matrix regressors_;
  // A run of them for each level after the first.
  Vector slopes_;
  size_t runs_ = 1;
  double spread_ = 0;
};

}  // namespace ogive
