// Optimise for balance.
#include <algorithm>
#include <cmath>

#include "analysis/checks/measures.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

// No point of the plot stands for fewer observations, so that none shows a row.
constexpr double kLeastInGroup = 10;
constexpr int kMostSteps = 50;

Vector Counts(const Observed& seen) {
  return seen.weights.kind == Weights::Kind::kFrequency ? seen.weights.values
                                                        : Vector(seen.size(), 1);
}

// Between groups of about equal weight. Rows with the same prediction stay together.
Vector ChooseLimits(const Judged& judged, size_t bins) {
  const std::vector<size_t> sample = EvenPlaces(judged.seen.size());
  const Observed seen = judged.seen.Part(sample);
  const Ranking ranking = Rank(Picked(judged.predicted, sample));
  Vector weights(ranking.distinct.size());
  Vector counts(weights.size());
  const Vector own = Counts(seen);
  for (size_t i = 0; i < own.size(); ++i) {
    weights[ranking.codes[i]] += seen.weights.values[i];
    counts[ranking.codes[i]] += own[i];
  }
  const double total = Sum(weights);
  double left = Sum(counts);
  const double groups =
      std::clamp(std::floor(left / kLeastInGroup), 1.0, static_cast<double>(bins));
  Vector limits;
  double passed = 0;
  double held = 0;
  double next = 1;
  for (size_t k = 0; k + 1 < weights.size(); ++k) {
    passed += weights[k] * groups / total;
    held += counts[k];
    left -= counts[k];
    const bool is_due = weights.size() <= bins || passed >= next - 1e-9;
    const double gap = ranking.distinct[k + 1] - ranking.distinct[k];
    if (!is_due || held < kLeastInGroup || left < kLeastInGroup ||
        gap <= 1e-13 * std::abs(ranking.distinct[k])) {
      continue;
    }
    limits.push_back(ranking.distinct[k] + gap / 2);
    next = std::floor(passed + 1e-9) + 1;
    held = 0;
  }
  return limits;
}

// Wilson's interval, for as many independent rows as would give this error.
void AddChance(double chance, double error, double rows, double critical, Measure& measure) {
  const double spread = std::max(chance * (1 - chance), 0.0);
  const double pull = critical * critical * (spread > 1e-12 ? error * error / spread : 1 / rows);
  const double margin = std::isnan(error) ? kNaN : std::sqrt(pull * (spread + pull / 4));
  measure.Add(chance, error, std::max((chance + pull / 2 - margin) / (1 + pull), 0.0),
              std::min((chance + pull / 2 + margin) / (1 + pull), 1.0));
}

// Each group has its own estimate of censoring, so its chance is Kaplan and Meier's.
CalibrationPoints FindPoints(const Judged& judged, const Vector& limits, bool is_chance) {
  Codes groups;
  for (const double value : judged.predicted) {
    groups.push_back(static_cast<int32_t>(std::upper_bound(limits.begin(), limits.end(), value) -
                                          limits.begin()));
  }
  CalibrationPoints points;
  for (const std::vector<size_t>& rows : PlacesByCode(groups, limits.size() + 1)) {
    const Observed part = judged.seen.Part(rows);
    const Vector& weights = part.weights.values;
    points.count.push_back(Sum(Counts(part)));
    points.predicted.push_back(Dot(Picked(judged.predicted, rows), weights) / Sum(weights));
    if (rows.empty() || (!judged.time && !judged.states.is_complete())) {
      points.observed.Add(kNaN, kNaN, kNaN, kNaN);
      continue;
    }
    const KnownStates states = judged.time
                                   ? KnownStates(part, *judged.time)
                                   : KnownStates(part, Picked(judged.states.outcomes(), rows));
    const double mean = states.Mean(states.outcomes());
    const double error = judged.errors.wanted() && !std::isnan(mean)
                             ? part.StdError(states.Influence(states.outcomes()))
                             : kNaN;
    const double critical = judged.errors.critical();
    if (is_chance) {
      AddChance(mean, error, points.count.back(), critical, points.observed);
    } else {
      points.observed.Add(mean, error, mean - critical * error, mean + critical * error);
    }
  }
  return points;
}

// What must be added to every predicted log odds for the mean chance to be the observed one.
void MeasureIntercept(const Judged& judged, Measure& intercept) {
  const KnownStates& states = judged.states;
  const double observed = states.Mean(states.outcomes());
  Vector gaps(judged.predicted.size());
  double shift = 0;
  for (int step = 0; step < kMostSteps && observed > 1e-12 && observed < 1 - 1e-12; ++step) {
    const double factor = std::exp(shift);
    double information = 0;
    for (size_t i = 0; i < gaps.size(); ++i) {
      const double p = judged.predicted[i];
      const double moved = p * factor / (1 - p + p * factor);
      gaps[i] = states.outcomes()[i] - moved;
      information += states.shares()[i] * moved * (1 - moved);
    }
    const double change = states.Mean(gaps) / information;
    shift += std::clamp(change, -1.0, 1.0);
    if (!(std::abs(change) < 1e-7)) continue;
    for (double& gap : gaps) gap /= information;
    return judged.errors.Add(shift, judged.errors.wanted() ? states.Influence(gaps) : Vector(),
                             Errors::Scale::kPlain, intercept);
  }
  intercept.Add(kNaN, kNaN, kNaN, kNaN);
}

