#include "solver/log_weights.h"

#include <algorithm>
#include <cmath>

#include "solver/newton.h"

namespace ogive {
namespace {

// The square of a weight that has moved this far is near the largest or smallest number.
constexpr double kLastLog = 200;

// Each weight is its value at the start times e^parameter, so one that is zero stays so.
class LogWeights final : public Likelihood {
 public:
  LogWeights(const Likelihood& inner, const Vector& from, const std::vector<size_t>& weights)
      : inner_(inner), from_(from), weights_(weights) {}

  BorderedMatrix Shape() const override { return inner_.Shape(); }
  double total_weight() const override { return inner_.total_weight(); }
  double noise() const override { return inner_.noise(); }

  Vector Start() const override {
    Vector start = from_;
    for (const size_t j : weights_) start[j] = 0;
    return start;
  }

  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override {
    Vector natural = parameters;
    Vector factors(parameters.size(), 1);
    for (const size_t j : weights_) factors[j] = natural[j] = from_[j] * std::exp(parameters[j]);
    const double log_lik = inner_.Evaluate(natural, derivatives);
    if (derivatives == nullptr || !std::isfinite(log_lik)) return log_lik;
    BorderedMatrix& information = derivatives->information;
    const size_t banded = information.band.size();
    for (size_t i = 0; i < factors.size(); ++i) {
      derivatives->gradient[i] *= factors[i];
      for (size_t j = i < banded ? information.band.first(i) : 0; j <= i; ++j) {
        information(i, j) *= factors[i] * factors[j];
      }
    }
    for (const size_t j : weights_) {
      information(j, j) += from_[j] == 0 ? 1 : -derivatives->gradient[j];
    }
    return log_lik;
  }

 private:
  const Likelihood& inner_;
  const Vector& from_;
  const std::vector<size_t>& weights_;
};

}  // namespace

Vector DriftInLogWeights(const Likelihood& likelihood, const Vector& from) {
  std::vector<size_t> weights;
  for (const Bound& bound : likelihood.Bounds()) {
    if (!bound.above_previous && bound.least == 0) weights.push_back(bound.index);
  }
  if (weights.empty() || likelihood.Shape().hidden > 0) return {};
  const LogWeights logs(likelihood, from, weights);
  const Solution end = MaximiseByNewton(logs, logs.Start(), {});
  Vector drift = end.drift;
  // Under a heavy tail, the weights reach the end of the numbers before the gain has vanished.
  const auto overflows = [&](size_t j) { return std::abs(end.parameters[j]) > kLastLog; };
  if (drift.empty() && std::any_of(weights.begin(), weights.end(), overflows)) {
    drift = Moved(end.parameters, -1, logs.Start());
  }
  if (drift.empty()) return {};
  // A weight that goes to zero by itself has merely reached its bound.
  const double length = MaxAbs(drift);
  for (const size_t j : weights) drift[j] = 0;
  return MaxAbs(drift) > 0.01 * length ? drift : Vector();
}

}  // namespace ogive
