// In a survey the rows that an answer is averaged over are a sample too. Each cluster moves the
// answer through its rows' predictions and, if the model was fitted to it, through the estimates.
#pragma once

#include <optional>

#include "analysis/fitting.h"
#include "design/survey_design.h"

namespace ogive {

class SurveyInfluence {
 public:
  // The fit must have a design, and the table must outlive this.
  SurveyInfluence(const Fit& fit, const Table& table);

  size_t clusters() const { return design_.clusters(); }
  // Of a row of the table that the fit's subset keeps, and whose weight is not zero.
  size_t ClusterOf(size_t row) const { return cluster_of_row_[row]; }

  // The quantity with an independent input for each cluster. `moves` has what each cluster adds to
  // it with the estimates held still.
  Dual Linearise(const Dual& quantity, Vector moves) const;

 private:
  void FindScores(const Fit& fit, const Table& table);

  SurveyDesign design_;
  Codes cluster_of_row_;
  // Both are empty if the model was fitted to another sample, whose error is independent.
  std::optional<Covariance> bread_;
  std::vector<SparseVector> scores_;
};

}  // namespace ogive
