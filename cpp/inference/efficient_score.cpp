#include "inference/efficient_score.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

constexpr double kNegligiblePivot = 1e-9;
// The effective observations that every contrast needs for its variance to be learned from them.
constexpr double kAmpleCount = 25;

// A S A', in full, from the lower triangle of S.
Matrix Transformed(const Matrix& a, Matrix symmetric) {
  const size_t size = symmetric.rows();
  for (size_t i = 0; i < size; ++i) {
    for (size_t j = 0; j < i; ++j) symmetric(j, i) = symmetric(i, j);
  }
  Matrix result(a.rows(), a.rows());
  Vector half(size);
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t k = 0; k < size; ++k) half[k] = Dot(a.row(i), symmetric.row(k), size);
    for (size_t j = 0; j <= i; ++j) result(i, j) = result(j, i) = Dot(half.data(), a.row(j), size);
  }
  return result;
}

Matrix Transposed(const Matrix& matrix) {
  Matrix result(matrix.columns(), matrix.rows());
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (size_t j = 0; j < matrix.columns(); ++j) result(j, i) = matrix(i, j);
  }
  return result;
}

}  // namespace

EfficientScore::EfficientScore(const Derivatives& at_restricted, size_t fitted)
    : fitted_(fitted),
      score_(at_restricted.gradient.size() - fitted),
      variance_(score_.size(), score_.size()),
      sizes_(score_.size()) {
  const Matrix& information = at_restricted.information.corner;
  const Vector& gradient = at_restricted.gradient;
  Matrix own(fitted, fitted);
  for (size_t i = 0; i < fitted; ++i) std::copy_n(information.row(i), i + 1, own.row(i));
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(own));
  if (!factor) return;
  regression_ = Matrix(score_.size(), fitted);
  for (size_t i = 0; i < score_.size(); ++i) {
    const double* row = information.row(fitted + i);
    const Vector slopes = factor->Solve(Vector(row, row + fitted));
    std::copy(slopes.begin(), slopes.end(), regression_.row(i));
    score_[i] = gradient[fitted + i] - Dot(slopes.data(), gradient.data(), fitted);
    sizes_[i] = std::abs(row[fitted + i]);
    for (size_t j = 0; j <= i; ++j) {
      variance_(i, j) = row[fitted + j] - Dot(row, regression_.row(j), fitted);
    }
  }
}

void EfficientScore::UseVarianceOf(Scores pieces, Units units) {
  const UnitScores scores = ScoresByUnit(std::move(pieces), units);
  method_ = "generalised score";
  units_ = units.count;
  error_df_ = units.error_df();
  if (regression_.rows() == 0) return;
  variance_ = Matrix(score_.size(), score_.size());
  Vector full;
  scores([&](double count, const SparseVector& score) {
    full.assign(fitted_ + score_.size(), 0);
    for (const auto& [index, value] : score) full[index] = value;
    double* efficient = full.data() + fitted_;
    for (size_t i = 0; i < score_.size(); ++i) {
      efficient[i] -= Dot(regression_.row(i), full.data(), fitted_);
      AddScaled(count * units.correction * efficient[i], efficient, variance_.row(i), i + 1);
    }
  });
}

Matrix EfficientScore::Projection() const {
  Matrix projection(score_.size(), fitted_ + score_.size());
  for (size_t i = 0; i < score_.size(); ++i) {
    AddScaled(-1, regression_.row(i), projection.row(i), fitted_);
    projection(i, fitted_ + i) = 1;
  }
  return projection;
}

// An observation with efficient score u has the share h = u' V⁻¹ u of the variance, which in a cell
// that expects m observations is at most about 1 / m. So the counts are ample if Σ E[h u u'] is
// less than V / kAmpleCount in every direction. That needs no cells, and so serves numeric
// predictors too.
bool EfficientScore::UseImpliedVarianceIfSparse(const Moments& moments) {
  if (regression_.rows() == 0) return false;
  const Matrix projection = Projection();
  Matrix implied = Transformed(projection, moments(nullptr));
  // An aliased direction has no variance, and is not for that reason a sparse one.
  Matrix slack = implied;
  for (size_t i = 0; i < slack.rows(); ++i) slack(i, i) += kNegligiblePivot * sizes_[i];
  if (const std::optional<Cholesky> factor = Cholesky::Of(slack)) {
    const Matrix metric = Transformed(Transposed(projection), factor->Inverse());
    const Matrix fourth = Transformed(projection, moments(&metric));
    AddScaled(-kAmpleCount, fourth.values().data(), slack.values().data(), fourth.values().size());
    if (Cholesky::Of(std::move(slack))) return false;
  }
  method_ = "model-based generalised score";
  variance_ = std::move(implied);
  return true;
}

// A Cholesky factorisation that skips negligible pivots, applied to U as it goes.
ChiSquareTest EfficientScore::TestTogether(const std::vector<size_t>& parameters) const {
  const ChiSquareTest no_test = ChiSquareTest::Of(kNaN, parameters.size());
  Matrix lower(parameters.size(), parameters.size());
  std::vector<size_t> kept;
  Vector whitened;
  for (const size_t parameter : parameters) {
    const size_t i = parameter - fitted_;
    const size_t rank = kept.size();
    double* row = lower.row(rank);
    for (size_t k = 0; k < rank; ++k) {
      const double entry = variance_(std::max(i, kept[k]), std::min(i, kept[k]));
      row[k] = (entry - Dot(row, lower.row(k), k)) / lower(k, k);
    }
    const double pivot = variance_(i, i) - Dot(row, row, rank);
    if (std::abs(pivot) <= kNegligiblePivot * sizes_[i]) continue;
    if (!(pivot > 0)) return no_test;
    row[rank] = std::sqrt(pivot);
    whitened.push_back((score_[i] - Dot(row, whitened.data(), rank)) / row[rank]);
    kept.push_back(i);
  }
  // With as many dimensions as units, the statistic is that number whatever the data.
  if (kept.empty() || static_cast<double>(kept.size()) >= units_) return no_test;
  return ChiSquareTest::Of(Dot(whitened, whitened), kept.size(), error_df_);
}

ScoreTests EfficientScore::Test(const std::vector<TestedTerm>& terms, Warnings& warnings) const {
  std::vector<size_t> all;
  ScoreTests tests{.method = method_};
  for (const TestedTerm& term : terms) {
    all.insert(all.end(), term.parameters.begin(), term.parameters.end());
    tests.terms.emplace_back(term.name, TestTogether(term.parameters));
  }
  tests.overall = TestTogether(all);
  if (tests.overall.df < static_cast<double>(all.size())) {
    warnings.Add("aliased",
                 Cat("The data determine only ", tests.overall.df, " of the ", all.size(),
                     " parameters tested, so the test has that many ", "degrees of freedom."));
  }
  return tests;
}

}  // namespace ogive
