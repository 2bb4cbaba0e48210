// Optimise for speed.
#include "numeric/quadrature.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "numeric/dense_algebra.h"
#include "numeric/random.h"

namespace ogive {
namespace {

// The rule of a symmetric law whose orthonormal polynomials obey x p[k] = b[k+1] p[k+1] + b[k]
// p[k-1]. Its nodes are the eigenvalues of the tridiagonal matrix of the b's, and lie within
// `reach` of 0.
Rule GaussRule(const Vector& b, double reach) {
  const size_t points = b.size();
  // Sturm's count of the eigenvalues below x.
  const auto count_below = [&](double x) {
    size_t count = 0;
    double pivot = 1;
    for (const double coupling : b) {
      pivot = -x - coupling * coupling / pivot;
      if (pivot == 0) pivot = 1e-300;
      count += pivot < 0 ? 1 : 0;
    }
    return count;
  };
  Rule rule{Matrix(points, 1), Vector(points)};
  for (size_t k = points / 2; k < points; ++k) {
    double low = 0;
    double high = 2 * k + 1 == points ? 0 : reach;
    for (double middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
      (count_below(middle) > k ? high : low) = middle;
    }
    // The weight is 1 over the sum of the squared polynomials.
    double previous = 0;
    double current = 1;
    double squares = 1;
    for (size_t j = 1; j < points; ++j) {
      previous = std::exchange(current, (low * current - b[j - 1] * previous) / b[j]);
      squares += current * current;
    }
    rule.nodes(points - 1 - k, 0) = -low;
    rule.nodes(k, 0) = low;
    rule.log_weights[k] = rule.log_weights[points - 1 - k] = -std::log(squares);
  }
  return rule;
}

size_t NextPrime(size_t after) {
  for (size_t candidate = after + 1;; ++candidate) {
    size_t divisor = 2;
    while (candidate % divisor != 0) ++divisor;
    if (divisor == candidate) return candidate;
  }
}

// One coordinate of Halton's sequence, with the digits in each place permuted at random.
Vector ScrambledRadicalInverses(size_t count, size_t base, Random& random) {
  Vector values(count);
  std::vector<size_t> permutation(base);
  std::iota(permutation.begin(), permutation.end(), 0);
  size_t place = 1;
  for (; place < count; place *= base) {
    for (size_t i = base; i > 1; --i)
      std::swap(permutation[i - 1], permutation[random.Below(static_cast<int>(i))]);
    for (size_t k = 0; k < count; ++k) {
      values[k] +=
          static_cast<double>(permutation[k / place % base]) / static_cast<double>(place * base);
    }
  }
  for (double& value : values) value += random.Uniform() / static_cast<double>(place);
  return values;
}

}  // namespace

Rule GaussHermite(size_t points) {
  Vector b(points);
  for (size_t k = 0; k < points; ++k) b[k] = std::sqrt(k);
  return GaussRule(b, 2 * std::sqrt(points));
}

Rule GaussLegendre(size_t points) {
  Vector b(points);
  for (size_t k = 1; k < points; ++k) b[k] = 1 / std::sqrt(4 - 1 / static_cast<double>(k * k));
  return GaussRule(b, 1);
}

Rule ProductRule(const Rule& line, size_t dimension) {
  // An adapted integrand can have much heavier tails than the weights, so prune only far out.
  constexpr double kLeastLogWeight = -45;
  Rule rule = line;
  for (size_t d = 1; d < dimension; ++d) {
    Vector nodes;
    Vector log_weights;
    for (size_t k = 0; k < rule.size(); ++k) {
      for (size_t l = 0; l < line.size(); ++l) {
        if (rule.log_weights[k] + line.log_weights[l] < kLeastLogWeight) continue;
        nodes.insert(nodes.end(), rule.nodes.row(k), rule.nodes.row(k) + d);
        nodes.push_back(line.nodes(l, 0));
        log_weights.push_back(rule.log_weights[k] + line.log_weights[l]);
      }
    }
    rule = {Matrix(log_weights.size(), d + 1, std::move(nodes)), log_weights};
  }
  return rule;
}

Rule QuasiRandomNormal(size_t size, size_t dimension, uint64_t seed) {
  const size_t half = size / 2;
  Random random(seed);
  std::vector<Vector> coordinates;
  Matrix covariance(dimension, dimension);
  for (size_t j = 0, base = 2; j < dimension; ++j, base = NextPrime(base)) {
    coordinates.push_back(ScrambledRadicalInverses(half, base, random));
    for (double& value : coordinates[j]) value = NormalQuantile(value);
    for (size_t k = 0; k <= j; ++k)
      covariance(j, k) = Dot(coordinates[j], coordinates[k]) / static_cast<double>(half);
  }
  const Matrix whitening = Cholesky::Of(std::move(covariance)).value().InverseLower();
  Rule rule{Matrix(2 * half, dimension), Vector(2 * half, -std::log(2 * half))};
  for (size_t k = 0; k < half; ++k) {
    for (size_t j = 0; j < dimension; ++j) {
      for (size_t l = 0; l <= j; ++l) rule.nodes(2 * k, j) += whitening(j, l) * coordinates[l][k];
      rule.nodes(2 * k + 1, j) = -rule.nodes(2 * k, j);
    }
  }
  return rule;
}

}  // namespace ogive
