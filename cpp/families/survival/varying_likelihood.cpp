// Optimise for balance.
#include "families/survival/varying_likelihood.h"

#include "likelihood/compose.h"

namespace ogive {

BorderedMatrix VaryingLikelihood::Shape() const {
  BorderedMatrix shape = parallel_.Shape();
  return {std::move(shape.band), shape.corner.rows() + slopes_.parameters()};
}

Vector VaryingLikelihood::Start() const {
  Vector start = parallel_.Start();
  start.resize(start.size() + slopes_.parameters());
  return start;
}

void VaryingLikelihood::Describe(Piece& piece) const {
  inner_.row = piece.row;
  inner_.index = piece.index;
  parallel_.Describe(inner_);
  piece.Reset(5);
  for (const size_t c : {0, 1, 2}) std::swap(piece.channels[c], inner_.channels[c]);
  for (const size_t c : {1, 2}) {
    const auto [time, derivative] = parallel_.Read(piece.row, piece.index, c);
    slopes_.Append(piece.row, time, derivative, piece.channels[c + 2].weights);
  }
}

double VaryingLikelihood::Differentiate(Piece& piece) const {
  const auto scaled = [](const Jet<5>& height, const Jet<5>& v) {
    return std::isinf(height.value) ? Jet<5>(height.value) : height * Exp(v);
  };
  const Jet<5> height = piece.Input<5>(1);
  const Jet<5> v = piece.Input<5>(3);
  Jet<5> second = piece.Input<5>(2);
  if (!parallel_.IsDensity(piece.row, piece.index)) {
    second = scaled(second, piece.Input<5>(4));
  } else {
    second = scaled(std::isinf(height.value) ? second : second + height * piece.Input<5>(4), v);
  }
  inner_.row = piece.row;
  inner_.index = piece.index;
  return piece.SetResult(
      Compose(parallel_, inner_, std::array{piece.Input<5>(0), scaled(height, v), second}));
}

}  // namespace ogive
