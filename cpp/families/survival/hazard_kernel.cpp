// Optimise for balance.
#include <algorithm>

#include "families/survival/hazard_likelihood.h"
#include "likelihood/blocked_kernel.h"
#include "numeric/interpolation.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// A smaller probability has lost digits to underflow, so its row is redone on the log scale.
constexpr double kSmallestProbability = 1e-280;

// Untied times make thousands of periods, and neighbours have nearly the same intercept. For rows
// that outlive a whole run of those, the terms are found at a few intercepts and interpolated. Over
// this span that is exact to rounding, unless the link has heavy tails.
constexpr size_t kPoints = 11;
constexpr double kWidestSpan = 0.25;
constexpr size_t kLongestRun = 192;

struct Stretch {
  size_t begin;
  size_t end;
  double least;
  double span;
  // For each point: its share in all the periods, and then its sums over the rows of the gradient,
  // the information and the border.
  Vector counts;
  Matrix sums;
};

}  // namespace

class HazardLikelihood::Kernel final : public BlockedKernel {
 public:
  Kernel(const HazardLikelihood& model, const Vector& parameters, Derivatives* derivatives)
      : BlockedKernel({&model.design_}, parameters, model.terms_.parameters(), derivatives,
                      &model.exposure_.order),
        model_(model),
        terms_(model.terms_),
        parameters_(parameters),
        varying_(terms_.columns.size(), Vector(kBlockRows)) {
    if (varying_.empty() && !model.link_.has_heavy_tails()) FindRuns();
  }

 private:
  using Pair = simd::Pair;

  double EvaluateBlock() override {
    double log_lik = 0;
    const auto [first, end] = GatherExposure();
    auto run = runs_.begin();
    for (size_t period = first; period < end;) {
      while (run != runs_.end() && run->begin < period) ++run;
      if (run != runs_.end() && run->begin == period && period >= last_entry_ &&
          run->end < first_end_) {
        log_lik += AddRun(*run);
        period = run->end;
        continue;
      }
      log_lik += ComputeTerms(period, parameters_[terms_.begin[period]]);
      if (out() != nullptr) AddPeriod(period);
      ++period;
    }
    return log_lik;
  }

  void FindRuns() {
    for (size_t begin = 0, end = 0; begin < terms_.steps(); begin = end) {
      double least = parameters_[begin];
      double most = least;
      for (end = begin + 1; end < std::min(terms_.steps(), begin + kLongestRun); ++end) {
        const double next = parameters_[end];
        if (!(std::max(most, next) - std::min(least, next) < kWidestSpan)) break;
        least = std::min(least, next);
        most = std::max(most, next);
      }
      if (end - begin < 2 * kPoints) continue;
      Stretch& run = runs_.emplace_back();
      run = {begin,           end,
             least,           most - least + 1e-6,
             Vector(kPoints), Matrix(kPoints, 2 + block().columns())};
      for (size_t k = begin; k < end; ++k)
        AddScaled(1, SharesOf(k, run), run.counts.data(), kPoints);
    }
  }

  const double* SharesOf(size_t period, const Stretch& run) {
    points_.WriteShares((parameters_[period] - run.least) / run.span, 1, shares_.data());
    return shares_.data();
  }

  double AddRun(Stretch& run) {
    double log_lik = 0;
    for (size_t m = 0; m < kPoints; ++m) {
      log_lik += run.counts[m] * ComputeTerms(run.begin, run.least + run.span * points_.point(m));
      if (out() == nullptr) continue;
      AddScaled(run.counts[m], gradient_.data(), eta_gradient_.data(), rows_);
      AddScaled(run.counts[m], information_.data(), eta_information_.data(), rows_);
      run.sums(m, 0) += Dot(gradient_.data(), ones_.data(), rows_);
      run.sums(m, 1) += Dot(information_.data(), ones_.data(), rows_);
      block().AddTransposedProduct(information_.data(), run.sums.row(m) + 2);
    }
    return log_lik;
  }

  void WriteSums() override {
    BorderedMatrix& information = out()->information;
    for (const Stretch& run : runs_) {
      for (size_t k = run.begin; k < run.end; ++k) {
        const double* shares = SharesOf(k, run);
        for (size_t m = 0; m < kPoints; ++m) {
          out()->gradient[k] += shares[m] * run.sums(m, 0);
          information.band(k, k) += shares[m] * run.sums(m, 1);
          AddScaled(shares[m], run.sums.row(m) + 2, information.border.row(k), block().columns());
        }
      }
    }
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
    last_entry_ = 0;
    first_end_ = exposure.end[rows[0]];
    for (size_t i = 0; i < count; ++i) {
      first_[i] = exposure.first[rows[i]];
      end_[i] = exposure.end[rows[i]];
      failing_[i] = exposure.event[rows[i]] ? end_[i] - 1 : -1;
      first = std::min<size_t>(first, exposure.first[rows[i]]);
      last_entry_ = std::max<size_t>(last_entry_, exposure.first[rows[i]]);
    }
    rows_ = block().padded_rows();
    return {first, exposure.end[rows[count - 1]]};
  }

  [[gnu::noinline]] double ComputeTerms(size_t period, double height) {
    using simd::Load;
    const size_t intercept = terms_.begin[period];
    const BlockArray& shifts = eta();
    for (size_t i = 0; i < rows_; i += 2) simd::Store(&z_[i], Load(&shifts[i]) + height);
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
  Interpolation points_{kPoints};
  std::array<double, kPoints> shares_{};
  std::vector<Stretch> runs_;
  size_t rows_ = 0;
  // Over the block's rows.
  size_t last_entry_ = 0;
  size_t first_end_ = 0;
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
