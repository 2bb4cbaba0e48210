#pragma once

#include <span>

#include "numeric/matrix.h"

namespace ogive {

struct PieceId {
  size_t row;
  size_t index;
  size_t channels;
};

// Many pieces at once, for integrals that visit the same pieces at many points. Each matrix has a
// row for each channel, or pair of channels, and a column for each entry of the batch. Entry e is
// piece e modulo `pieces.size()`. Channels that a piece lacks have zero derivatives.
struct PieceBatch {
  // Makes room; earlier contents are lost. Rows are longer than `entries` by at least one, so that
  // a loop over pairs may run past an odd end.
  void Reserve(size_t channel_count, size_t entry_count) {
    size = entry_count;
    if (channel_count == inputs.rows() && entry_count < value.size()) return;
    const size_t room = entry_count + 2;
    inputs = gradient = Matrix(channel_count, room);
    hessian = Matrix(channel_count * (channel_count + 1) / 2, room);
    value.assign(room, 0);
  }

  // The row of `hessian` for two channels.
  static size_t Pairing(size_t c, size_t d) {
    return c >= d ? c * (c + 1) / 2 + d : d * (d + 1) / 2 + c;
  }

  std::span<const PieceId> pieces;
  size_t size = 0;
  // If not, a model may leave the gradient and Hessian as they are.
  bool wants_derivatives = true;
  Matrix inputs;
  Vector value;
  Matrix gradient;
  Matrix hessian;
};

}  // namespace ogive
