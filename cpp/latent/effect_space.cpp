// Optimise for speed.
#include "latent/effect_space.h"

#include <algorithm>
#include <numeric>

namespace ogive {
namespace {

double RowSum(const Matrix& matrix, size_t row) {
  return std::accumulate(matrix.row(row), matrix.row(row) + matrix.columns(), 0.0);
}

std::vector<size_t> FactorStarts(const RandomStructure& structure) {
  std::vector<size_t> starts{0};
  for (const GroupingFactor& factor : structure.factors) {
    starts.push_back(starts.back() + factor.groups.size() * factor.effects.size);
  }
  return starts;
}

std::vector<int> Places(const Cluster& cluster, const RandomStructure& structure,
                        const std::vector<size_t>& starts) {
  std::vector<int> places;
  for (size_t f = 0; f < structure.factors.size(); ++f) {
    const GroupingFactor& factor = structure.factors[f];
    for (size_t j = 0; j < factor.effects.size; ++j) {
      for (const PieceId& piece : cluster.pieces()) {
        places.push_back(
            static_cast<int>(starts[f] + factor.groups.codes[piece.row] * factor.effects.size + j));
      }
    }
  }
  return places;
}

std::vector<std::pair<int, int>> PairPlaces(const std::vector<int>& places, size_t effects,
                                            size_t pieces) {
  std::vector<std::pair<int, int>> pairs;
  for (size_t j = 0; j < effects; ++j) {
    for (size_t k = 0; k <= j; ++k) {
      for (size_t i = 0; i < pieces; ++i)
        pairs.emplace_back(places[j * pieces + i], places[k * pieces + i]);
    }
  }
  return pairs;
}

}  // namespace

void SharedEffects::Spread(const Vector& effects, Matrix& out) const {
  out.Reset(given_.size() + free_, pieces_);
  for (size_t j = 0; j < out.rows(); ++j) {
    std::fill_n(out.row(j), pieces_, j < given_.size() ? given_[j] : effects[j - given_.size()]);
  }
}

Vector SharedEffects::Collect(const Matrix& slopes) const {
  Vector sums(free_);
  for (size_t j = 0; j < free_; ++j) sums[j] = RowSum(slopes, given_.size() + j);
  return sums;
}

bool SharedEffects::Factor(double diagonal, const Matrix& pairs) {
  Matrix precision(free_, free_);
  for (size_t j = 0; j < free_; ++j) {
    for (size_t k = 0; k <= j; ++k) {
      precision(j, k) = RowSum(pairs, PieceBatch::Pairing(given_.size() + j, given_.size() + k));
    }
    precision(j, j) += diagonal;
  }
  factor_ = Cholesky::Of(std::move(precision));
  return factor_.has_value();
}

CrossedEffects::CrossedEffects(const Cluster& cluster, const RandomStructure& structure)
    : pieces_(cluster.size()),
      own_effects_(structure.effects()),
      factor_starts_(FactorStarts(structure)),
      places_(Places(cluster, structure, factor_starts_)),
      factor_(size(), PairPlaces(places_, own_effects_, pieces_)) {}

void CrossedEffects::Spread(const Vector& effects, Matrix& out) const {
  out.Reset(own_effects_, pieces_);
  for (size_t k = 0; k < places_.size(); ++k) out.values()[k] = effects[places_[k]];
}

Vector CrossedEffects::Collect(const Matrix& slopes) const {
  Vector sums(size());
  for (size_t k = 0; k < places_.size(); ++k) sums[places_[k]] += slopes.values()[k];
  return sums;
}

Matrix CrossedEffects::SpreadInverse() const {
  return {PieceBatch::Pairing(own_effects_, 0), pieces_, factor_.SelectedInverse()};
}

}  // namespace ogive
