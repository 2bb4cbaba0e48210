// Optimise for balance.
#include "numeric/chebyshev_grid.h"

namespace ogive {

ChebyshevGrid::ChebyshevGrid(const Vector& low, const Vector& high, size_t nodes,
                             const std::function<Vector(const Vector&)>& functions)
    : shares_(2, Vector{1}) {
  for (size_t side = 0; side < low.size(); ++side) {
    sides_.emplace_back(low[side], high[side], nodes - 1);
    shares_[side].resize(nodes);
  }
  Vector place(low.size());
  for (size_t cell = 0; cell < shares_[0].size() * shares_[1].size(); ++cell) {
    for (size_t side = 0; side < place.size(); ++side)
      place[side] = sides_[side][side == 0 ? cell % nodes : cell / nodes];
    const Vector found = functions(place);
    values_.resize(found.size());
    for (size_t f = 0; f < found.size(); ++f) values_[f].push_back(found[f]);
  }
}

void ChebyshevGrid::Evaluate(const Vector& place, Vector& values) const {
  for (size_t side = 0; side < place.size(); ++side)
    sides_[side].Blend(place[side], shares_[side].data());
  const size_t width = shares_[0].size();
  for (size_t f = 0; f < values_.size(); ++f) {
    values[f] = 0;
    for (size_t k = 0; k < shares_[1].size(); ++k)
      values[f] += shares_[1][k] * Dot(shares_[0].data(), &values_[f][k * width], width);
  }
}

}  // namespace ogive
