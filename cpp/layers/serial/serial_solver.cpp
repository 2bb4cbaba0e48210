#include "layers/serial/serial_solver.h"

#include <algorithm>
#include <cmath>

#include "layers/serial/secant_steering.h"
#include "solver/monte_carlo.h"
#include "solver/newton.h"

namespace ogive {
namespace {

constexpr int kMostStages = 20;
constexpr int kStageIterations = 12;
constexpr double kFinestDensity = 5;
// A rule for the random effects with this many points on a side, or in all, is not made finer.
constexpr size_t kMostEffectPoints = 40;
constexpr size_t kMostEffectNodes = 120;
constexpr int kReplicates = 6;

// One iteration of Monte Carlo EM. The missing data are the uniform numbers that place each error
// within its interval, and any random effects. Given them, a row's likelihood is the probability
// of its category given the errors before it, as in Fu's (3.3).
class EmStep {
 public:
  explicit EmStep(const SerialLikelihood& model)
      : expected_(model.data(), model.order(), model.precision()), model_(model) {}

  Vector operator()(const Vector& parameters, size_t draws, Random& random) {
    SerialPrecision precision = model_.precision();
    precision.sampling = {draws, static_cast<uint64_t>(random.Uniform() * 0x1p52), true};
    expected_.SetPrecision(precision);
    if (!std::isfinite(expected_.Anchor(parameters))) return parameters;
    // The curvature of the expectation changes little from one iteration to the next.
    if (!steering_ || MaxAbs(Moved(parameters, -1, steered_from_)) > 0.3) {
      steering_.emplace(expected_);
      steered_from_ = parameters;
    }
    steering_->ForgetGradient();
    return MaximiseByNewton(*steering_, parameters, {.tolerance = 1e-8, .max_iterations = 1})
        .parameters;
  }