// One column's part in the logistic regression, with its own intercept taken out.
struct LogisticPart {
  explicit LogisticPart(const Judged& of) : judged(&of), gaps(of.predicted.size()) {
    for (const double p : of.predicted) log_odds.push_back(std::log(p / (1 - p)));
  }

  void Evaluate(double slope) {
    const Vector& shares = judged->states.shares();
    weight = gap = score = information = 0;
    double moment = 0;
    for (size_t i = 0; i < gaps.size(); ++i) {
      // A prediction of certainty has no log odds.
      const double z = log_odds[i];
      if (!std::isfinite(z)) continue;
      const double p = 1 / (1 + std::exp(-intercept - slope * z));
      const double variance = shares[i] * p * (1 - p);
      gaps[i] = judged->states.outcomes()[i] - p;
      gap += shares[i] * gaps[i];
      score += shares[i] * gaps[i] * z;
      weight += variance;
      moment += variance * z;
      information += variance * z * z;
    }
    centre = moment / weight;
    score -= centre * gap;
    information -= centre * moment;
  }

  Vector Influence() const {
    Vector scores = gaps;
    for (size_t i = 0; i < scores.size(); ++i)
      scores[i] *= std::isfinite(log_odds[i]) ? log_odds[i] - centre : 0;
    return judged->states.Influence(scores);
  }

  const Judged* judged;
  Vector log_odds;
  Vector gaps;
  double intercept = 0;
  double weight = 0;
  double gap = 0;
  double centre = 0;
  double score = 0;
  double information = 0;
};

}  // namespace

void MeasureCalibration(const Judged& judged, bool is_chance, Assessment& result) {
  const KnownStates& states = judged.states;
  // Rows that enter late are survivors, so they need the same weights as their outcomes.
  const KnownStates plain(judged.seen, Vector());
  const KnownStates& all = judged.seen.entry.empty() ? plain : states;
  const double observed = result.observed.emplace_back(states.Mean(states.outcomes()));
  const double expected = result.expected.emplace_back(all.Mean(judged.predicted));
  Vector influence;
  if (judged.errors.wanted()) {
    influence = Moved(states.Influence(states.outcomes()), is_chance ? -observed / expected : -1,
                      all.Influence(judged.predicted));
    for (double& value : influence) value /= is_chance ? expected : 1;
  }
  judged.errors.Add(is_chance ? observed / expected : observed - expected, influence,
                    is_chance ? Errors::Scale::kLog : Errors::Scale::kPlain, result.in_the_large);
  if (is_chance) MeasureIntercept(judged, result.intercept);

  std::vector<Vector>& limits = result.settled.group_limits;
  const size_t column = result.points.size();
  if (limits.size() == column) limits.push_back(ChooseLimits(judged, result.settled.bins));
  result.points.push_back(FindPoints(judged, limits[column], is_chance));
}

void MeasureLogisticSlope(const std::vector<Judged>& all_judged, Measure& slope) {
  std::vector<LogisticPart> parts;
  const Errors* errors = nullptr;
  for (const Judged& judged : all_judged) {
    const double observed = judged.states.Mean(judged.states.outcomes());
    if (!(observed > 1e-12 && observed < 1 - 1e-12)) continue;
    parts.emplace_back(judged).intercept = std::log(observed / (1 - observed));
    if (errors == nullptr || !judged.errors.wanted()) errors = &judged.errors;
  }
  double estimate = 0;
  for (int step = 0; step < kMostSteps && errors != nullptr; ++step) {
    double score = 0;
    double information = 0;
    double largest = 0;
    for (LogisticPart& part : parts) {
      part.Evaluate(estimate);
      score += part.score;
      information += part.information;
      largest = std::max(largest, std::abs(part.gap / part.weight));
    }
    if (!(information > 1e-12)) break;
    largest = std::max(largest, std::abs(score / information));
    const double damping = std::min(1.0, 0.5 / largest);
    estimate += damping * score / information;
    for (LogisticPart& part : parts)
      part.intercept += damping * (part.gap / part.weight - part.centre * score / information);
    if (largest > 1e-8) continue;
    Vector influence(all_judged[0].seen.size());
    for (size_t k = 0; k < parts.size() && errors->wanted(); ++k)
      influence = Moved(std::move(influence), 1 / information, parts[k].Influence());
    return errors->Add(estimate, influence, Errors::Scale::kPlain, slope);
  }
  slope.Add(kNaN, kNaN, kNaN, kNaN);
}

}  // namespace ogive
