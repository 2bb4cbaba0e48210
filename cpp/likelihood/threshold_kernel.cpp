// Optimise for speed.
#include "likelihood/threshold_kernel.h"

#include <algorithm>

#include "likelihood/interval_block.h"

namespace ogive {
namespace {

using simd::Pair;

class Kernel {
 public:
  Kernel(const ThresholdLikelihood& likelihood, const Vector& parameters, Derivatives* derivatives)
      : likelihood_(likelihood),
        brackets_(likelihood.brackets()),
        slopes_(parameters.data() + brackets_.thresholds),
        out_(derivatives),
        thresholds_(parameters.data(), slopes_),
        block_(likelihood.design().columns.size()),
        spare_border_(block_.columns()) {
    thresholds_.insert(thresholds_.end(), {-kInfinity, kInfinity});
    if (out_ == nullptr) return;
    out_->Clear();
    sums_.resize(thresholds_.size());
  }

  double Run() {
    double log_lik = 0;
    for (begin_ = 0; begin_ < likelihood_.rows(); begin_ += kBlockRows) {
      ComputeBounds();
      log_lik += rows_.Evaluate(likelihood_.link(), likelihood_.sign(), block_.rows(),
                                IntervalBlock::Logs::kSumOnly);
      if (!std::isfinite(log_lik)) return -kInfinity;
      if (out_ == nullptr) continue;
      AddToThresholds();
      AddToBorder();
      block_.AddTransposedProduct(rows_.eta_gradient.data(),
                                  out_->gradient.data() + brackets_.thresholds);
      block_.AddCrossProduct(rows_.eta_information.data(), out_->information.corner);
    }
    if (out_ != nullptr) WriteThresholdSums();
    return log_lik;
  }

 private:
  // Kept together, so that a row touches one cache line for each of its bounds.
  struct ThresholdSums {
    double gradient;
    double diagonal;
    double with_previous;
  };

  // The stages are not inlined, because WebAssembly engines optimise a function only between calls.
  [[gnu::noinline]] void ComputeBounds() {
    const DesignMatrix& design = likelihood_.design();
    block_.View(design.columns, begin_, design.rows);
    const size_t rows = block_.rows();
    BlockArray eta{};
    if (!design.offset.empty()) std::copy_n(&design.offset[begin_], rows, eta.begin());
    block_.AddProduct(slopes_, block_.columns(), eta.data());
    const double sign = likelihood_.sign();
    const double* thresholds = thresholds_.data();
    const double* weights = &likelihood_.weights()[begin_];
    const int32_t* lower = &brackets_.lower[begin_];
    const int32_t* upper = &brackets_.upper[begin_];
    for (size_t i = 0; i < rows; ++i) {
      rows_.lower[i] = thresholds[lower[i]] + sign * eta[i];
      rows_.upper[i] = thresholds[upper[i]] + sign * eta[i];
      rows_.weights[i] = weights[i];
    }
  }

  // Open bounds have sums of their own, which collect zeros.
  [[gnu::noinline]] void AddToThresholds() {
    const int32_t* lowers = &brackets_.lower[begin_];
    const int32_t* uppers = &brackets_.upper[begin_];
    const int32_t open = brackets_.open_below();
    ThresholdSums* sums = sums_.data();
    for (size_t i = 0, rows = block_.rows(); i < rows; ++i) {
      const int32_t lower = lowers[i];
      const int32_t upper = uppers[i];
      sums[lower].gradient += rows_.lower_terms.gradient[i];
      sums[lower].diagonal += rows_.lower_terms.information[i];
      sums[upper].gradient += rows_.upper_terms.gradient[i];
      sums[upper].diagonal += rows_.upper_terms.information[i];
      // The product makes one test, which is rarely true, out of two that are unpredictable.
      if ((upper - lower) * static_cast<int32_t>(upper < open) > 1) {
        out_->information.band(upper, lower) += rows_.between_bounds[i];
      } else {
        sums[upper].with_previous += rows_.between_bounds[i];
      }
    }
  }

  [[gnu::noinline]] void AddToBorder() {
    const size_t rows = block_.rows();
    const size_t width = block_.columns();
    const auto border_row = [border = out_->information.border.row(0), spare = spare_border_.data(),
                             open = brackets_.thresholds, width](size_t threshold) {
      return threshold < open ? border + threshold * width : spare;
    };
    const int32_t* lowers = &brackets_.lower[begin_];
    const int32_t* uppers = &brackets_.upper[begin_];
    for (size_t i = 0; i < rows; ++i) {
      targets_[i] = {border_row(lowers[i]), border_row(uppers[i])};
    }
    size_t j = 0;
    for (; j + 4 <= width; j += 4) AddBorderColumns<2>(j);
    for (; j + 2 <= width; j += 2) AddBorderColumns<1>(j);
    if (j == width) return;
    const double* x = block_.column(j);
    for (size_t i = 0; i < rows; ++i) {
      targets_[i][0][j] += rows_.lower_terms.with_eta[i] * x[i];
      targets_[i][1][j] += rows_.upper_terms.with_eta[i] * x[i];
    }
  }

  template <size_t kPairs>
  void AddBorderColumns(size_t j) {
    std::array<const double*, 2 * kPairs> x{};
    for (size_t k = 0; k < x.size(); ++k) x[k] = block_.column(j + k);
    for (size_t i = 0, rows = block_.rows(); i < rows; ++i) {
      const auto [lower, upper] = targets_[i];
      const double lower_term = rows_.lower_terms.with_eta[i];
      const double upper_term = rows_.upper_terms.with_eta[i];
#pragma GCC unroll 2
      for (size_t k = 0; k < 2 * kPairs; k += 2) {
        const Pair values{x[k][i], x[k + 1][i]};
        simd::AddTo(lower + j + k, lower_term * values);
        simd::AddTo(upper + j + k, upper_term * values);
      }
    }
  }

  void WriteThresholdSums() {
    EnvelopeMatrix& band = out_->information.band;
    for (size_t k = 0; k < band.size(); ++k) {
      out_->gradient[k] = sums_[k].gradient;
      band(k, k) = sums_[k].diagonal;
      if (band.first(k) < k) band(k, k - 1) = sums_[k].with_previous;
    }
  }

  const ThresholdLikelihood& likelihood_;
  const Brackets& brackets_;
  const double* slopes_;
  Derivatives* out_;
  // Followed by -Inf and +Inf, for the open bounds.
  Vector thresholds_;
  std::vector<ThresholdSums> sums_;

  size_t begin_ = 0;
  ColumnBlock block_;
  Vector spare_border_;
  IntervalBlock rows_;
  // The rows of the border for each row's lower and upper bound.
  std::array<std::array<double*, 2>, kBlockRows> targets_;
};

}  // namespace

double RunThresholdKernel(const ThresholdLikelihood& likelihood, const Vector& parameters,
                          Derivatives* derivatives) {
  return Kernel(likelihood, parameters, derivatives).Run();
}

}  // namespace ogive
