// Optimise for balance.
#include "algorithms/steps/odds_equations.h"

#include <algorithm>
#include <cmath>

#include "numeric/root.h"

namespace ogive {
namespace {

// D(h, g) / L(g), where D is minus the slope of the chord of L from h to g.
double Chord(const Transform& transform, size_t row, double h, double g) {
  return h == g ? transform.Rate(row, g) : std::expm1(transform.Drop(row, h, g - h)) / (g - h);
}

// Fills one stratum's jumps, given its last H, and returns the H before its first step.
double RunBackwards(const StepData& data, const Load& load, size_t last, double h, Vector& jumps) {
  double total = 0;
  for (size_t step = last;; --step) {
    // Below zero the trial has already failed, and the rest only says by how much.
    total += load(step, std::max(h, 0.0));
    jumps[step] = data.events(step) / total;
    h -= jumps[step];
    if (data.OpensStratum(step)) return h;
  }
}

}  // namespace

Load OddsLoad(const StepData& data, const Transform& transform) {
  return [&](size_t step, double h) {
    double total = 0;
    const auto add = [&](size_t row, double weight) { total += weight * transform.Rate(row, h); };
    data.ForLeavers(step, add);
    data.ForEvents(step, add);
    if (!data.ClosesStratum(step)) data.ForEvents(step + 1, add);
    return total;
  };
}

// With G the previous H, the expectation of 1 / (U + h) is D(h, G_i) / L(G_i) for a row censored at
// step i, and (D(h, G_{i-1}) - D(h, G_i)) / (L(G_{i-1}) - L(G_i)) for an event there.
Load ImputedLoad(const StepData& data, const Transform& transform, const Vector& previous) {
  return [&](size_t step, double h) {
    double total = 0;
    data.ForLeavers(step, [&](size_t row, double weight) {
      const double g = previous[step];
      total += weight * Chord(transform, row, h, g) / data.ChanceOfFate(transform, row, g);
    });
    const auto add_events = [&](size_t at) {
      const double before = data.Before(previous, at);
      data.ForEvents(at, [&](size_t row, double weight) {
        const double dying = -std::expm1(-transform.Drop(row, before, previous[at] - before));
        const double after = dying < 1 ? (1 - dying) * Chord(transform, row, h, previous[at]) : 0;
        total += weight * (Chord(transform, row, h, before) - after) / dying;
      });
    };
    add_events(step);
    if (!data.ClosesStratum(step)) add_events(step + 1);
    return total;
  };
}

Vector DcaStep(const StepData& data, const Load& load, const Vector& h) {
  Vector jumps(h.size());
  double total = 0;
  for (size_t step = h.size(); step-- > 0;) {
    if (data.ClosesStratum(step)) total = 0;
    total += load(step, h[step]);
    jumps[step] = data.events(step) / total;
  }
  return data.Cumulated(std::move(jumps));
}

Vector SolveRecursively(const StepData& data, const Load& load, const Vector& guess) {
  Vector jumps(guess.size());
  for (size_t last = 0; last < guess.size(); ++last) {
    if (!data.ClosesStratum(last)) continue;
    const auto origin = [&](double log_h) {
      return RunBackwards(data, load, last, std::exp(log_h), jumps);
    };
    origin(FindRisingRoot(origin, std::log(guess[last])));
  }
  return data.Cumulated(std::move(jumps));
}

}  // namespace ogive
