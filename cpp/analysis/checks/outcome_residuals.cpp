// Optimise for balance.
#include "analysis/checks/outcome_residuals.h"

#include <cmath>
#include <numbers>

#include "model/law_of_times.h"

namespace ogive {
namespace {

// A row's outcome on the scale of the index: between two values, given that it exceeds a third.
struct Ends {
  double lower;
  double upper;
  double entry = -kInfinity;
};

Ends FindEnds(const Fit& fit, const FittedRows& fitted, const Observed& seen, size_t row,
              const Location& location) {
  const auto index = [&](double point) { return fitted.Index(row, point, location); };
  if (seen.closed) return {index(seen.lower[row] - 1), index(seen.upper[row])};
  const Law& law = fitted.law();
  // To Fine and Gray's model, a competing event puts the other off for ever.
  const bool never = seen.Competes(row) && fit.spec.hazard == "subdistribution";
  Ends ends{.upper = index(seen.upper[row])};
  if (!seen.IsExact(row)) {
    ends.lower = index(never ? law.FollowUp(row) : seen.lower[row]);
  } else if (law.support().is_discrete) {
    ends.lower = IndexJustBefore(law, row, seen.lower[row], location).value;
  } else {
    ends.lower = ends.upper;
  }
  if (!seen.entry.empty()) ends.entry = index(seen.entry[row]);
  return ends;
}

double LogSurvival(const Link& link, double index) {
  return std::isinf(index) ? std::min(-index, 0.0) : link.LogSf(index).value;
}

double SignedRoot(double sign, double lost_log_lik) {
  return std::copysign(std::sqrt(std::max(2 * lost_log_lik, 0.0)), sign);
}

// The cumulative hazard that a row met while it was known to be event-free, and then over the
// interval that holds its event: zero for an exact time, and Inf for a censored one.
struct Exposure {
  Exposure(const Link& link, const Ends& ends)
      : before(LogSurvival(link, ends.entry) - LogSurvival(link, ends.lower)),
        within(LogSurvival(link, ends.lower) - LogSurvival(link, ends.upper)) {}

  // P(lower than this) - P(higher than this).
  double ProbabilityScale() const { return 1 - std::exp(-before) - std::exp(-before - within); }

  // The mean of 1 - H(T) over the interval, which is the score for a factor on the hazard
  // (Farrington, 2000).
  double Martingale() const {
    if (std::isinf(within)) return -before;
    return (within > 0 ? within / std::expm1(within) : 1) - before;
  }

  // Against the best such factor.
  double Deviance() const {
    if (!(within > 0)) return DevianceOfCount(1, before);
    const auto log_lik = [&](double factor) {
      return std::log(-std::expm1(-factor * within)) - factor * before;
    };
    const bool is_open = before <= 0 || std::isinf(within);
    const double best = is_open ? 0 : log_lik(std::log1p(within / before) / within);
    return SignedRoot(Martingale(), best - log_lik(1));
  }

