// Optimise for speed.
#include <cmath>

#include "families/survival/smooth_likelihood.h"
#include "likelihood/piece_batch.h"

namespace ogive {

// With a parametric baseline, an exact or right-censored time needs the link at one point. Written
// out, that is several times as fast as the jets, which serve the rest.
void SmoothLikelihood::DifferentiateBatch(PieceBatch& batch) const {
  const size_t count = batch.pieces.size();
  if (baseline_.is_exponential() || !response_.upper.empty() || batch.inputs.rows() != 3)
    return RowLikelihood::DifferentiateBatch(batch);
  for (size_t i = 0; i < count; ++i) {
    const PieceId& id = batch.pieces[i];
    const bool density = IsDensity(id.row, id.index);
    const double sign = id.index == 0 ? 1 : -1;
    // Copies of a piece differ in their linear predictors, and seldom in their rate.
    double rate = 1;
    double log_rate = 0;
    for (size_t e = i; e < batch.size; e += count) {
      const double z = batch.inputs(0, e) + batch.inputs(1, e);
      Taylor term;
      if (density) {
        if (batch.inputs(2, e) != rate) log_rate = std::log(rate = batch.inputs(2, e));
        term = link_.LogPdf(z);
        term.value += log_rate;
      } else if (z != -kInfinity) {
        term = link_.LogSf(z);
      }
      const bool possible = std::isfinite(term.value);
      if (!possible) term = {-kInfinity};
      const double in_rate = density && possible ? 1 / rate : 0;
      batch.value[e] = sign * term.value;
      batch.gradient(0, e) = batch.gradient(1, e) = sign * term.slope;
      batch.gradient(2, e) = in_rate;
      batch.hessian(0, e) = batch.hessian(1, e) = batch.hessian(2, e) = sign * term.curvature;
      batch.hessian(3, e) = batch.hessian(4, e) = 0;
      batch.hessian(5, e) = -in_rate * in_rate;
    }
  }
}

}  // namespace ogive
