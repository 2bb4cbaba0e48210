// Optimise for balance.
#include "families/multinomial/multinomial_likelihood.h"

#include <algorithm>
#include <cmath>

#include "families/multinomial/multinomial_kernel.h"

namespace ogive {
namespace {

// The log of the sum of e^eta over a range, where the first category's eta is zero. Writes each
// later category's share of that sum.
double LogTotal(const Vector& etas, CategoryRange range, double* shares) {
  const size_t first = std::max<size_t>(range.lowest, 1) - 1;
  double largest = range.lowest == 0 ? 0 : -kInfinity;
  for (size_t r = first; r < range.highest; ++r) largest = std::max(largest, etas[r]);
  double total = range.lowest == 0 ? std::exp(-largest) : 0;
  for (size_t r = first; r < range.highest; ++r) total += shares[r] = std::exp(etas[r] - largest);
  for (size_t r = first; r < range.highest; ++r) shares[r] /= total;
  return largest + std::log(total);
}

}  // namespace

BorderedMatrix MultinomialLikelihood::Shape() const {
  return {EnvelopeMatrix(), location_channels() * design_.encoding.size()};
}

Vector MultinomialLikelihood::Start() const {
  const size_t width = design_.encoding.size();
  Vector start(location_channels() * width);
  if (width == 0 || !design_.encoding.columns[0].is_intercept()) return start;
  const Vector& offset = design().offset;
  const double mean_offset = offset.empty() ? 0 : Dot(offset, weights()) / total_weight();
  const Vector& counts = response().counts;
  for (size_t r = 0; r < location_channels(); ++r) {
    start[r * width] = std::log(counts[r + 1] / counts[0]) - mean_offset;
  }
  return start;
}

double MultinomialLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (response().is_partly_classified()) return RowLikelihood::Evaluate(parameters, derivatives);
  return RunMultinomialKernel(*this, parameters, derivatives);
}

void MultinomialLikelihood::DifferentiateBatch(PieceBatch& batch) const {
  if (response().is_partly_classified()) {
    RowLikelihood::DifferentiateBatch(batch);
  } else {
    RunMultinomialBatch(response().factor.codes, batch);
  }
}

void MultinomialLikelihood::Describe(Piece& piece) const {
  piece.Reset(location_channels());
  for (size_t r = 0; r < piece.channels.size(); ++r) {
    piece.channels[r].constant = design().OffsetAt(piece.row);
    design().AppendRow(piece.row, r * design_.encoding.size(), piece.channels[r].weights);
  }
}

// With p the probabilities and q those given the range, the gradient is q - p and the Hessian is
// (diag(q) - q q') - (diag(p) - p p').
double MultinomialLikelihood::DifferentiateRange(Piece& piece, CategoryRange range,
                                                 bool curvature) const {
  const size_t count = location_channels();
  // The gradient's storage holds q and then p until the end, so that nothing is allocated.
  piece.gradient.assign(2 * count, 0);
  double* q = piece.gradient.data();
  double* p = q + count;
  double log_probability = -LogTotal(piece.inputs, {0, count}, p);
  if (!range.is_exact()) {
    log_probability += LogTotal(piece.inputs, range, q);
  } else if (range.lowest > 0) {
    log_probability += piece.inputs[range.lowest - 1];
    q[range.lowest - 1] = 1;
  }
  if (curvature) {
    piece.hessian.resize(count * (count + 1) / 2);
    double* entry = piece.hessian.data();
    for (size_t r = 0; r < count; ++r) {
      for (size_t s = 0; s < r; ++s) *entry++ = p[r] * p[s] - q[r] * q[s];
      *entry++ = q[r] * (1 - q[r]) - p[r] * (1 - p[r]);
    }
  }
  for (size_t r = 0; r < count; ++r) q[r] -= p[r];
  piece.gradient.resize(count);
  return log_probability;
}

}  // namespace ogive