 private:
  SerialLikelihood expected_;
  const SerialLikelihood& model_;
  std::optional<SecantSteering> steering_;
  Vector steered_from_;
};

}  // namespace

bool IsAtUnitRoot(const SerialLikelihood& likelihood, const Vector& parameters) {
  return 1 - likelihood.Persistence(parameters) < 1.5 * (1 - kMostPersistence);
}

SerialSolver::SerialSolver(SerialLikelihood& likelihood, SolverSettings settings)
    : likelihood_(likelihood), settings_(std::move(settings)) {
  SerialPrecision precision = likelihood.precision();
  precision.sampling.seed = settings_.seed;
  likelihood.SetPrecision(precision);
}

Vector SerialSolver::Start() {
  const ThresholdLikelihood& rows = likelihood_.data().rows;
  const Solution independent = MaximiseByNewton(rows, rows.Start(), {});
  const bool converged = independent.status == Solution::Status::kConverged;
  if (converged) findings_.independent_log_lik = independent.log_lik;
  drift_ = independent.drift;
  Vector best = likelihood_.Start();
  double highest = -kInfinity;
  for (const double carried : {0.05, 0.4, 0.7, 0.9, -0.5}) {
    const double size = std::pow(std::abs(carried), 1 / likelihood_.data().panel.typical_gap);
    Vector trial = likelihood_.Extend(converged ? independent.parameters : rows.Start(),
                                      std::copysign(size, carried));
    const double log_lik = likelihood_.Anchor(trial);
    // Where the gaps are all even the sign cannot be known, and is taken to be positive.
    const bool sign_is_free = carried < 0 && std::fmod(likelihood_.data().panel.common_gap, 2) == 0;
    if (sign_is_free || !(log_lik > highest)) continue;
    highest = log_lik;
    best = std::move(trial);
  }
  return best;
}

void SerialSolver::Continue(const Stage& stage, Solution& solution) const {
  SolverSettings settings = settings_;
  settings.max_iterations -= solution.iterations;
  settings.seed += solution.iterations;
  settings.monitor.listen = [&](std::string_view name, int iteration, double log_lik) {
    settings_.monitor(name, solution.iterations + iteration, log_lik);
  };
  Solution next = stage(solution.parameters, settings);
  next.trace.insert(next.trace.begin(), solution.trace.data(),
                    solution.trace.data() + solution.iterations);
  next.iterations += solution.iterations;
  solution = std::move(next);
}

bool SerialSolver::Refine(const Vector& parameters) {
  if (likelihood_.is_sampled()) return false;
  const SerialPrecision present = likelihood_.precision();
  const double log_lik = likelihood_.Anchor(parameters);
  const auto change_with = [&](const SerialPrecision& finer) {
    likelihood_.SetPrecision(finer);
    return std::abs(likelihood_.Score(parameters, nullptr) - log_lik);
  };
  SerialPrecision denser = present;
  denser.density *= 1.5;
  SerialPrecision wider = present;
  wider.effect_points = present.effect_points * 5 / 3;
  const size_t effects = likelihood_.data().effects();
  // Each effect multiplies the cost of a wider rule.
  if (effects > 1) wider.effect_points = present.effect_points + 2;
  const bool can_widen =
      present.effect_points < kMostEffectPoints && likelihood_.nodes() < kMostEffectNodes;
  const double by_grid = change_with(denser);
  const double by_effects = effects > 0 ? change_with(wider) : 0;
  findings_.error = by_grid + by_effects;

  SerialPrecision next = present;
  if (by_grid > likelihood_.noise() && present.density < kFinestDensity) {
    next.density = denser.density;
  }
  if (by_effects > (effects > 1 ? 2e-3 : 1e-4) && can_widen)
    next.effect_points = wider.effect_points;
  likelihood_.SetPrecision(next);
  return next.density > present.density || next.effect_points > present.effect_points;
}

// Near the first-order fit most of the sampling error is shared with that fit, where it is known.
// Taking it away keeps the likelihood ratio between the two orders accurate.
void SerialSolver::Replicate(Solution& solution) {
  const bool is_near_first_order = solution.log_lik - first_order_log_lik_ < 8;
  SerialPrecision precision = likelihood_.precision();
  Vector mean_gradient(likelihood_.size());
  Vector gradient;
  Vector values;
  for (int replicate = 0; replicate < kReplicates; ++replicate) {
    precision.sampling.seed = Scramble(precision.sampling.seed + 1);
    likelihood_.SetPrecision(precision);
    likelihood_.Anchor(solution.parameters);
    values.push_back(likelihood_.Score(solution.parameters, &gradient));
    mean_gradient = Moved(std::move(mean_gradient), 1.0 / kReplicates, gradient);
    if (is_near_first_order) {
      values.back() += first_order_log_lik_ - likelihood_.Score(first_order_, nullptr);
    }
  }
  solution.log_lik = Sum(values) / kReplicates;
  for (double& value : values) value -= solution.log_lik;
  findings_.error = std::sqrt(Dot(values, values) / (kReplicates * (kReplicates - 1)));
  if (!solution.information) return;
  findings_.distance = std::sqrt(Dot(mean_gradient, solution.information->Solve(mean_gradient)));
}

Solution SerialSolver::Solve(Vector start, const Stage& approach, const Stage& finish) {
  const bool adapts = likelihood_.is_sampled() || likelihood_.data().effects() > 0;
  Solution solution{.parameters = std::move(start)};
  for (int stage = 0; stage < kMostStages; ++stage) {
    const double before = likelihood_.Anchor(solution.parameters);
    Continue(approach, solution);
    if (solution.iterations >= settings_.max_iterations) break;
    if (IsAtUnitRoot(likelihood_, solution.parameters)) break;
    const bool has_stopped = solution.status != Solution::Status::kOutOfIterations;
    const bool is_settled = solution.log_lik - before < 1 || (has_stopped && !adapts);
    if (is_settled && !Refine(solution.parameters)) break;
  }
  if (IsAtUnitRoot(likelihood_, solution.parameters)) {
    solution.status = Solution::Status::kStalled;
    solution.information.reset();
    solution.drift.clear();
    return solution;
  }
  Continue(finish, solution);
  if (likelihood_.is_sampled()) Replicate(solution);
  if (drift_.empty()) return solution;
  solution.drift = drift_;
  solution.drift.resize(likelihood_.size());
  solution.status = Solution::Status::kDiverged;
  return solution;
}

Solution SerialSolver::Directly() {
  const SerialData& data = likelihood_.data();
  Vector start;
  if (likelihood_.order() > 1 && !data.innovations.is_cauchy()) {
    SerialLikelihood simpler(data, 1, SerialPrecision::For(data));
    SerialSolver solver(simpler, {.tolerance = 1e-6});
    const Solution first = solver.Directly();
    if (first.status == Solution::Status::kConverged) {
      start = first.parameters;
      start.insert(start.end() - static_cast<ptrdiff_t>(data.loadings()), likelihood_.order() - 1,
                   0);
      first_order_ = start;
      first_order_log_lik_ = first.log_lik;
      findings_.independent_log_lik = solver.findings_.independent_log_lik;
      // A loading of zero is a stationary point.
      for (size_t t = 0; t < data.loadings(); ++t) {
        double& loading = start[likelihood_.first_loading() + t];
        const double least = 0.3 * data.random->start[t];
        if (std::abs(loading) < least) loading = least;
      }
    }
  }
  SecantSteering steering(likelihood_);
  const auto approach = [&](const Vector& from, SolverSettings settings) {
    settings.tolerance = std::max(settings.tolerance, likelihood_.is_sampled() ? 1e-5 : 1e-9);
    settings.max_iterations = std::min(settings.max_iterations, kStageIterations);
    steering.ForgetGradient();
    return MaximiseByNewton(steering, from, settings);
  };
  const auto finish = [&](const Vector& from, const SolverSettings& settings) {
    return MaximiseByNewton(likelihood_, from, settings);
  };
  return Solve(start.empty() ? Start() : start, approach, finish);
}

Solution SerialSolver::ByMonteCarloEm() {
  const SerialData& data = likelihood_.data();
  EmStep step(likelihood_);
  MonteCarloMap map{.step = std::ref(step), .first_draws = 64};
  const size_t cells = data.panel.rows.size() * likelihood_.nodes();
  while (map.most_draws > 512 && map.most_draws > 20000000 / cells) map.most_draws /= 2;
  const auto finish = [&](const Vector& from, const SolverSettings& settings) {
    Solution solution = IterateByMonteCarlo(likelihood_, map, from, settings);
    map.first_draws = solution.monte_carlo->draws;
    return solution;
  };
  const auto approach = [&](const Vector& from, SolverSettings settings) {
    settings.max_iterations = std::min(settings.max_iterations, kStageIterations);
    return finish(from, settings);
  };
  return Solve(Start(), approach, finish);
}

}  // namespace ogive
