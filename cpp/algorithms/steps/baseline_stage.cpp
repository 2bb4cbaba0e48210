// Optimise for balance.
#include "algorithms/steps/baseline_stage.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "algorithms/steps/ph_mixture.h"
#include "solver/quasi_newton.h"

namespace ogive {
namespace {

// A stage has converged once its steps have shrunk to this share of its first. The coefficients are
// about to move again, so more would be wasted; the whole fit has a stricter test.
constexpr double kReduction = 1e-3;
constexpr int kMostSteps = 200;

double RelativeChange(const Vector& from, const Vector& to) {
  double change = 0;
  for (size_t k = 0; k < from.size(); ++k) change = std::max(change, std::abs(to[k] / from[k] - 1));
  return change;
}

Vector Repeat(const std::function<Vector(const Vector&)>& step, Vector h) {
  double enough = 1e-13;
  for (int count = 0; count < kMostSteps; ++count) {
    Vector next = step(h);
    if (!std::isfinite(MaxAbs(next))) break;
    const double change = RelativeChange(h, next);
    h = std::move(next);
    if (count == 0) enough = std::max(enough, kReduction * std::min(change, 1.0));
    if (change < enough) break;
  }
  return h;
}

// With no true mixing law the equations may have no solution nearby. The steps then grow, and to
// follow them is wasted work.
Vector SolveByDca(const StepData& data, const Load& load, const Vector& start) {
  double last_change = kInfinity;
  const auto step = [&](const Vector& h) {
    Vector next = DcaStep(data, load, h);
    const double change = RelativeChange(h, next);
    return change < std::exchange(last_change, change) ? next : h;
  };
  return Repeat(step, start);
}

}  // namespace

BaselineStage::BaselineStage(const StepProblem& problem, const StepData& data, Vector parameters,
                             Vector* trace)
    : likelihood_(problem.likelihood),
      data_(data),
      parameters_(std::move(parameters)),
      transform_(problem.transform(parameters_)),
      start_(data.size()),
      derivatives_(likelihood_.Shape()),
      trace_(trace) {
  for (size_t k = 0; k < start_.size(); ++k) start_[k] = std::exp(parameters_[k]);
}

Vector BaselineStage::Dca() {
  const Load load = OddsLoad(data_, *transform_);
  return Iterate([&](const Vector& h) { return DcaStep(data_, load, h); });
}

Vector BaselineStage::Recursive() {
  return Recorded(SolveRecursively(data_, OddsLoad(data_, *transform_), start_));
}

Vector BaselineStage::PoMixtureDca() { return PoMixture(SolveByDca); }
Vector BaselineStage::PoMixtureRecursive() { return PoMixture(SolveRecursively); }

Vector BaselineStage::PhMixture() {
  return Iterate([&](const Vector& h) { return PhMixtureStep(data_, *transform_, h); });
}

// Each jump is measured in about its own standard errors.
Vector BaselineStage::QuasiNewton() {
  Vector units = data_.Jumps(start_);
  Vector scaled(units.size());
  for (size_t k = 0; k < units.size(); ++k) {
    scaled[k] = std::sqrt(data_.events(k));
    units[k] /= scaled[k];
  }
  const auto times_units = [&](Vector values) {
    for (size_t k = 0; k < values.size(); ++k) values[k] *= units[k];
    return values;
  };
  const auto objective = [&](const Vector& x, Vector& gradient) {
    const double log_lik = Evaluate(times_units(x), gradient);
    gradient = times_units(std::move(gradient));
    return log_lik;
  };
  const auto heights = [&](const Vector& x) { return data_.Cumulated(times_units(x)); };
  return heights(MaximiseByQuasiNewton(objective, scaled, kReduction,
                                       [&](const Vector& x) { Recorded(heights(x)); }));
}

// For some transforms, proportional hazards among them, U has no true law. An EM step can then
// overshoot, so it is cut back to where the likelihood is higher and has nearly stopped rising.
Vector BaselineStage::PoMixture(MStep maximise) {
  Vector gradient(start_.size());
  double log_lik = Evaluate(data_.Jumps(start_), gradient);
  const auto climb = [&](const Vector& h, const Vector& target,
                         double least_share) -> std::optional<Vector> {
    const Vector jumps = data_.Jumps(h);
    const Vector change = Moved(data_.Jumps(target), -1, jumps);
    const double slope = Dot(change, gradient);
    Vector next_gradient(h.size());
    for (double share = 1; slope > 0 && share > least_share;) {
      const Vector trial = Moved(jumps, share, change);
      const double next = Evaluate(trial, next_gradient);
      const double end_slope = std::isfinite(next) ? Dot(change, next_gradient) : -kInfinity;
      if (next >= log_lik - 1e-13 * std::abs(log_lik) && end_slope > -slope / 2) {
        log_lik = next;
        gradient = next_gradient;
        return data_.Cumulated(trial);
      }
      share *= std::clamp(slope / (slope - end_slope), 0.2, 0.7);
    }
    return {};
  };
  const auto guarded_step = [&](const Vector& h) {
    const Load load = ImputedLoad(data_, *transform_, h);
    if (auto next = climb(h, maximise(data_, load, h), 0.1)) return *next;
    // The equations have no solution nearby. One step of DCA moves each jump the way of its score,
    // so it always leads uphill.
    return climb(h, DcaStep(data_, load, h), 1e-6).value_or(h);
  };
  return Iterate(guarded_step);
}

Vector BaselineStage::Iterate(const std::function<Vector(const Vector&)>& step) {
  return Repeat([&](const Vector& h) { return Recorded(step(h)); }, start_);
}

Vector BaselineStage::Recorded(Vector h) {
  if (trace_ == nullptr || !std::isfinite(MaxAbs(h))) return h;
  for (size_t k = 0; k < h.size(); ++k) parameters_[k] = std::log(h[k]);
  trace_->push_back(likelihood_.Evaluate(parameters_, nullptr));
  return h;
}

double BaselineStage::Evaluate(const Vector& jumps, Vector& gradient) {
  const Vector h = data_.Cumulated(jumps);
  for (size_t k = 0; k < h.size(); ++k) parameters_[k] = std::log(h[k]);
  const double log_lik = likelihood_.Evaluate(parameters_, &derivatives_);
  for (size_t k = h.size(); k-- > 0;) {
    gradient[k] = derivatives_.gradient[k] / h[k] + (data_.ClosesStratum(k) ? 0 : gradient[k + 1]);
  }
  return log_lik;
}

}  // namespace ogive
