// Optimise for balance.
#include "analysis/checks/measures.h"

#include <algorithm>
#include <cmath>

namespace ogive {

void Measure::Add(double value, double error, double least, double most) {
  estimate.push_back(value);
  std_error.push_back(error);
  low.push_back(least);
  high.push_back(most);
}

Errors::Errors(const Observed& seen, double level, bool wanted)
    : seen_(seen), critical_(seen.Critical(level)), wanted_(wanted) {}

void Errors::Add(double estimate, const Vector& influence, Scale scale, Measure& measure) const {
  if (!wanted_ || !std::isfinite(estimate)) return measure.Add(estimate, kNaN, kNaN, kNaN);
  const double error = seen_.StdError(influence);
  const double margin = critical_ * error;
  if (scale == Scale::kPlain)
    return measure.Add(estimate, error, estimate - margin, estimate + margin);
  // At the end of its range, this gives no interval.
  const double rest = scale == Scale::kLog ? 1 : 1 - estimate;
  const double factor = estimate > 0 && rest > 0 ? std::exp(margin / (estimate * rest)) : kNaN;
  const auto moved = [&](double by) {
    return estimate * by / (scale == Scale::kLog ? 1 : rest + estimate * by);
  };
  measure.Add(estimate, error, moved(1 / factor), moved(factor));
}

void MeasureBrier(const Judged& judged, Assessment& result) {
  const KnownStates& states = judged.states;
  const Vector& outcomes = states.outcomes();
  Vector losses(outcomes.size());
  for (size_t i = 0; i < losses.size(); ++i) {
    const double p = judged.predicted[i];
    losses[i] = outcomes[i] * (1 - 2 * p) + p * p;
  }
  const double brier = states.Mean(losses);
  const double risk = states.Mean(outcomes);
  const double null = risk * (1 - risk);
  Vector of_brier;
  Vector of_risk;
  Vector of_scaled;
  if (judged.errors.wanted()) {
    of_brier = states.Influence(losses);
    of_risk = states.Influence(outcomes);
    of_scaled = Moved(Moved(Vector(losses.size()), -1 / null, of_brier),
                      (1 - 2 * risk) * brier / null / null, of_risk);
  }
  judged.errors.Add(brier, of_brier, Errors::Scale::kLogit, result.brier);
  // It turns at a risk of one half, so its interval is the image of the risk's.
  Measure own;
  judged.errors.Add(risk, of_risk, Errors::Scale::kLogit, own);
  const auto at = [](double chance) { return chance * (1 - chance); };
  const double low = own.low[0];
  const double high = own.high[0];
  result.null_brier.Add(null, std::abs(1 - 2 * risk) * own.std_error[0],
                        std::min(at(low), at(high)),
                        std::isnan(low) ? kNaN : at(std::clamp(0.5, low, high)));
  judged.errors.Add(null > 1e-12 ? 1 - brier / null : kNaN, of_scaled, Errors::Scale::kPlain,
                    result.scaled_brier);
}

// A row is treated if its predicted chance reaches the threshold. That gains a case, and costs the
// threshold's odds otherwise (Vickers and Elkin, 2006).
void MeasureNetBenefit(const Judged& judged, bool with_errors, Assessment& result) {
  const Vector& thresholds = result.settled.thresholds;
  const KnownStates& states = judged.states;
  const Vector& outcomes = states.outcomes();
  // By the number of thresholds that a row reaches.
  Vector cases(thresholds.size() + 1);
  Vector treated(cases.size());
  for (size_t i = 0; i < outcomes.size(); ++i) {
    const auto reached =
        std::upper_bound(thresholds.begin(), thresholds.end(), judged.predicted[i]) -
        thresholds.begin();
    cases[reached] += states.shares()[i] * outcomes[i];
    treated[reached] += states.shares()[i];
  }
  for (size_t k = thresholds.size(); k-- > 0;) {
    cases[k] += cases[k + 1];
    treated[k] += treated[k + 1];
  }
  Measure& benefit = result.net_benefit.emplace_back();
  Vector& treat_all = result.treat_all.emplace_back();
  Vector gains(outcomes.size());
  for (size_t k = 0; k < thresholds.size(); ++k) {
    const double threshold = thresholds[k];
    const auto net = [&](size_t from) {
      return states.is_complete() ? (cases[from] - threshold * treated[from]) / (1 - threshold)
                                  : kNaN;
    };
    treat_all.push_back(net(0));
    if (!with_errors || !judged.errors.wanted()) {
      benefit.Add(net(k + 1), kNaN, kNaN, kNaN);
      continue;
    }
    for (size_t i = 0; i < gains.size(); ++i)
      gains[i] = judged.predicted[i] >= threshold ? (outcomes[i] - threshold) / (1 - threshold) : 0;
    judged.errors.Add(net(k + 1), states.Influence(gains), Errors::Scale::kPlain, benefit);
  }
}

}  // namespace ogive
