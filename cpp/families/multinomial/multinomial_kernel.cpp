// Optimise for speed.
#include "families/multinomial/multinomial_kernel.h"

#include "likelihood/blocked_kernel.h"
#include "likelihood/piece_batch.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;
using simd::Store;

// Each category after the first has a linear predictor, which is overwritten by its probability.
class MultinomialKernel final : public BlockedKernel {
 public:
  MultinomialKernel(const MultinomialLikelihood& likelihood, const Vector& parameters,
                    Derivatives* derivatives)
      : BlockedKernel(std::vector(likelihood.location_channels(), &likelihood.design()), parameters,
                      0, derivatives),
        likelihood_(likelihood),
        shares_{first_share_.data()} {
    for (size_t r = 0; r < likelihood.location_channels(); ++r) shares_.push_back(eta(r).data());
  }

 private:
  double EvaluateBlock() override {
    const size_t rows = block().rows();
    const int32_t* codes = &likelihood_.response().factor.codes[begin()];
    first_share_.fill(0);
    for (size_t i = 0; i < rows; ++i) observed_[i] = shares_[codes[i]][i];
    Gather(likelihood_.weights(), weights_.data());
    if (rows < block().padded_rows()) weights_[rows] = observed_[rows] = 0;
    return ComputeProbabilities();
  }

  // Turns the linear predictors into probabilities, and returns the block's log-likelihood.
  [[gnu::noinline]] double ComputeProbabilities() {
    Pair sum{};
    for (size_t i = 0, rows = block().padded_rows(); i < rows; i += 2) {
      Pair largest{};
      for (const double* share : shares_) largest = simd::Max(Load(share + i), largest);
      Pair total{};
      for (double* share : shares_) {
        const Pair odds = simd::Exp(Load(share + i) - largest);
        Store(share + i, odds);
        total += odds;
      }
      const Pair reciprocal = 1.0 / total;
      for (double* share : shares_) Store(share + i, Load(share + i) * reciprocal);
      sum += Load(&weights_[i]) * (Load(&observed_[i]) - largest - simd::Log(total));
    }
    return simd::Total(sum);
  }

  const BlockArray& EtaGradient(size_t r) override {
    const int32_t* codes = &likelihood_.response().factor.codes[begin()];
    const auto code = static_cast<int32_t>(r + 1);
    const BlockArray& share = eta(r);
    for (size_t i = 0, rows = block().rows(); i < rows; ++i) {
      terms_[i] = weights_[i] * (static_cast<int>(codes[i] == code) - share[i]);
    }
    return terms_;
  }

  const BlockArray& EtaInformation(size_t r, size_t s) override {
    const Pair same = simd::Splat(r == s ? 1 : 0);
    const BlockArray& own = eta(r);
    const BlockArray& other = eta(s);
    for (size_t i = 0, rows = block().padded_rows(); i < rows; i += 2) {
      Store(&terms_[i], Load(&weights_[i]) * Load(&own[i]) * (same - Load(&other[i])));
    }
    return terms_;
  }

  const MultinomialLikelihood& likelihood_;
  BlockArray weights_;
  // The linear predictor of each row's own category.
  BlockArray observed_;
  BlockArray terms_;
  BlockArray first_share_{};
  // For each category, its linear predictors and later its probabilities.
  std::vector<double*> shares_;
};

}  // namespace

double RunMultinomialKernel(const MultinomialLikelihood& likelihood, const Vector& parameters,
                            Derivatives* derivatives) {
  return MultinomialKernel(likelihood, parameters, derivatives).Run();
}

// The gradient holds minus the probabilities until the last loop adds the observed category.
void RunMultinomialBatch(const Codes& categories, PieceBatch& batch) {
  const size_t count = batch.inputs.rows();
  for (size_t e = 0; e < batch.size; e += 2) {
    Pair largest{};
    for (size_t r = 0; r < count; ++r) largest = simd::Max(Load(batch.inputs.row(r) + e), largest);
    Pair total = simd::Exp(-largest);
    for (size_t r = 0; r < count; ++r) {
      const Pair odds = simd::Exp(Load(batch.inputs.row(r) + e) - largest);
      Store(batch.gradient.row(r) + e, odds);
      total += odds;
    }
    Store(&batch.value[e], -largest - simd::Log(total));
    const Pair factor = -1.0 / total;
    for (size_t r = 0, pairing = 0; r < count; ++r) {
      const Pair slope = factor * Load(batch.gradient.row(r) + e);
      Store(batch.gradient.row(r) + e, slope);
      for (size_t s = 0; s < r; ++s) {
        Store(batch.hessian.row(pairing++) + e, slope * Load(batch.gradient.row(s) + e));
      }
      Store(batch.hessian.row(pairing++) + e, slope * (1.0 + slope));
    }
  }
  for (size_t e = 0; e < batch.size; ++e) {
    const int32_t category = categories[batch.pieces[e % batch.pieces.size()].row];
    if (category == 0) continue;
    batch.value[e] += batch.inputs(category - 1, e);
    batch.gradient(category - 1, e) += 1;
  }
}

}  // namespace ogive