  double before;
  double within;
};

// Against the best shift of a latent error whose mode is zero, so positive for a high value.
double DevianceOfNumber(const Link& link, const Ends& ends) {
  const auto log_lik = [&](double shift) {
    const double own = ends.lower == ends.upper
                           ? link.LogPdf(ends.lower - shift).value
                           : LogInterval<Dual>(link, ends.lower - shift, ends.upper - shift).value;
    return own - LogSurvival(link, ends.entry - shift);
  };
  if (ends.upper == kInfinity) return SignedRoot(1, -log_lik(0));
  if (ends.lower <= ends.entry) return SignedRoot(-1, -log_lik(0));
  double low = ends.lower;
  if (ends.lower < ends.upper || std::isfinite(ends.entry)) {
    constexpr double kReach = 10;
    low -= kReach;
    for (double high = ends.upper + kReach; high - low > 1e-7 * (1 + std::abs(low));) {
      const double step = (high - low) / std::numbers::phi;
      (log_lik(high - step) < log_lik(low + step) ? low = high - step : high = low + step);
    }
  }
  return SignedRoot(low, log_lik(low) - log_lik(0));
}

// Events less their chances, over the periods in which the row was at risk.
double MartingaleOfTrials(const Law& law, const Observed& seen, size_t row,
                          const Location& location) {
  const Scale scale = law.ScaleOf(Quantity::kHazard);
  double residual = seen.IsExact(row) ? 1 : 0;
  for (size_t k = 0; k < law.CountJumps(row) && law.Jump(row, k) <= seen.lower[row]; ++k) {
    const double time = law.Jump(row, k);
    if (!seen.entry.empty() && time <= seen.entry[row]) continue;
    residual -= scale.Back(law.At(Quantity::kHazard, row, time, location).value).value;
  }
  return residual;
}

double OfOrdered(const std::string& type, const Fit& fit, const FittedRows& fitted,
                 const Observed& seen, size_t row) {
  const Location location = fitted.Locate(row);
  const Support& support = fitted.law().support();
  if (type == "martingale" && support.is_discrete && support.draws_by_hazards &&
      !seen.has_intervals) {
    return MartingaleOfTrials(fitted.law(), seen, row, location);
  }
  const Link& link = fitted.link();
  const Ends ends = FindEnds(fit, fitted, seen, row, location);
  const Exposure exposure(link, ends);
  if (type == "probability-scale") return exposure.ProbabilityScale();
  if (type == "martingale") return exposure.Martingale();
  if (fit.traits.outcome == Outcome::kTime) return exposure.Deviance();
  if (!seen.closed) return DevianceOfNumber(link, ends);
  return SignedRoot(exposure.ProbabilityScale(),
                    -LogInterval<Dual>(link, ends.lower, ends.upper).value);
}

double OfMean(const std::string& type, const Spec& spec, double outcome, double mean) {
  const double gap = outcome - mean;
  if (type != "deviance") return gap;
  if (spec.link) return SignedRoot(gap, -std::log1p(-std::abs(gap)));
  if (spec.family != "poisson") return gap;
  return SignedRoot(gap, (outcome > 0 ? outcome * std::log(outcome / mean) : 0) - gap);
}

// Of a row that is partly classified, each possible category has its share of the chance.
void OfUnordered(const std::string& type, const Vector& chances, double lowest, double highest,
                 double* out) {
  const auto is_possible = [&](size_t k) {
    return lowest <= static_cast<double>(k) && static_cast<double>(k) <= highest;
  };
  double total = 0;
  for (size_t k = 0; k < chances.size(); ++k) total += is_possible(k) ? chances[k] : 0;
  out[0] = SignedRoot(1, -std::log(total));
  for (size_t k = 0; k < chances.size() && type == "response"; ++k)
    out[k] = (is_possible(k) ? chances[k] / total : 0) - chances[k];
}

}  // namespace

double DevianceOfCount(double count, double expected) {
  const double gap = count - expected;
  return SignedRoot(gap, -gap - (count > 0 ? std::log(expected) : 0));
}

Matrix OutcomeResiduals(const std::string& type, const Fit& fit, const FittedRows& fitted,
                        const Observed& seen, Strings& columns) {
  const Law& law = fitted.law();
  const bool is_mean = fit.traits.outcome == Outcome::kMean;
  const bool is_unordered = fit.traits.outcome == Outcome::kUnordered;
  columns = {type};
  if (!seen.others.empty()) columns = law.support().means.labels;
  if (is_unordered && type == "response") columns = law.support().categories.Labels();

  Matrix values(seen.size(), columns.size());
  const Quantity quantity = is_mean ? Quantity::kMean : Quantity::kDensity;
  const Scale scale = law.ScaleOf(quantity);
  Vector expected(is_mean ? columns.size() : law.support().categories.size());
  for (size_t row = 0; row < seen.size(); ++row) {
    if (!is_mean && !is_unordered) {
      values(row, 0) = OfOrdered(type, fit, fitted, seen, row);
      continue;
    }
    const Location location = fitted.Locate(row);
    for (size_t k = 0; k < expected.size(); ++k)
      expected[k] = scale.Back(law.At(quantity, row, static_cast<double>(k), location).value).value;
    if (is_unordered)
      OfUnordered(type, expected, seen.lower[row], seen.upper[row], values.row(row));
    for (size_t k = 0; k < expected.size() && is_mean; ++k) {
      values(row, k) =
          OfMean(type, fit.spec, (k == 0 ? seen.lower : seen.others[k - 1])[row], expected[k]);
    }
  }
  return values;
}

}  // namespace ogive
