// Every structured solve, against Eigen's dense algebra.

#include <Eigen/LU>

#include "inference/covariance.h"
#include "numeric/column_block.h"
#include "support/testing.h"

namespace ogive {
namespace {

// Positive definite, by diagonal dominance.
BorderedMatrix RandomBordered(size_t banded, int widest, size_t dense, Random& random) {
  std::vector<size_t> first(banded);
  for (size_t i = 0; i < banded; ++i) first[i] = i - std::min<size_t>(i, random.Below(widest + 1));
  BorderedMatrix matrix(EnvelopeMatrix(first), dense);
  for (size_t i = 0; i < matrix.size(); ++i) {
    matrix(i, i) += 0.1;
    for (size_t j = i < banded ? first[i] : 0; j < i; ++j) {
      const double entry = matrix(i, j) = random.Normal();
      matrix(i, i) += std::abs(entry);
      matrix(j, j) += std::abs(entry);
    }
  }
  return matrix;
}

Matrix DenseInverse(Matrix matrix) {
  const auto size = static_cast<Eigen::Index>(matrix.rows());
  Eigen::Map<Eigen::MatrixXd> view(matrix.row(0), size, size);
  view = view.partialPivLu().inverse().eval();
  return matrix;
}

double QuadraticForm(const Matrix& matrix, const SparseVector& vector) {
  double form = 0;
  for (const auto& [i, left] : vector) {
    for (const auto& [j, right] : vector) form += left * right * matrix(i, j);
  }
  return form;
}

TEST_CASE("A bordered matrix solves and inverts as the dense one does", "[algebra]") {
  // 259 thresholds cross a block's edge and leave an odd number of rows.
  const auto [banded, widest, dense] = GENERATE(table<size_t, int, size_t>(
      {{0, 0, 3}, {1, 0, 0}, {6, 0, 2}, {9, 1, 0}, {30, 6, 7}, {2, 1, 22}, {259, 1, 5}}));
  CAPTURE(banded, widest, dense);
  Random random(banded);
  const BorderedMatrix matrix = RandomBordered(banded, widest, dense, random);
  const size_t size = matrix.size();
  const Matrix inverse = DenseInverse(ToDense(matrix));
  const auto factor = BorderedFactor::Of(matrix);
  REQUIRE(factor);

  const Vector right = Generate(size, [&](size_t) { return random.Normal(); });
  const Vector expected =
      Generate(size, [&](size_t i) { return Dot(inverse.row(i), right.data(), size); });
  CHECK(Discrepancy(factor->Solve(right), expected) < 1e-11);

  const Covariance covariance = Covariance::Load(Covariance(*factor).Save());
  for (int trial = 0; trial < 40; ++trial) {
    const size_t i = random.Below(static_cast<int>(size));
    const size_t j = trial % 2 == 0 ? (i + 1) % size : random.Below(static_cast<int>(size));
    const SparseVector gradient{
        {i, random.Normal()}, {j, random.Normal()}, {size - 1, random.Normal()}};
    CHECK(covariance.Variance(gradient) == Approx(QuadraticForm(inverse, gradient)).epsilon(1e-10));
  }

  SparseVector shift;
  for (size_t j = banded; j < size; ++j) shift.push_back({j, random.Normal()});
  const Vector shifted = Generate(banded, [&](size_t k) {
    SparseVector gradient = shift;
    gradient.push_back({k, 1});
    return QuadraticForm(inverse, gradient);
  });
  CHECK(Discrepancy(covariance.BandVariances(shift), shifted) < 1e-11);
}

TEST_CASE("An indefinite bordered matrix has no factor", "[algebra]") {
  Random random(1);
  BorderedMatrix matrix = RandomBordered(5, 1, 2, random);
  SECTION("in the band") { matrix(2, 2) = -1; }
  SECTION("in the Schur complement only") { matrix(6, 0) = 100; }
  SECTION("through NaN") { matrix(6, 5) = kNaN; }
  CHECK_FALSE(BorderedFactor::Of(matrix));
}

TEST_CASE("Block kernels match plain loops", "[algebra]") {
  const size_t rows = GENERATE(1, 2, 255, 513);
  const size_t width = GENERATE(1, 2, 5, 8, 11);
  Random random(rows * width);
  const auto draw = [&](size_t) { return random.Normal(); };
  std::vector<Vector> columns(width);
  for (Vector& column : columns) column = Generate(rows, draw);
  const Vector slopes = Generate(width, draw);
  const Vector weights = Generate(rows + 1, draw);

  Vector eta(rows + 1);
  Vector totals(width);
  Matrix products(width, width);
  ColumnBlock block(width);
  for (size_t begin = 0; begin < rows; begin += kBlockRows) {
    for (size_t j = 0; j < columns.size(); ++j) {
      block.View(j, &columns[j][begin], std::min(kBlockRows, rows - begin));
    }
    block.AddProduct(slopes.data(), width, &eta[begin]);
    block.AddTransposedProduct(&weights[begin], totals.data());
    block.AddCrossProduct(&weights[begin], products);
  }

  Vector plain_eta(rows + 1);
  Vector plain_totals(width);
  Matrix plain_products(width, width);
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < width; ++j) {
      plain_eta[i] += slopes[j] * columns[j][i];
      plain_totals[j] += weights[i] * columns[j][i];
      for (size_t k = 0; k <= j; ++k)
        plain_products(j, k) += weights[i] * columns[j][i] * columns[k][i];
    }
  }
  CHECK(Discrepancy(eta, plain_eta) < 1e-12);
  CHECK(Discrepancy(totals, plain_totals) < 1e-12);
  CHECK(Discrepancy(products.values(), plain_products.values()) < 1e-12);
}

}  // namespace
}  // namespace ogive
