// Optimise for speed.

// Sequential Monte Carlo that is smooth in the parameters.
//
// Resampling is the one discrete choice. It is made when the filter is anchored and then repeated
// unchanged, each copy being weighted by its ancestor's weight now over its weight then. That is
// valid for any parameters, and efficient near the anchor's. The gradient is that of the estimate
// itself, by running the steps backwards.
#include <algorithm>
#include <cmath>

#include "layers/serial/particle_step.h"
#include "layers/serial/series_filter.h"
#include "layers/serial/windows.h"
#include "numeric/random.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// Uniform numbers come from a randomly shifted Korobov lattice. This generator suits every power of
// two (Hickernell, Hong, L'Ecuyer and Lemieux 2000).
constexpr size_t kGenerator = 17797;
constexpr size_t kLongestLeadIn = 100;
// Numbers kept for the backward pass of one window.
constexpr double kLargestTape = 1e8;

struct Resampling {
  size_t after_step;
  Codes ancestors;
  Vector log_corrections;
};

// What anchoring chose for one window.
struct Anchor {
  std::vector<Resampling> resamplings;
  // For EM, the shares of the particles before the counted rows and after them.
  Vector earlier_shares;
  Vector final_shares;
};

// The log of the mean weight. Sets each particle's share of the total.
double LogMean(const Vector& log_weights, Vector& shares) {
  const double top = *std::max_element(log_weights.begin(), log_weights.end());
  shares.resize(log_weights.size());
  for (size_t k = 0; k < shares.size(); k += 2) {
    simd::Store(&shares[k], simd::Exp(simd::Load(&log_weights[k]) - top));
  }
  const double total = Sum(shares);
  for (double& share : shares) share /= total;
  return top + std::log(total / static_cast<double>(shares.size()));
}

// Systematic resampling, once the effective number of particles has halved.
void ConsiderResampling(const Vector& log_weights, size_t step, double offset, Anchor& anchor) {
  Vector shares;
  const double log_mean = LogMean(log_weights, shares);
  const auto size = static_cast<double>(shares.size());
  if (Dot(shares, shares) * size < 2) return;
  Resampling& resampling = anchor.resamplings.emplace_back(Resampling{step});
  size_t ancestor = 0;
  double reached = shares[0];
  for (size_t k = 0; k < shares.size(); ++k) {
    while (reached * size < static_cast<double>(k) + offset && ancestor + 1 < shares.size()) {
      reached += shares[++ancestor];
    }
    resampling.ancestors.push_back(static_cast<int32_t>(ancestor));
    resampling.log_corrections.push_back(log_mean - log_weights[ancestor]);
  }
}

Cloud EmptyCloud(size_t order, size_t particles) {
  return {Matrix(order, particles), Vector(particles)};
}

Cloud Resampled(const Cloud& cloud, const Resampling& resampling) {
  Cloud next{cloud.errors, resampling.log_corrections};
  for (size_t k = 0; k < next.log_weights.size(); ++k) {
    const size_t ancestor = resampling.ancestors[k];
    next.log_weights[k] += cloud.log_weights[ancestor];
    for (size_t j = 0; j < next.errors.rows(); ++j) next.errors(j, k) = cloud.errors(j, ancestor);
  }
  return next;
}

Cloud ReturnedToAncestors(const Cloud& slopes, const Codes& ancestors) {
  Cloud before = EmptyCloud(slopes.errors.rows(), ancestors.size());
  for (size_t k = 0; k < ancestors.size(); ++k) {
    before.log_weights[ancestors[k]] += slopes.log_weights[k];
    for (size_t j = 0; j < before.errors.rows(); ++j) {
      before.errors(j, ancestors[k]) += slopes.errors(j, k);
    }
  }
  return before;
}

class ParticleFilter final : public SeriesFilter {
 public:
  ParticleFilter(const SeriesLayout& panel, const Innovations& innovations,
                 const ParticleSampling& sampling)
      : panel_(panel), innovations_(innovations), sampling_(sampling) {}

