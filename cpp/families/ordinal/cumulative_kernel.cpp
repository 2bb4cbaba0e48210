// Optimise for balance.
#include "families/ordinal/ordinal_kernel.h"
#include "likelihood/interval_block.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;

// A row has a lower and an upper cut, its two sides.
class CumulativeKernel final : public OrdinalKernel {
 public:
  CumulativeKernel(const OrdinalLikelihood& likelihood, const Link& link, const Vector& parameters,
                   Derivatives* derivatives)
      : OrdinalKernel(likelihood, parameters, derivatives),
        link_(link),
        bounds_(design.cuts + 2, terms()),
        between_terms_(gradients.size(), 2 * terms()) {
    std::copy(coefficients.values().begin(), coefficients.values().end(), bounds_.row(1));
    bounds_(0, 0) = -kInfinity;
    bounds_(design.cuts + 1, 0) = kInfinity;
  }

 private:
  double EvaluateBlock() override {
    LoadBlock();
    ComputeBounds();
    const double log_lik = rows_.Evaluate(link_, 1, block().rows(), IntervalBlock::Logs::kSumOnly);
    if (out() == nullptr || !std::isfinite(log_lik)) return log_lik;
    ChainSides();
    for (size_t a = 0; a < terms(); ++a) AddTerm(a);
    return log_lik;
  }

  [[gnu::noinline]] void ComputeBounds() {
    const size_t count = terms();
    const double* shifts = eta().data();
    for (size_t i = 0, rows = block().rows(); i < rows; ++i) {
      const double* lower = bounds_.row(categories[i]);
      Pair z = Pair{lower[0], lower[count]} - shifts[i];
      for (size_t a = 1; a < count; ++a) z += regressors(a, i) * Pair{lower[a], lower[count + a]};
      z *= inverse_scale[i];
      rows_.lower[i] = z[0];
      rows_.upper[i] = z[1];
    }
    rows_.weights = weights;
  }

  [[gnu::noinline]] void ChainSides() {
    IntervalBlock::BoundTerms& lower = rows_.lower_terms;
    IntervalBlock::BoundTerms& upper = rows_.upper_terms;
    for (size_t i = 0, rows = block().rows(); has_scale && i < rows; i += 2) {
      const Pair low = simd::Keep(Load(&rows_.lower[i]) != -kInfinity, Load(&rows_.lower[i]));
      const Pair high = simd::Keep(Load(&rows_.upper[i]) != kInfinity, Load(&rows_.upper[i]));
      const Pair between = Load(&rows_.between_bounds[i]) * (high - low);
      simd::Store(&rows_.lower[i], low);
      simd::Store(&rows_.upper[i], high);
      simd::Store(&q_[0][i], Load(&lower.gradient[i]) - Load(&lower.with_eta[i]) * low - between);
      simd::Store(&q_[1][i], Load(&upper.gradient[i]) - Load(&upper.with_eta[i]) * high + between);
    }
    Chain(rows_.lower.data(), lower.gradient.data(), lower.with_eta.data(), q_[0].data());
    Chain(rows_.upper.data(), upper.gradient.data(), upper.with_eta.data(), q_[1].data());
  }

  [[gnu::noinline]] void AddTerm(size_t a) {
    const size_t count = terms();
    const double* x = regressors.row(a);
    for (size_t i = 0, rows = block().rows(); i < rows; ++i) {
      const size_t category = categories[i];
      const size_t lower = (category == 0 ? design.cuts + 1 : category - 1) * count + a;
      const size_t upper = category * count + a;
      places_[i] = {lower, upper};
      gradients[lower] += x[i] * rows_.lower_terms.gradient[i];
      gradients[upper] += x[i] * rows_.upper_terms.gradient[i];
      const double factor = x[i] * inverse_scale[i] * inverse_scale[i];
      const double of_lower = factor * rows_.lower_terms.information[i];
      const Pair of_upper =
          factor * Pair{rows_.upper_terms.information[i], rows_.between_bounds[i]};
      for (size_t b = 0; b < count; ++b) {
        between_terms_(lower, 2 * b) += of_lower * regressors(b, i);
        simd::AddTo(&between_terms_(upper, 2 * b), of_upper * regressors(b, i));
      }
    }
    Scatter(block(), x, rows_.lower_terms.with_eta, rows_.upper_terms.with_eta, with_slopes);
    if (has_scale) Scatter(block(1), x, q_[0], q_[1], with_scale);
  }

  void Scatter(const DesignBlock& columns, const double* x, const BlockArray& lower,
               const BlockArray& upper, Matrix& sums) {
    for (size_t i = 0, rows = columns.rows(); i < rows; i += 2) {
      simd::Store(&weighted_[0][i], Load(x + i) * Load(&lower[i]));
      simd::Store(&weighted_[1][i], Load(x + i) * Load(&upper[i]));
    }
    columns.AddToTwoRows(places_, weighted_[0], weighted_[1], sums);
  }

  void WriteSums() override {
    OrdinalKernel::WriteSums();
    for (size_t k = 0; k < design.cuts * terms(); ++k) {
      const size_t cut = k / terms();
      const size_t own = Parameter(cut, k % terms());
      for (size_t b = 0; b < terms(); ++b) {
        if (b <= k % terms()) AddInformation(own, Parameter(cut, b), between_terms_(k, 2 * b));
        if (cut > 0) AddInformation(own, Parameter(cut - 1, b), between_terms_(k, 2 * b + 1));
      }
    }
  }

  const Link& link_;
  // The coefficients of each category's lower cut, and of the last one's upper.
  Matrix bounds_;
  // For each term of each cut, its information with each term of that cut and of the one before.
  Matrix between_terms_;
  IntervalBlock rows_;
  std::array<BlockArray, 2> q_{};
  std::array<BlockArray, 2> weighted_{};
  DesignBlock::RowPairs places_{};
};

}  // namespace

double RunCumulativeKernel(const OrdinalLikelihood& likelihood, const Link& link,
                           const Vector& parameters, Derivatives* derivatives) {
  return CumulativeKernel(likelihood, link, parameters, derivatives).Run();
}

}  // namespace ogive
