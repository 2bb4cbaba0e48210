#include "likelihood/threshold_kernel.h"

#include <algorithm>

#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;
using simd::Store;

// A smaller probability has lost digits to underflow, so its row is redone on the log scale.
constexpr double kSmallestProbability = 1e-280;

// Weighted derivatives of each row's log-likelihood in one of its bounds.
struct BoundTerms {
  BlockArray gradient;
  BlockArray information;
  // The information between this bound and eta.
  BlockArray with_eta;
};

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
      likelihood_.link().EvaluateBlock(lower_.data(), block_.padded_rows(), at_lower_);
      likelihood_.link().EvaluateBlock(upper_.data(), block_.padded_rows(), at_upper_);
      const bool underflowed = ComputeTerms();
      log_lik += SumLogs();
      if (underflowed) log_lik += RedoUnderflowedRows();
      if (!std::isfinite(log_lik)) return -kInfinity;
      if (out_ == nullptr) continue;
      AddToThresholds();
      AddToBorder();
      block_.AddTransposedProduct(eta_gradient_.data(),
                                  out_->gradient.data() + brackets_.thresholds);
      block_.AddCrossProduct(eta_information_.data(), out_->information.corner);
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
      lower_[i] = thresholds[lower[i]] + sign * eta[i];
      upper_[i] = thresholds[upper[i]] + sign * eta[i];
      weights_[i] = weights[i];
    }
    if (rows == block_.padded_rows()) return;
    lower_[rows] = -kInfinity;
    upper_[rows] = kInfinity;
    weights_[rows] = 0;
  }

  // With p = F(u) - F(l), a = f(u) / p and b = f(l) / p, the gradient of log p is (-b, a), and
  // minus its Hessian has b² + f'(l) / p and a² - f'(u) / p on the diagonal and -ab off it. Returns
  // whether some probability is too small to trust.
  [[gnu::noinline]] bool ComputeTerms() {
    const double sign = likelihood_.sign();
    const Pair one = simd::Splat(1);
    Pair least = one;
    for (size_t i = 0, rows = block_.padded_rows(); i < rows; i += 2) {
      const simd::Mask has_lower = Load(&lower_[i]) != simd::Splat(-kInfinity);
      const simd::Mask has_upper = Load(&upper_[i]) != simd::Splat(kInfinity);
      const Pair below_upper = simd::Select(has_upper, Load(&at_upper_.cdf[i]), one);
      const Pair above_lower = simd::Select(has_lower, Load(&at_lower_.sf[i]), one);
      // Subtract within whichever tail is smaller.
      const Pair p = simd::Select(below_upper < above_lower,
                                  below_upper - simd::Keep(has_lower, Load(&at_lower_.cdf[i])),
                                  above_lower - simd::Keep(has_upper, Load(&at_upper_.sf[i])));
      Store(&probability_[i], p);
      least = simd::Min(least, simd::Keep(p > Pair{}, p));

      const Pair reciprocal = one / p;
      const Pair a = simd::Keep(has_upper, Load(&at_upper_.pdf[i])) * reciprocal;
      const Pair b = simd::Keep(has_lower, Load(&at_lower_.pdf[i])) * reciprocal;
      const Pair a_slope = simd::Keep(has_upper, Load(&at_upper_.pdf_slope[i])) * reciprocal;
      const Pair b_slope = simd::Keep(has_lower, Load(&at_lower_.pdf_slope[i])) * reciprocal;
      const Pair weight = Load(&weights_[i]);
      const Pair signed_weight = sign * weight;
      // Taking a - b first matters when thresholds are close, and a and b huge.
      const Pair gap = a - b;
      Store(&lower_terms_.gradient[i], -(weight * b));
      Store(&lower_terms_.information[i], weight * (b * b + b_slope));
      Store(&lower_terms_.with_eta[i], signed_weight * (b_slope - b * gap));
      Store(&upper_terms_.gradient[i], weight * a);
      Store(&upper_terms_.information[i], weight * (a * a - a_slope));
      Store(&upper_terms_.with_eta[i], signed_weight * (a * gap - a_slope));
      Store(&between_bounds_[i], -(weight * a * b));
      Store(&eta_gradient_[i], signed_weight * gap);
      Store(&eta_information_[i], weight * (gap * gap - (a_slope - b_slope)));
    }
    return std::min(least[0], least[1]) < kSmallestProbability;
  }

  // Leaves out the rows that underflowed.
  [[gnu::noinline]] double SumLogs() const {
    Pair sum{};
    for (size_t i = 0, rows = block_.padded_rows(); i < rows; i += 2) {
      const Pair p = Load(&probability_[i]);
      sum += simd::Keep(p >= simd::Splat(kSmallestProbability), Load(&weights_[i]) * simd::Log(p));
    }
    return simd::Total(sum);
  }

  double RedoUnderflowedRows() {
    double log_lik = 0;
    const double sign = likelihood_.sign();
    for (size_t i = 0; i < block_.rows(); ++i) {
      if (probability_[i] >= kSmallestProbability) continue;
      const std::array bounds{lower_[i], upper_[i]};
      const Jet<2> row =
          weights_[i] * LogInterval(likelihood_.link(), Jet<2>::Input(bounds.data(), 0),
                                    Jet<2>::Input(bounds.data(), 1));
      const auto [in_lower, mixed, in_upper] = row.hessian;
      log_lik += row.value;
      lower_terms_.gradient[i] = row.gradient[0];
      lower_terms_.information[i] = -in_lower;
      lower_terms_.with_eta[i] = -sign * (in_lower + mixed);
      upper_terms_.gradient[i] = row.gradient[1];
      upper_terms_.information[i] = -in_upper;
      upper_terms_.with_eta[i] = -sign * (in_upper + mixed);
      between_bounds_[i] = -mixed;
      eta_gradient_[i] = sign * (row.gradient[0] + row.gradient[1]);
      eta_information_[i] = -(in_lower + 2 * mixed + in_upper);
    }
    return log_lik;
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
      sums[lower].gradient += lower_terms_.gradient[i];
      sums[lower].diagonal += lower_terms_.information[i];
      sums[upper].gradient += upper_terms_.gradient[i];
      sums[upper].diagonal += upper_terms_.information[i];
      // The product makes one test, which is rarely true, out of two that are unpredictable.
      if ((upper - lower) * static_cast<int32_t>(upper < open) > 1) {
        out_->information.band(upper, lower) += between_bounds_[i];
      } else {
        sums[upper].with_previous += between_bounds_[i];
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
      targets_[i][0][j] += lower_terms_.with_eta[i] * x[i];
      targets_[i][1][j] += upper_terms_.with_eta[i] * x[i];
    }
  }

  template <size_t kPairs>
  void AddBorderColumns(size_t j) {
    std::array<const double*, 2 * kPairs> x{};
    for (size_t k = 0; k < x.size(); ++k) x[k] = block_.column(j + k);
    for (size_t i = 0, rows = block_.rows(); i < rows; ++i) {
      const auto [lower, upper] = targets_[i];
      const double lower_term = lower_terms_.with_eta[i];
      const double upper_term = upper_terms_.with_eta[i];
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
  BlockArray weights_;
  BlockArray lower_;
  BlockArray upper_;
  LinkBlock at_lower_;
  LinkBlock at_upper_;
  BlockArray probability_;
  BoundTerms lower_terms_;
  BoundTerms upper_terms_;
  BlockArray between_bounds_;
  BlockArray eta_gradient_;
  BlockArray eta_information_;
  // The rows of the border for each row's lower and upper bound.
  std::array<std::array<double*, 2>, kBlockRows> targets_;
};

}  // namespace

double RunThresholdKernel(const ThresholdLikelihood& likelihood, const Vector& parameters,
                          Derivatives* derivatives) {
  return Kernel(likelihood, parameters, derivatives).Run();
}

}  // namespace ogive
