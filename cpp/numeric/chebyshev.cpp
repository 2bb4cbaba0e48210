// Optimise for balance.
#include "numeric/chebyshev.h"

#include <cmath>
#include <numbers>

namespace ogive {

ChebyshevGrid::ChebyshevGrid(Vector low, Vector high, size_t nodes,
                             const std::function<Vector(const Vector&)>& functions)
    : low_(std::move(low)), high_(std::move(high)), shares_(2, Vector{1}) {
  const auto last = static_cast<double>(nodes - 1);
  for (size_t k = 0; k < nodes; ++k)
    nodes_.push_back((1 - std::cos(std::numbers::pi * static_cast<double>(k) / last)) / 2);
  for (size_t side = 0; side < low_.size(); ++side) shares_[side].resize(nodes);
  Vector place(low_.size());
  for (size_t cell = 0; cell < shares_[0].size() * shares_[1].size(); ++cell) {
    for (size_t side = 0; side < place.size(); ++side) {
      const double node = nodes_[side == 0 ? cell % nodes : cell / nodes];
      place[side] = low_[side] + node * (high_[side] - low_[side]);
    }
    const Vector found = functions(place);
    values_.resize(found.size());
    for (size_t f = 0; f < found.size(); ++f) values_[f].push_back(found[f]);
  }
}

void ChebyshevGrid::Weigh(size_t side, const Vector& place) const {
  const double x = (place[side] - low_[side]) / (high_[side] - low_[side]);
  Vector& shares = shares_[side];
  double total = 0;
  for (size_t k = 0; k < shares.size(); ++k) {
    const double gap = x == nodes_[k] ? 1e-100 : x - nodes_[k];
    const double weight = k == 0 || k + 1 == shares.size() ? 0.5 : 1;
    total += shares[k] = (k % 2 == 0 ? weight : -weight) / gap;
  }
  for (double& share : shares) share /= total;
}

void ChebyshevGrid::Evaluate(const Vector& place, Vector& values) const {
  for (size_t side = 0; side < place.size(); ++side) Weigh(side, place);
  const size_t width = shares_[0].size();
  for (size_t f = 0; f < values_.size(); ++f) {
    values[f] = 0;
    for (size_t k = 0; k < shares_[1].size(); ++k)
      values[f] += shares_[1][k] * Dot(shares_[0].data(), &values_[f][k * width], width);
  }
}

}  // namespace ogive