  void Prepare(const Autoregression& process, bool anchors) override {
    process_ = &process;
    spreads_.clear();
    for (size_t r = 0; r <= process.order(); ++r) spreads_.push_back(process.Given(r).spread);
    const bool is_first_order_cauchy = innovations_.is_cauchy() && process.order() == 1;
    if (is_first_order_cauchy) {
      const Dual& coefficient = process.coefficients()[0];
      const double spread = 1 / (1 - std::abs(coefficient.value));
      spreads_[0] = Chain({spread, std::copysign(spread * spread, coefficient.value)}, coefficient);
    }
    if (!anchors && !windows_.empty()) return;
    windows_ = PlanWindows(panel_, process);
    anchors_.clear();
    // Scaled innovations start a window with the stationary mean and covariance. Unobserved steps
    // then let the shape settle, which goes as the cube of the share that is remembered.
    lead_in_ = std::min(process.Memory(innovations_.is_cauchy() ? 0.003 : 0.1) + 2, kLongestLeadIn);
    if (innovations_.is_normal() || is_first_order_cauchy) lead_in_ = 0;
  }

  double Run(const SeriesPass& pass) override {
    for (size_t i = panel_.begin(pass.series); pass.slopes && i < panel_.end(pass.series); ++i) {
      pass.slopes->lower[i] = pass.slopes->upper[i] = 0;
    }
    if (anchors_.size() <= pass.node) anchors_.resize(pass.node + 1);
    double log_lik = 0;
    for (const FilterWindow& window : windows_[pass.series]) {
      Anchor& anchor = anchors_[pass.node][window.counted];
      if (pass.anchors) anchor = {};
      log_lik += Advance(pass, window, anchor);
      if (pass.slopes != nullptr) Retreat(pass, window, anchor);
    }
    return log_lik;
  }

 private:
  size_t StepOf(const FilterWindow& window, size_t position) const {
    return lead_in_ + static_cast<size_t>(panel_.times[position] - panel_.times[window.begin]);
  }

  size_t CountSteps(const FilterWindow& window) {
    const size_t steps = StepOf(window, window.end - 1) + 1;
    const double each = static_cast<double>(sampling_.particles * (process_->order() + 7));
    if (static_cast<double>(steps) * each > kLargestTape) {
      Fail(kTooLarge, "Sequential Monte Carlo would have to follow ", sampling_.particles,
           " particles over ", steps, " steps at once. Count \"time\" in longer steps.");
    }
    if (tape_.size() < steps) tape_.resize(steps);
    return steps;
  }

  // Folding the shifted lattice makes the integrand periodic, which lattice rules need.
  void FillUniforms(size_t stride, double shift) {
    const size_t size = sampling_.particles;
    uniforms_.resize(size);
    for (size_t k = 0; k < size; ++k) {
      const double v = static_cast<double>(k * stride & (size - 1)) / static_cast<double>(size);
      const double turned = v + shift - std::floor(v + shift);
      uniforms_[k] = std::clamp(std::abs(2 * turned - 1), 1e-12, 1 - 1e-12);
    }
  }

  // The log of the mean weight or, for EM, the mean of its log under the anchor's shares.
  double Summarise(const Cloud& cloud, bool anchors, Vector& anchored, Vector& shares) const {
    if (sampling_.expects && !anchors) return Dot(shares = anchored, cloud.log_weights);
    const double log_mean = LogMean(cloud.log_weights, shares);
    if (sampling_.expects) anchored = shares;
    return log_mean;
  }

