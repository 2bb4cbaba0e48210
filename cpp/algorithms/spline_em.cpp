#include "algorithms/spline_em.h"

#include <algorithm>
#include <cmath>

#include "algorithms/steps/transform.h"
#include "design/linear_predictors.h"
#include "likelihood/poisson_terms.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// The matrix of I_l(t_i), or of its derivative M_l(t_i), kept as the few B-splines in each row.
class BasisMatrix {
 public:
  BasisMatrix(const SmoothModel& model, size_t derivative)
      : spline_(*model.spline()),
        first_(model.weights().size()),
        windows_(first_.size(), spline_.width()) {
    const Codes& strata = model.timeline().strata.codes();
    for (size_t row = 0; row < first_.size(); ++row) {
      first_[row] =
          spline_.Window(strata[row], model.response().time[row], derivative, windows_.row(row));
    }
  }

  // The sum over l in each row.
  Vector Times(const Vector& gamma) const {
    Vector local;
    for (const Channel& coefficient : spline_.local())
      local.push_back(Dot(coefficient.weights, gamma));
    Vector sums(first_.size());
    for (size_t row = 0; row < sums.size(); ++row) {
      sums[row] = Dot(windows_.row(row), &local[first_[row]], windows_.columns());
    }
    return sums;
  }

  // The sum over rows for each l, of `values` times `column` if that is given.
  Vector TransposedTimes(const Vector& values, const ColumnValues* column = nullptr) const {
    const size_t width = windows_.columns();
    Vector local(spline_.local().size());
    for (size_t row = 0; row < first_.size(); ++row) {
      const double value = values[row] * (column != nullptr ? (*column)[row] : 1);
      for (size_t m = 0; m < width; ++m) local[first_[row] + m] += value * windows_(row, m);
    }
    Vector sums(spline_.parameters());
    for (size_t m = 0; m < local.size(); ++m) {
      for (const SparseEntry& entry : spline_.local()[m].weights) sums[entry.index] += local[m];
    }
    return sums;
  }

 private:
  const SplineBaseline& spline_;
  std::vector<size_t> first_;
  Matrix windows_;
};

// The expected log-likelihood of the complete data as a function of the slopes, with each weight at
// its best for them, which is in closed form (10).
class Expectation final : public Likelihood {
 public:
  // The E step.
  Expectation(const SmoothModel& model, const BasisMatrix& heights, const BasisMatrix& rates,
              const Vector& parameters)
      : design_(model.design().matrix),
        heights_(heights),
        slopes_(parameters.data() + model.spline()->parameters(),
                parameters.data() + parameters.size()),
        events_(design_.rows),
        frailties_(design_.rows) {
    const double r = *model.link()->logarithmic();
    const Vector eta = LinearPredictors(design_, slopes_.data());
    const Vector height = heights.Times(parameters);
    Vector per_rate = rates.Times(parameters);
    for (size_t row = 0; row < design_.rows; ++row) {
      const double weight = model.weights()[row];
      const double event = model.response().event[row];
      events_[row] = weight * event;
      frailties_[row] = weight * GammaPosterior(r, event, height[row] * std::exp(eta[row])).mean;
      per_rate[row] = event == 0 ? 0 : weight / per_rate[row];
    }
    caused_ = rates.TransposedTimes(per_rate);
    for (size_t l = 0; l < caused_.size(); ++l)
      caused_[l] = std::max(caused_[l] * parameters[l], 0.0);
  }

  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), slopes_.size()}; }
  Vector Start() const override { return slopes_; }
  double total_weight() const override { return Sum(events_); }

  // Σ w E(u) e^η I_l for each l. The best weights are the events that they caused over these.
  Vector Exposures(const Vector& slopes) const {
    return heights_.TransposedTimes(Risks(LinearPredictors(design_, slopes.data())));
  }
  Vector BestWeights(Vector exposures) const {
    for (size_t l = 0; l < exposures.size(); ++l) exposures[l] = caused_[l] / exposures[l];
    return exposures;
  }

  double Evaluate(const Vector& slopes, Derivatives* derivatives) const override {
    const Vector eta = LinearPredictors(design_, slopes.data());
    const Vector risks = Risks(eta);
    const Vector exposures = heights_.TransposedTimes(risks);
    double value = Dot(events_, eta);
    for (size_t l = 0; l < caused_.size(); ++l) value -= caused_[l] * std::log(exposures[l]);
    if (!std::isfinite(value)) return -kInfinity;
    if (derivatives == nullptr) return value;

    derivatives->Clear();
    Vector expected = heights_.Times(BestWeights(exposures));
    for (size_t row = 0; row < expected.size(); ++row) expected[row] *= risks[row];
    AddPoissonTerms(design_, events_, expected, *derivatives);
    std::vector<Vector> means;
    for (size_t j = 0; j < slopes.size(); ++j) {
      means.push_back(heights_.TransposedTimes(risks, &design_.columns[j]));
      for (size_t l = 0; l < caused_.size(); ++l)
        means[j][l] *= std::sqrt(caused_[l]) / exposures[l];
      for (size_t k = 0; k <= j; ++k) derivatives->information(j, k) -= Dot(means[j], means[k]);
    }
    return value;
  }

 private:
  Vector Risks(Vector eta) const {
    for (size_t row = 0; row < eta.size(); ++row) eta[row] = frailties_[row] * std::exp(eta[row]);
    return eta;
  }

  const DesignMatrix& design_;
  const BasisMatrix& heights_;
  Vector slopes_;
  // Each row's weight times its status, and times E(u).
  Vector events_;
  Vector frailties_;
  // The expected number of events that each term caused.
  Vector caused_;
};

}  // namespace

