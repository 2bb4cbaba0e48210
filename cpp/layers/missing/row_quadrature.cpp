// Optimise for balance.
#include "layers/missing/row_quadrature.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "latent/cluster_integral.h"

namespace ogive {
namespace {

// Points in each direction, by the number of directions and the fineness.
constexpr std::array<std::array<size_t, RowQuadrature::kFinest + 1>, 4> kPoints{
    {{9, 15, 27, 51, 101}, {5, 9, 15, 25, 41}, {4, 6, 9, 13, 19}, {3, 4, 6, 8, 11}}};

// Exact to degree five for a standard normal, which the variance of a regression's score needs. In
// three to eight dimensions it is Stroud's rule on the axes and the corners of a cube.
Rule QuinticRule(size_t dimension) {
  if (dimension < 3) return ProductRule(GaussHermite(3), dimension);
  if (dimension > 8) return QuasiRandomNormal(512, dimension, 1);
  const auto d = static_cast<double>(dimension);
  const size_t corners = size_t{1} << dimension;
  Rule rule{Matrix(corners + 2 * dimension, dimension),
            Vector(corners, 2 * std::log((d - 2) / (d + 2)) - std::log(corners))};
  rule.log_weights.resize(rule.size(), 2 * std::log(2 / (d + 2)));
  for (size_t j = 0; j < dimension; ++j) {
    for (size_t k = 0; k < corners; ++k)
      rule.nodes(k, j) = ((k >> j & 1) == 0 ? 1 : -1) * std::sqrt((d + 2) / (d - 2));
    rule.nodes(corners + 2 * j, j) = std::sqrt((d + 2) / 2);
    rule.nodes(corners + 2 * j + 1, j) = -std::sqrt((d + 2) / 2);
  }
  return rule;
}

Rule Crossed(const Rule& a, const Rule& b) {
  Rule rule{Matrix(a.size() * b.size(), a.dimension() + b.dimension())};
  for (size_t k = 0; k < rule.size(); ++k) {
    double* rest = std::copy_n(a.nodes.row(k / b.size()), a.dimension(), rule.nodes.row(k));
    std::copy_n(b.nodes.row(k % b.size()), b.dimension(), rest);
    rule.log_weights.push_back(a.log_weights[k / b.size()] + b.log_weights[k % b.size()]);
  }
  return rule;
}

// Appends what is new in a vector to the first `count` rows, which are orthonormal.
void AddAxis(Vector axis, Matrix& axes, size_t& count) {
  const double before = Dot(axis, axis);
  for (size_t pass = 0; pass < 2; ++pass) {
    for (size_t k = 0; k < count; ++k)
      AddScaled(-Dot(axes.row(k), axis.data(), axis.size()), axes.row(k), axis.data(), axis.size());
  }
  const double after = Dot(axis, axis);
  if (count == axes.rows() || !(after > 1e-14 * before)) return;
  AddScaled(1 / std::sqrt(after), axis.data(), axes.row(count++), axis.size());
}

// Counts through the combinations of the missing levels. False after the last.
bool NextLevels(const CompletedRow& row, Vector& values) {
  for (const size_t k : row.missing()) {
    const size_t levels = row.chain().covariates[k].labels.size();
    if (levels == 0) continue;
    if (++values[k] < static_cast<double>(levels)) return true;
    values[k] = 0;
  }
  return false;
}

// Minus the outcome's Hessian in the channels that the covariates move. Where the log-likelihood is
// not concave, as can happen with late entry or a cure, only the channels that bend down count.
Matrix OutcomeCurvature(const CompletedRow& row) {
  const size_t size = row.chain().moved_channels();
  Matrix curvature(size, size);
  for (size_t p = 0; p < row.outcome_pieces(); ++p) {
    for (size_t c = 0; c < size; ++c) {
      for (size_t d = 0; d < size; ++d)
        curvature(c, d) -= row.pieces()[p].hessian[PieceBatch::Pairing(c, d)];
    }
  }
  if (size > 1 && Cholesky::Of(curvature)) return curvature;
  for (size_t c = 0; c < size; ++c) {
    for (size_t d = 0; d < size; ++d) {
      if (c != d || !(curvature(c, d) > 0)) curvature(c, d) = 0;
    }
  }
  return curvature;
}

}  // namespace

const Rule& RowQuadrature::RuleFor(size_t bent, size_t dimension) {
  Rule& rule = rules_[{bent, dimension}];
  if (rule.size() > 0) return rule;
  if (bent > kPoints.size()) return rule = QuasiRandomNormal(256 << 2 * fineness_, dimension, 1);
  if (bent == 0) return rule = QuinticRule(dimension);
  rule = ProductRule(GaussHermite(kPoints[bent - 1][fineness_]), bent);
  if (bent < dimension) rule = Crossed(rule, QuinticRule(dimension - bent));
  return rule;
}

Matrix RowQuadrature::Precision(const CompletedRow& row) const {
  const std::vector<Piece>& pieces = row.pieces();
  const Matrix outcome = OutcomeCurvature(row);
  Matrix precision(numbers_.size(), numbers_.size());
  for (size_t a = 0; a < numbers_.size(); ++a) {
    for (size_t b = 0; b <= a; ++b) {
      double& entry = precision(a, b);
      for (size_t c = 0; c < outcome.rows(); ++c)
        entry += reach_[a][0][c] * Dot(outcome.row(c), reach_[b][0].data(), outcome.rows());
      for (size_t p = row.outcome_pieces(); p < pieces.size(); ++p) {
        for (size_t c = 0; c < reach_[a][p].size(); ++c) {
          for (size_t d = 0; d < reach_[b][p].size(); ++d)
            entry -=
                pieces[p].hessian[PieceBatch::Pairing(c, d)] * reach_[a][p][c] * reach_[b][p][d];
        }
      }
    }
  }
  return precision;
}

std::optional<Cholesky> RowQuadrature::FindMode(CompletedRow& row, Vector& values) {
  const auto multiplies = [&](size_t k) { return row.chain().covariates[k].multiplies_another; };
  const bool reach_varies = std::any_of(numbers_.begin(), numbers_.end(), multiplies);
  double height = -kInfinity;
  for (int iteration = 0;; ++iteration) {
    if (iteration == 0 || reach_varies) {
      reach_.clear();
      for (const size_t k : numbers_) reach_.push_back(row.Reach(values, k));
      height = row.Evaluate(values.data());
      if (!std::isfinite(height)) return {};
    }
    std::optional<Cholesky> factor = Cholesky::Of(Precision(row));
    if (!factor) return {};
    Vector slopes;
    for (const CompletedRow::Direction& direction : reach_) slopes.push_back(row.Slope(direction));
    const Vector step = factor->Solve(slopes);
    if (Dot(step, slopes) < 1e-10 || iteration == 100) return factor;
    const Vector from = values;
    const double before = height;
    for (int halving = 0; !(height > before); ++halving) {
      values = from;
      if (halving == 30) return factor;
      for (size_t a = 0; a < step.size(); ++a) values[numbers_[a]] += std::ldexp(step[a], -halving);
      height = row.Evaluate(values.data());
    }
  }
}

Matrix RowQuadrature::Axes(const CompletedRow& row, const Matrix& root, size_t& bent) const {
  const size_t size = numbers_.size();
  Matrix axes(size, size);
  bent = 0;
  const auto add_bent = [&](const auto& slope_in) {
    Vector whitened(size);
    for (size_t a = 0; a < size; ++a) {
      for (size_t b = 0; b <= a; ++b) whitened[a] += root(a, b) * slope_in(b);
    }
    AddAxis(std::move(whitened), axes, bent);
  };
  for (size_t p = 0; p < row.pieces().size(); ++p) {
    for (size_t c = 0; c < reach_[0][p].size() && !row.IsNormal(p); ++c)
      add_bent([&](size_t b) { return reach_[b][p][c]; });
  }
  for (size_t a = 0; a < size; ++a) {
    if (row.chain().covariates[numbers_[a]].multiplies_another)
      add_bent([&](size_t b) { return b == a ? 1.0 : 0.0; });
  }
  for (size_t a = 0, count = bent; a < size; ++a) {
    Vector unit(size);
    unit[a] = 1;
    AddAxis(std::move(unit), axes, count);
  }
  return axes;
}

// The points are mode + root' axes' x, for the x of a standard normal rule.
void RowQuadrature::AddPoints(CompletedRow& row, Vector values, Completions& out) {
  const std::optional<Cholesky> precision = FindMode(row, values);
  if (!precision) return;
  const size_t size = numbers_.size();
  const Matrix root = precision->InverseLower();
  size_t bent = 0;
  const Matrix axes = Axes(row, root, bent);
  Matrix strides(size, size);
  double log_volume = 0;
  for (size_t a = 0; a < size; ++a) {
    log_volume += std::log(root(a, a) * std::sqrt(2 * std::numbers::pi));
    for (size_t b = 0; b < size; ++b) AddScaled(axes(a, b), root.row(b), strides.row(a), size);
  }
  const Rule& rule = RuleFor(bent, size);
  Vector point;
  for (size_t k = 0; k < rule.size(); ++k) {
    const double* x = rule.nodes.row(k);
    point = values;
    for (size_t a = 0; a < size; ++a) {
      for (size_t b = 0; b < size; ++b) point[numbers_[b]] += x[a] * strides(a, b);
    }
    out.Add(point,
            rule.log_weights[k] + log_volume + Dot(x, x, size) / 2 + row.Evaluate(point.data()));
  }
}

double RowQuadrature::Complete(CompletedRow& row, Completions& out) {
  out.Clear();
  numbers_.clear();
  for (const size_t k : row.missing()) {
    if (row.chain().covariates[k].is_continuous()) numbers_.push_back(k);
  }
  Vector values = row.known();
  for (bool more = true; more; more = NextLevels(row, values)) {
    if (numbers_.empty()) {
      out.Add(values, row.Evaluate(values.data()));
    } else {
      AddPoints(row, values, out);
    }
    if (out.weights.size() <= kMostCompletions) continue;
    Fail(kTooLarge, "Some row lacks ", row.missing().size(), " covariates, and has more than ",
         kMostCompletions, " ways to be filled in. Write incomplete factors before incomplete ",
         "numbers in the formula, which takes far fewer, or use fewer covariates.");
  }
  return out.weights.empty() ? -kInfinity : Normalise(out.weights);
}

}  // namespace ogive
