// Optimise for balance.
#include <algorithm>

#include "families/survival/hazard_likelihood.h"
#include "likelihood/blocked_kernel.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// A smaller probability has lost digits to underflow, so its row is redone on the log scale.
constexpr double kSmallestProbability = 1e-280;

}  // namespace

class HazardLikelihood::Kernel final : public BlockedKernel {
 public:
  Kernel(const HazardLikelihood& model, const Vector& parameters, Derivatives* derivatives)
      : BlockedKernel({&model.design_}, parameters, model.terms_.parameters(), derivatives,
                      &model.exposure_.order),
        model_(model),
        terms_(model.terms_),
        parameters_(parameters),
        varying_(terms_.columns.size(), Vector(kBlockRows)) {}

 private:
  using Pair = simd::Pair;

  double EvaluateBlock() override {
    double log_lik = 0;
    const auto [first, end] = GatherExposure();
    for (size_t period = first; period < end; ++period) {
      log_lik += ComputeTerms(period);
      if (out() != nullptr) AddPeriod(period);
    }
    return log_lik;
  }

  const BlockArray& EtaGradient(size_t /*r*/) override { return eta_gradient_; }
  const BlockArray& EtaInformation(size_t /*r*/, size_t /*s*/) override { return eta_information_; }

  // Returns the periods that the block spans. An odd block ends with a row that is never at risk.
  [[gnu::noinline]] std::pair<size_t, size_t> GatherExposure() {
    const Exposure& exposure = model_.exposure_;
    const size_t count = block().rows();
    const int32_t* rows = &exposure.order[begin()];
    eta_gradient_ = eta_information_ = end_ = {};
    for (size_t j = 0; j < varying_.size(); ++j) Gather(*terms_.columns[j], varying_[j].data());
    Gather(model_.weights_, weights_.data());
    size_t first = terms_.steps();
    for (size_t i = 0; i < count; ++i) {
      first_[i] = exposure.first[rows[i]];
      end_[i] = exposure.end[rows[i]];
      failing_[i] = exposure.event[rows[i]] ? end_[i] - 1 : -1;
      first = std::min<size_t>(first, exposure.first[rows[i]]);
    }
    rows_ = block().padded_rows();
    return {first, exposure.end[rows[count - 1]]};
  }

  [[gnu::noinline]] double ComputeTerms(size_t period) {
    using simd::Load;
    const size_t intercept = terms_.begin[period];
    const BlockArray& shifts = eta();
    for (size_t i = 0; i < rows_; i += 2)
      simd::Store(&z_[i], Load(&shifts[i]) + parameters_[intercept]);
    for (size_t j = intercept + 1; j < terms_.begin[period + 1]; ++j) {
      AddScaled(parameters_[j], varying_[terms_.owner[j]].data(), z_.data(), rows_);
    }
    model_.link_.EvaluateBlock(z_.data(), rows_, link_);
    const Pair now = simd::Splat(static_cast<double>(period));
    Pair log_lik{};
    Pair least = simd::Splat(1);
    for (size_t i = 0; i < rows_; i += 2) {
      const simd::Mask at_risk = (Load(&first_[i]) <= now) & (now < Load(&end_[i]));
      const simd::Mask event = Load(&failing_[i]) == now;
      const Pair p = simd::Select(
          at_risk, simd::Select(event, Load(&link_.cdf[i]), Load(&link_.sf[i])), simd::Splat(1));
      const Pair signed_reciprocal = simd::Select(event, simd::Splat(1), simd::Splat(-1)) / p;
      const Pair slope = Load(&link_.pdf[i]) * signed_reciprocal;
      const Pair bend = slope * slope - Load(&link_.pdf_slope[i]) * signed_reciprocal;
      const Pair weight = Load(&weights_[i]);
      simd::Store(&gradient_[i], simd::Keep(at_risk, weight * slope));
      simd::Store(&information_[i], simd::Keep(at_risk, weight * bend));
      log_lik += weight * simd::Log(p);
      least = simd::Min(least, p);
    }
    if (std::min(least[0], least[1]) < kSmallestProbability) return RedoInLogs(now[0]);
    return simd::Total(log_lik);
  }

  double RedoInLogs(double period) {
    double log_lik = 0;
    for (size_t i = 0; i < rows_; ++i) {
      if (period < first_[i] || period >= end_[i]) continue;
      const Taylor term =
          failing_[i] == period ? model_.link_.LogCdf(z_[i]) : model_.link_.LogSf(z_[i]);
      log_lik += weights_[i] * term.value;
      gradient_[i] = weights_[i] * term.slope;
      information_[i] = -weights_[i] * term.curvature;
    }
    return log_lik;
  }

  [[gnu::noinline]] void AddPeriod(size_t period) {
    AddScaled(1, gradient_.data(), eta_gradient_.data(), rows_);
    AddScaled(1, information_.data(), eta_information_.data(), rows_);
    const size_t intercept = terms_.begin[period];
    const auto values = [&](size_t j) {
      return j == intercept ? ones_.data() : varying_[terms_.owner[j]].data();
    };
    BlockArray weighted;
    for (size_t j = intercept; j < terms_.begin[period + 1]; ++j) {
      const double* own = values(j);
      for (size_t i = 0; i < rows_; i += 2) {
        simd::Store(&weighted[i], simd::Load(&information_[i]) * simd::Load(own + i));
      }
      out()->gradient[j] += Dot(gradient_.data(), own, rows_);
      for (size_t k = intercept; k <= j; ++k) {
        out()->information.band(j, k) += Dot(weighted.data(), values(k), rows_);
      }
      block().AddTransposedProduct(weighted.data(), out()->information.border.row(j));
    }
  }

  const HazardLikelihood& model_;
  const StepTerms& terms_;
  const Vector& parameters_;
  std::vector<Vector> varying_;
  Vector ones_ = Vector(kBlockRows, 1);
  size_t rows_ = 0;
  BlockArray first_{};
  BlockArray end_{};
  // The period of the row's event, or -1.
  BlockArray failing_{};
  BlockArray weights_{};
  BlockArray z_{};
  LinkBlock link_{};
  BlockArray gradient_{};
  BlockArray information_{};
  BlockArray eta_gradient_{};
  BlockArray eta_information_{};
};

double HazardLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  return Kernel(*this, parameters, derivatives).Run();
}

}  // namespace ogive
