// Optimise for balance.
#include "families/gee/equations.h"

namespace ogive {

double Equations::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (derivatives != nullptr) derivatives->Clear();
  double objective = 0;
  Matrix rows;
  for (size_t b = 0; b < panel_.blocks(); ++b) {
    const double frequency = panel_.frequency(b);
    objective += frequency * Standardise(panel_.block(b), parameters, rows);
    if (!std::isfinite(objective)) return -kInfinity;
    for (size_t i = 0; i < rows.rows() && derivatives != nullptr; ++i) {
      const double* row = rows.row(i);
      AddScaled(frequency * row[size_], row, derivatives->gradient.data(), size_);
      for (size_t j = 0; j < size_; ++j) {
        if (row[j] == 0) continue;
        AddScaled(frequency * row[j], row, derivatives->information.corner.row(j), j + 1);
      }
    }
  }
  return objective;
}

Scores Equations::BlockScores(const Vector& parameters) const {
  const auto block_score = [this, &parameters, rows = Matrix(), sum = Vector()](
                               size_t b, SparseVector& score) mutable {
    Standardise(panel_.block(b), parameters, rows);
    sum.assign(size_, 0);
    for (size_t i = 0; i < rows.rows(); ++i)
      AddScaled(rows(i, size_), rows.row(i), sum.data(), size_);
    for (size_t j = 0; j < size_; ++j) score.push_back({j, sum[j]});
  };
  if (panel_.blocks_are_rows()) return {size_, block_score};
  return {size_, block_score, &panel_.units().clusters, panel_.frequencies()};
}

Equations::Shares Equations::ShareOut(const Vector& parameters) const {
  Derivatives derivatives(Shape());
  if (!std::isfinite(Evaluate(parameters, &derivatives))) return {};
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(derivatives.information.corner));
  if (!factor) return {};
  const Matrix covariance = factor->Inverse();
  Vector effective(size_);
  Vector leverages(panel_.blocks());
  Matrix rows;
  for (size_t b = 0; b < panel_.blocks(); ++b) {
    Standardise(panel_.block(b), parameters, rows);
    for (size_t j = 0; j < size_; ++j) {
      double share = 0;
      for (size_t i = 0; i < rows.rows(); ++i) {
        const double influence = Dot(rows.row(i), covariance.row(j), size_);
        share += influence * influence / covariance(j, j);
        leverages[b] += influence * rows(i, j);
      }
      effective[j] += panel_.frequency(b) * share * share;
    }
  }
  for (double& squares : effective) squares = 1 / squares;
  return {std::move(effective), std::move(leverages)};
}

void Whiten(const Cholesky& covariance, Matrix& rows) {
  const Matrix& lower = covariance.lower();
  for (size_t i = 0; i < rows.rows(); ++i) {
    for (size_t j = 0; j < i; ++j)
      AddScaled(-lower(i, j), rows.row(j), rows.row(i), rows.columns());
    ScaleRow(1 / lower(i, i), i, rows);
  }
}

void ScaleRow(double factor, size_t row, Matrix& rows) {
  for (size_t j = 0; j < rows.columns(); ++j) rows(row, j) *= factor;
}

}  // namespace ogive
