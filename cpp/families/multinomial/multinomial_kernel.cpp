// Optimise for speed.
#include "families/multinomial/multinomial_kernel.h"

#include <algorithm>
#include <cmath>

#include "likelihood/piece_batch.h"
#include "numeric/column_block.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;
using simd::Store;

// The information between categories r and s is X' diag(w p[r] ([r = s] - p[s])) X. Each such block
// is symmetric itself, so only a quarter of the whole matrix is summed over rows.
class Kernel {
 public:
  Kernel(const MultinomialLikelihood& likelihood, const Vector& parameters,
         Derivatives* derivatives)
      : likelihood_(likelihood),
        parameters_(parameters),
        out_(derivatives),
        block_(likelihood.design().columns.size()),
        shares_(likelihood.response().categories()) {
    if (out_ == nullptr) return;
    out_->Clear();
    const size_t count = likelihood.location_channels();
    products_.assign(count * (count + 1) / 2, Matrix(block_.columns(), block_.columns()));
  }

  double Run() {
    double log_lik = 0;
    for (begin_ = 0; begin_ < likelihood_.rows(); begin_ += kBlockRows) {
      ComputePredictors();
      log_lik += ComputeProbabilities();
      if (!std::isfinite(log_lik)) return -kInfinity;
      if (out_ == nullptr) continue;
      AddGradient();
      AddProducts();
    }
    if (out_ != nullptr) WriteInformation();
    return log_lik;
  }

 private:
  // The stages are not inlined, because WebAssembly engines optimise a function only between calls.
  [[gnu::noinline]] void ComputePredictors() {
    const DesignMatrix& design = likelihood_.design();
    block_.View(design.columns, begin_, design.rows);
    const size_t rows = block_.rows();
    const size_t width = block_.columns();
    for (size_t r = 0; r < shares_.size(); ++r) {
      shares_[r].fill(0);
      if (r == 0) continue;
      if (!design.offset.empty()) std::copy_n(&design.offset[begin_], rows, shares_[r].begin());
      block_.AddProduct(parameters_.data() + (r - 1) * width, width, shares_[r].data());
    }
    const int32_t* codes = &likelihood_.response().factor.codes[begin_];
    for (size_t i = 0; i < rows; ++i) observed_[i] = shares_[codes[i]][i];
    std::copy_n(&likelihood_.weights()[begin_], rows, weights_.begin());
    if (rows < block_.padded_rows()) weights_[rows] = observed_[rows] = 0;
  }

  // Turns the linear predictors into probabilities, and returns the block's log-likelihood.
  [[gnu::noinline]] double ComputeProbabilities() {
    Pair sum{};
    for (size_t i = 0, rows = block_.padded_rows(); i < rows; i += 2) {
      Pair largest{};
      for (const BlockArray& eta : shares_) largest = simd::Max(Load(&eta[i]), largest);
      Pair total{};
      for (BlockArray& share : shares_) {
        const Pair odds = simd::Exp(Load(&share[i]) - largest);
        Store(&share[i], odds);
        total += odds;
      }
      const Pair reciprocal = 1.0 / total;
      for (BlockArray& share : shares_) Store(&share[i], Load(&share[i]) * reciprocal);
      sum += Load(&weights_[i]) * (Load(&observed_[i]) - largest - simd::Log(total));
    }
    return simd::Total(sum);
  }

  [[gnu::noinline]] void AddGradient() {
    const int32_t* codes = &likelihood_.response().factor.codes[begin_];
    BlockArray residuals;
    for (size_t r = 1; r < shares_.size(); ++r) {
      const auto code = static_cast<int32_t>(r);
      for (size_t i = 0, rows = block_.rows(); i < rows; ++i) {
        residuals[i] = weights_[i] * (static_cast<int>(codes[i] == code) - shares_[r][i]);
      }
      block_.AddTransposedProduct(residuals.data(),
                                  out_->gradient.data() + (r - 1) * block_.columns());
    }
  }

  [[gnu::noinline]] void AddProducts() {
    BlockArray row_weights;
    Matrix* product = products_.data();
    for (size_t r = 1; r < shares_.size(); ++r) {
      for (size_t s = 1; s <= r; ++s) {
        const Pair same = simd::Splat(r == s ? 1 : 0);
        for (size_t i = 0, rows = block_.padded_rows(); i < rows; i += 2) {
          Store(&row_weights[i],
                Load(&weights_[i]) * Load(&shares_[r][i]) * (same - Load(&shares_[s][i])));
        }
        block_.AddCrossProduct(row_weights.data(), *product++);
      }
    }
  }

  void WriteInformation() {
    const size_t width = block_.columns();
    const Matrix* product = products_.data();
    for (size_t r = 0; r + 1 < shares_.size(); ++r) {
      for (size_t s = 0; s <= r; ++s, ++product) {
        for (size_t j = 0; j < width; ++j) {
          for (size_t k = 0; k < (r == s ? j + 1 : width); ++k) {
            out_->information.corner(r * width + j, s * width + k) =
                (*product)(std::max(j, k), std::min(j, k));
          }
        }
      }
    }
  }

  const MultinomialLikelihood& likelihood_;
  const Vector& parameters_;
  Derivatives* out_;
  // One for each pair of categories after the first, as a lower triangle by rows.
  std::vector<Matrix> products_;

  size_t begin_ = 0;
  ColumnBlock block_;
  BlockArray weights_;
  // The linear predictor of each row's own category.
  BlockArray observed_;
  // For each category, its linear predictors and later its probabilities.
  std::vector<BlockArray> shares_;
};

}  // namespace

double RunMultinomialKernel(const MultinomialLikelihood& likelihood, const Vector& parameters,
                            Derivatives* derivatives) {
  return Kernel(likelihood, parameters, derivatives).Run();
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
