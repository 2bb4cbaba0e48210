#include "inference/efficient_score.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

constexpr double kNegligiblePivot = 1e-9;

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
  ScoreTests tests{.method = std::isinf(units_) ? "score" : "generalised score"};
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
