#include "algorithms/poisson_form.h"

#include <algorithm>
#include <cmath>

#include "likelihood/piece_batch.h"

namespace ogive {

double PoissonForm::Differentiate(Piece& piece) const {
  const double log_probability = multinomial_.Differentiate(piece);
  const Vector& etas = piece.inputs;
  const double largest = std::max(0.0, *std::max_element(etas.begin(), etas.end()));
  std::fill(piece.hessian.begin(), piece.hessian.end(), 0.0);
  double total = std::exp(-largest);
  for (size_t r = 0; r < etas.size(); ++r)
    total += piece.hessian[PieceBatch::Pairing(r, r)] = std::exp(etas[r] - largest);
  for (size_t r = 0; r < etas.size(); ++r) piece.hessian[PieceBatch::Pairing(r, r)] /= -total;
  return log_probability;
}

}  // namespace ogive
