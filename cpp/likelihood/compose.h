#pragma once

#include <array>
#include <cmath>
#include <utility>

#include "likelihood/row_likelihood.h"

namespace ogive {

// A piece of `rows` at inputs that are themselves functions of N others. `piece` is work space, and
// says which row and index.
template <size_t N, size_t kChannels>
Jet<N> Compose(const RowLikelihood& rows, Piece& piece, std::array<Jet<N>, kChannels> inputs) {
  piece.inputs.resize(kChannels);
  for (size_t c = 0; c < kChannels; ++c) piece.inputs[c] = std::exchange(inputs[c].value, 0);
  Jet<N> result = rows.Differentiate(piece);
  if (!std::isfinite(result.value)) return result;
  const double* curvature = piece.hessian.data();
  for (size_t c = 0; c < kChannels; ++c) {
    Jet<N> slope = piece.gradient[c];
    for (size_t d = 0; d <= c; ++d) slope = slope + (d == c ? 0.5 : 1.0) * *curvature++ * inputs[d];
    result = result + slope * inputs[c];
  }
  return result;
}

}  // namespace ogive
