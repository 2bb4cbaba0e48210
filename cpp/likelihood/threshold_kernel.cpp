// Optimise for speed.
#include "likelihood/threshold_kernel.h"

#include "likelihood/blocked_kernel.h"
#include "likelihood/interval_block.h"

namespace ogive {
namespace {

class ThresholdKernel final : public BlockedKernel {
 public:
  ThresholdKernel(const ThresholdLikelihood& likelihood, const Vector& parameters,
                  Derivatives* derivatives)
      : BlockedKernel({&likelihood.design()}, parameters, likelihood.brackets().thresholds,
                      derivatives),
        likelihood_(likelihood),
        brackets_(likelihood.brackets()),
        thresholds_(parameters.data(), parameters.data() + brackets_.thresholds) {
    thresholds_.insert(thresholds_.end(), {-kInfinity, kInfinity});
    if (out() != nullptr) sums_.resize(thresholds_.size());
  }

 private:
  // Kept together, so that a row touches one cache line for each of its bounds.
  struct ThresholdSums {
    double gradient;
    double diagonal;
    double with_previous;
  };

  double EvaluateBlock() override {
    ComputeBounds();
    const double log_lik = rows_.Evaluate(likelihood_.link(), likelihood_.sign(), block().rows(),
                                          IntervalBlock::Logs::kSumOnly);
    if (out() != nullptr && std::isfinite(log_lik)) {
      AddToThresholds();
      block().AddToTwoRows(bounds_, rows_.lower_terms.with_eta, rows_.upper_terms.with_eta,
                           out()->information.border);
    }
    return log_lik;
  }

  const BlockArray& EtaGradient(size_t /*r*/) override { return rows_.eta_gradient; }
  const BlockArray& EtaInformation(size_t /*r*/, size_t /*s*/) override {
    return rows_.eta_information;
  }

  [[gnu::noinline]] void ComputeBounds() {
    const size_t rows = block().rows();
    const double* shifts = eta().data();
    const double sign = likelihood_.sign();
    const double* thresholds = thresholds_.data();
    const double* weights = &likelihood_.weights()[begin()];
    const int32_t* lower = &brackets_.lower[begin()];
    const int32_t* upper = &brackets_.upper[begin()];
    for (size_t i = 0; i < rows; ++i) {
      rows_.lower[i] = thresholds[lower[i]] + sign * shifts[i];
      rows_.upper[i] = thresholds[upper[i]] + sign * shifts[i];
      rows_.weights[i] = weights[i];
    }
  }

  // Open bounds have sums of their own, which collect zeros.
  [[gnu::noinline]] void AddToThresholds() {
    const int32_t* lowers = &brackets_.lower[begin()];
    const int32_t* uppers = &brackets_.upper[begin()];
    const int32_t open = brackets_.open_below();
    ThresholdSums* sums = sums_.data();
    for (size_t i = 0, rows = block().rows(); i < rows; ++i) {
      const int32_t lower = lowers[i];
      const int32_t upper = uppers[i];
      bounds_[i] = {static_cast<size_t>(lower), static_cast<size_t>(upper)};
      sums[lower].gradient += rows_.lower_terms.gradient[i];
      sums[lower].diagonal += rows_.lower_terms.information[i];
      sums[upper].gradient += rows_.upper_terms.gradient[i];
      sums[upper].diagonal += rows_.upper_terms.information[i];
      // The product makes one test, which is rarely true, out of two that are unpredictable.
      if ((upper - lower) * static_cast<int32_t>(upper < open) > 1) {
        out()->information.band(upper, lower) += rows_.between_bounds[i];
      } else {
        sums[upper].with_previous += rows_.between_bounds[i];
      }
    }
  }

  void WriteSums() override {
    EnvelopeMatrix& band = out()->information.band;
    for (size_t k = 0; k < band.size(); ++k) {
      out()->gradient[k] = sums_[k].gradient;
      band(k, k) = sums_[k].diagonal;
      if (band.first(k) < k) band(k, k - 1) = sums_[k].with_previous;
    }
  }

  const ThresholdLikelihood& likelihood_;
  const Brackets& brackets_;
  // Followed by -Inf and +Inf, for the open bounds.
  Vector thresholds_;
  std::vector<ThresholdSums> sums_;

  IntervalBlock rows_;
  // Each row's lower and upper bound.
  DesignBlock::RowPairs bounds_;
};

}  // namespace

double RunThresholdKernel(const ThresholdLikelihood& likelihood, const Vector& parameters,
                          Derivatives* derivatives) {
  return ThresholdKernel(likelihood, parameters, derivatives).Run();
}

}  // namespace ogive