// The state holds each weight as the square root of about the number of events that it causes. Any
// value of that is possible, and all are on one scale, which suits extrapolation.
Solution MaximiseBySplineEm(const SmoothModel& model, const SolverSettings& settings) {
  const BasisMatrix heights(model, 0);
  const BasisMatrix rates(model, 1);
  const Vector start = model.likelihood().Start();
  const Expectation first(model, heights, rates, start);
  const Vector scales = first.Exposures(first.Start());
  const auto to_state = [&](Vector parameters) {
    for (size_t l = 0; l < scales.size(); ++l) parameters[l] = std::sqrt(parameters[l] * scales[l]);
    return parameters;
  };
  // EM only ever shrinks a weight towards zero, so one that causes next to nothing is read as zero.
  const auto to_parameters = [&](Vector state, double least_events) {
    for (size_t l = 0; l < scales.size(); ++l) {
      const double events = state[l] * state[l];
      state[l] = events < least_events ? 0 : events / scales[l];
    }
    return state;
  };
  const auto step = [&](const Vector& state) {
    const Expectation expectation(model, heights, rates, to_parameters(state, 0));
    if (!std::isfinite(expectation.Evaluate(expectation.Start(), nullptr))) return state;
    const SolverSettings inner{.tolerance = 1e-6 * settings.tolerance, .max_iterations = 10};
    const Vector slopes = MaximiseByNewton(expectation, expectation.Start(), inner).parameters;
    Vector next = expectation.BestWeights(expectation.Exposures(slopes));
    next.insert(next.end(), slopes.begin(), slopes.end());
    return to_state(std::move(next));
  };
  const double negligible = 1e-7 * std::min(1.0, first.total_weight());
  const auto reported = [&](const Vector& state) { return to_parameters(state, negligible); };
  // Where the likelihood is nearly flat, the last of the way to zero takes thousands of steps. A
  // weight put there keeps a trace, but grows from it just as slowly. So it must be small,
  // shrinking and bound for zero by the gradient and information too, not merely for a smaller
  // value.
  const auto settle = [&](Vector state) {
    const Vector next = step(state);
    const Vector here = reported(state);
    Vector ahead;
    for (size_t l = 0; l < scales.size(); ++l) {
      const double events = state[l] * state[l];
      if (events <= negligible || events >= 1e4 * negligible) continue;
      if (next[l] >= std::abs(state[l])) continue;
      if (ahead.empty()) {
        const SolverSettings one_step{.tolerance = 1e-6 * settings.tolerance, .max_iterations = 1};
        ahead = MaximiseByNewton(model.likelihood(), here, one_step).parameters;
      }
      if (ahead[l] * scales[l] < negligible) state[l] = std::sqrt(negligible / 100);
    }
    return state;
  };
  return IterateToMaximum(model.likelihood(), {"EM", step, reported, settle}, to_state(start),
                          settings);
}

}  // namespace ogive
