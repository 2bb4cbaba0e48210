#include "families/survival/observed/turnbull.h"

#include <algorithm>
#include <numeric>

#include "families/survival/hub_likelihood.h"
#include "families/survival/step_support.h"
#include "inference/covariance.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// At each step, log survival and its standard error, and the chance of the event given survival so
// far. The last stays defined after an infinite step.
struct StepEstimates {
  Vector log_height;
  Vector log_error;
  Vector hazard;
};

StepEstimates Maximise(const Steps& steps, const Vector& weights, bool late_entry,
                       Warnings& warnings) {
  const LinkPointer link = MakeLink({"cloglog"});
  const DesignMatrix design{weights.size()};
  const StepLayout layout =
      ReduceToSupport({steps, *link, /*restarts=*/true, late_entry}, link, design, weights);
  const StepLikelihood likelihood(link, layout, design, weights);
  const auto hubs = HubLikelihood::For(likelihood);
  const Solution solution =
      MaximiseByNewton(Solvable(likelihood, hubs), likelihood.Start(), {.max_iterations = 500});
  if (solution.status != Solution::Status::kConverged) {
    warnings.Add("not-converged", "Turnbull's estimate stopped short of a clear maximum.");
  }
  const Vector variances = solution.information
                               ? Covariance(*solution.information).BandVariances({})
                               : Vector(layout.start.size(), kNaN);
  StepEstimates out{Vector(steps.size()), Vector(steps.size()), Vector(steps.size())};
  double cumulative_hazard = 0;
  double variance = 0;
  bool extinct = false;
  for (size_t k = 0, next = 0; k < steps.size(); ++k) {
    if (next < layout.step.size() && static_cast<size_t>(layout.step[next]) == k) {
      const int32_t threshold = layout.threshold[next++];
      const bool infinite = threshold == kInfiniteStep;
      const double reached = infinite ? kInfinity : std::exp(solution.parameters[threshold]);
      out.hazard[k] = -std::expm1(cumulative_hazard - reached);
      cumulative_hazard = infinite ? 0 : reached;
      variance = infinite ? kNaN : variances[threshold];
      extinct |= infinite;
    }
    out.log_height[k] = extinct ? -kInfinity : -cumulative_hazard;
    out.log_error[k] = cumulative_hazard * std::sqrt(variance);
  }
  return out;
}

// Shares each event among its steps in proportion to their probabilities.
Vector ExpectedEvents(const Steps& steps, const Vector& weights, const Vector& hazard) {
  const size_t size = steps.size();
  // Survival up to each step, which starts afresh after a hazard of one, and where that next is.
  Vector alive(size + 1, 1);
  for (size_t k = 0; k < size; ++k) alive[k + 1] = hazard[k] < 1 ? alive[k] * (1 - hazard[k]) : 1;
  std::vector<size_t> last(size + 1, size);
  for (size_t k = size; k-- > 0;) last[k] = hazard[k] < 1 ? last[k + 1] : k;
  Vector shares(size + 1);
  for (size_t row = 0; row < weights.size(); ++row) {
    const size_t first = steps.survived[row];
    const size_t end = std::min<size_t>(steps.failed[row], last[first] + 1);
    if (first == end) continue;
    const double share = weights[row] / (alive[first] - (end > last[first] ? 0 : alive[end]));
    shares[first] += share;
    shares[end] -= share;
  }
  std::partial_sum(shares.begin(), shares.end(), shares.begin());
  Vector events(size);
  for (size_t k = 0; k < size; ++k) events[k] = shares[k] * alive[k] * hazard[k];
  return events;
}

}  // namespace

CurvePoints TurnbullCurve(const SurvivalResponse& response, const Vector& weights,
                          const Steps& steps, Warnings& warnings) {
  const auto [log_height, log_error, hazard] =
      Maximise(steps, weights, !response.entry.empty(), warnings);
  const Vector events = ExpectedEvents(steps, weights, hazard);
  CurvePoints points;
  Vector& from = points.from;
  for (size_t k = 0; k < steps.size(); ++k) {
    if (!(hazard[k] > 0)) continue;
    from.push_back(steps.from[k]);
    points.Add(steps.time[k], events[k] / hazard[k], events[k], log_height[k], log_error[k]);
  }
  // A censored row counts at the last point that it reached. One more point ends the follow-up.
  const auto censored =
      RowsWhere(weights.size(), [&](size_t row) { return response.event[row] == 0; });
  double last_seen = -kInfinity;
  for (const size_t row : censored) last_seen = std::max(last_seen, response.time[row]);
  const bool ends_later = !censored.empty() && (from.empty() || last_seen > points.time.back());
  if (ends_later) {
    points.Add(last_seen, 0, 0, from.empty() ? 0 : points.log_height.back(),
               from.empty() ? 0 : points.log_error.back());
    from.push_back(last_seen);
  }
  for (const size_t row : censored) {
    const auto after = std::upper_bound(points.time.begin(), points.time.end(), response.time[row]);
    if (after != points.time.begin())
      points.censored[after - points.time.begin() - 1] += weights[row];
  }
  if (ends_later) points.at_risk.back() = points.censored.back();
  return points;
}

}  // namespace ogive
