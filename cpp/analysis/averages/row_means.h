// Weighted means of a prediction over rows, with their gradients.
#pragma once

#include <optional>

#include "analysis/averages/survey_influence.h"
#include "analysis/predictor.h"
#include "table/edited_table.h"

namespace ogive {

class RowMeans {
 public:
  // `rows` are rows of `table`, each with a weight and, unless `groups` is empty, a group. The fit
  // and the table must outlive this.
  RowMeans(const Fit& fit, const Table& table, std::vector<size_t> rows, Vector weights,
           Codes groups = {});

  const Fit& fit() const { return fit_; }
  const Vector& weights() const { return weights_; }
  const Codes& groups() const { return groups_; }
  // The rows, so many times over, to be edited.
  EditedTable Copies(size_t count = 1) const;
  // The total weight of each group.
  const Vector& totals() const { return totals_; }
  // How many numbers each mean takes, besides its gradient in the parameters.
  size_t inputs() const { return survey_ ? survey_->clusters() : 0; }

  // For each group, the mean of each column of a prediction for `copies`. With `factors`, one for
  // each of its rows, a row's copies are multiplied by them and added. No row may lack a predictor.
  std::vector<Dual> Of(const Table& copies, const Predictor& predictor,
                       const Vector& factors = {}) const;

 private:
  const Fit& fit_;
  const Table& table_;
  std::vector<size_t> rows_;
  Vector weights_;
  Codes groups_;
  Vector totals_;
  std::optional<SurveyInfluence> survey_;
};

// Whether `RowMeans` can hold so many means, for a survey.
bool CanHoldMeans(const RowMeans& means, size_t count);

}  // namespace ogive