  double Advance(const SeriesPass& pass, const FilterWindow& window, Anchor& anchor) {
    const size_t steps = CountSteps(window);
    Random random(Scramble(Scramble(sampling_.seed) + window.counted) + pass.node);
    Cloud cloud = EmptyCloud(process_->order(), sampling_.particles);
    double earlier = 0;
    size_t position = window.begin;
    size_t resampled = 0;
    for (size_t step = 0, stride = 1; step < steps; ++step, stride *= kGenerator) {
      const size_t known = std::min(step, process_->order());
      ParticleStep::Setting setting{&process_->Given(known), spreads_[known].value};
      const bool is_observed = step == StepOf(window, position);
      if (is_observed) {
        setting.lower = pass.intervals.lower[position];
        setting.upper = pass.intervals.upper[position++];
      }
      uniforms_.clear();
      if (step + 1 < steps) FillUniforms(stride, random.Uniform());
      tape_[step].Advance(innovations_, setting, uniforms_, cloud);
      if (!is_observed || step + 1 == steps) continue;

      if (position == window.counted) {
        earlier = Summarise(cloud, pass.anchors, anchor.earlier_shares, earlier_shares_);
      }
      const double offset = random.Uniform();
      // Over the last rows, resampling would add more noise than it takes away.
      if (pass.anchors && position + 2 < window.end) {
        ConsiderResampling(cloud.log_weights, step, offset, anchor);
      }
      if (resampled < anchor.resamplings.size() &&
          anchor.resamplings[resampled].after_step == step) {
        cloud = Resampled(cloud, anchor.resamplings[resampled++]);
      }
    }
    return Summarise(cloud, pass.anchors, anchor.final_shares, final_shares_) - earlier;
  }

  void Retreat(const SeriesPass& pass, const FilterWindow& window, const Anchor& anchor) {
    const size_t order = process_->order();
    Cloud slopes{Matrix(order, sampling_.particles), final_shares_};
    Matrix in_forecasts(order + 1, order + 1);
    size_t position = window.end;
    size_t resampled = anchor.resamplings.size();
    for (size_t step = StepOf(window, window.end - 1) + 1; step-- > 0;) {
      if (resampled > 0 && anchor.resamplings[resampled - 1].after_step == step) {
        slopes = ReturnedToAncestors(slopes, anchor.resamplings[--resampled].ancestors);
      }
      const bool is_observed = position > window.begin && step == StepOf(window, position - 1);
      if (is_observed && position == window.counted) {
        slopes.log_weights = Moved(std::move(slopes.log_weights), -1, earlier_shares_);
      }
      const StepSlopes ends = tape_[step].Retreat(slopes, in_forecasts.row(std::min(step, order)));
      if (!is_observed) continue;
      pass.slopes->lower[--position] += ends.lower;
      pass.slopes->upper[position] += ends.upper;
    }
    for (size_t r = 0; r <= order; ++r) {
      for (size_t j = 0; j <= r; ++j) {
        const Dual& quantity = j < r ? process_->Given(r).coefficients[j] : spreads_[r];
        for (const auto& [index, slope] : quantity.gradient) {
          (*pass.gradient)[index] += in_forecasts(r, j) * slope;
        }
      }
    }
  }

  const SeriesLayout& panel_;
  const Innovations& innovations_;
  ParticleSampling sampling_;

  const Autoregression* process_ = nullptr;
  // Of the innovation at each of a window's first steps.
  std::vector<Dual> spreads_;
  std::vector<std::vector<FilterWindow>> windows_;
  size_t lead_in_ = 0;
  // By node, and then by the window's first counted position.
  std::vector<std::map<size_t, Anchor>> anchors_;

  // The window in hand.
  std::vector<ParticleStep> tape_;
  Vector uniforms_;
  Vector earlier_shares_;
  Vector final_shares_;
};

}  // namespace

std::unique_ptr<SeriesFilter> MakeParticleFilter(const SeriesLayout& panel,
                                                 const Innovations& innovations,
                                                 const ParticleSampling& sampling) {
  return std::make_unique<ParticleFilter>(panel, innovations, sampling);
}

}  // namespace ogive
