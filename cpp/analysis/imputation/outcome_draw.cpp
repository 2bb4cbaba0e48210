// Optimise for balance.
#include "analysis/imputation/outcome_draw.h"

#include <algorithm>

#include "analysis/bootstrap_censoring.h"
#include "formula/parser.h"
#include "model/catalogue.h"
#include "numeric/buckets.h"
#include "response/category_ranges.h"
#include "response/survival_response.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// A longer band has steps that rest on an event or two, which normal draws would put out of order.
// It moves only with the slopes.
constexpr size_t kLongestDrawnBand = 20;

SeenOutcomes ReadCategories(const Expression& response, const Levels& fitted, Frame& frame) {
  SeenOutcomes seen;
  if (response.is_call("Interval")) {
    const CategoricalResponse ranges = ReadCategoryRanges(response, frame);
    seen.lower.assign(ranges.factor.codes.begin(), ranges.factor.codes.end());
    seen.upper.assign(ranges.highest_codes().begin(), ranges.highest_codes().end());
    return seen;
  }
  const Factor factor = frame.Categorise(response, frame.Take(response));
  const Codes places = Recode(factor.codes, fitted.Find(factor.levels.Labels()));
  seen.lower.assign(places.begin(), places.end());
  seen.upper = seen.lower;
  return seen;
}

// In the terms of covariance.h, a draw of (e - M b, b).
Vector DrawError(const Covariance& covariance, bool with_band, Random& random) {
  const Matrix& regression = covariance.regression();
  Vector error(covariance.size());
  const EnvelopeFactor& precision = covariance.precision();
  if (with_band && precision.size() <= kLongestDrawnBand) {
    for (size_t k = 0; k < precision.size(); ++k)
      error[k] = std::sqrt(precision.pivot(k)) * random.Normal();
    precision.Backward(error.data(), 1);
  }
  // A sandwich over few clusters is singular.
  Matrix dense = covariance.dense();
  for (size_t j = 0; j < dense.rows(); ++j) dense(j, j) = (1 + 1e-8) * dense(j, j) + 1e-30;
  const std::optional<Cholesky> root = Cholesky::Of(std::move(dense));
  Vector z;
  double* of_dense = error.data() + regression.rows();
  for (size_t j = 0; root && j < regression.columns(); ++j) {
    z.push_back(random.Normal());
    of_dense[j] = Dot(root->lower().row(j), z.data(), j + 1);
  }
  for (size_t k = 0; k < regression.rows(); ++k)
    error[k] -= Dot(regression.row(k), of_dense, regression.columns());
  return error;
}

// A draw that is impossible, as with thresholds out of order, is pulled towards the estimates.
Vector DrawParameters(const Fit& fit, const Model& model, Random& random) {
  const Estimates& estimates = fit.predictive();
  if (!fit.converged || !estimates.covariance) return estimates.parameters;
  Vector error = DrawError(*estimates.covariance, /*with_band=*/!fit.extended, random);
  error.resize(estimates.parameters.size());
  if (fit.extended || fit.traits.criterion == Criterion::kEstimatingEquations)
    return Moved(estimates.parameters, 1, error);
  const Likelihood& likelihood = model.likelihood();
  for (int halving = 0; halving < 4; ++halving) {
    Vector drawn = Moved(estimates.parameters, std::ldexp(1, -halving), error);
    for (const auto [j, least, above_previous] : likelihood.Bounds())
      drawn[j] = std::max(drawn[j], above_previous ? drawn[j - 1] : least);
    if (std::isfinite(likelihood.Evaluate(drawn, nullptr))) return drawn;
  }
  return estimates.parameters;
}

// The likelihood of what was seen, in one row of a law.
class RowChance {
 public:
  RowChance(const Law& law, const Fit& fit)
      : law_(law),
        is_mean_(fit.traits.outcome == Outcome::kMean && law.support().categories.size() == 0),
        dispersion_(is_mean_ ? fit.working->dispersion[0] : kNaN),
        scale_(law.ScaleOf(is_mean_ ? Quantity::kMean : Quantity::kDensity)),
        link_(law.ScaleOf(Quantity::kDistribution).link) {}

  double LogLik(size_t row, const Location& location, double lower, double upper) const {
    if (is_mean_) {
      // The quasi-likelihood of a count, or of a number of constant variance.
      const double eta = law_.At(Quantity::kMean, row, 0, location).value;
      return (scale_.logged ? lower * eta - std::exp(eta) : -std::pow(lower - eta, 2) / 2) /
             dispersion_;
    }
    if (law_.support().categories.size() > 0) {
      double total = 0;
      for (auto place = static_cast<size_t>(lower); place <= static_cast<size_t>(upper); ++place)
        total += std::exp(LogDensity(row, static_cast<double>(place), location));
      return std::log(total);
    }
    if (law_.support().is_discrete && std::isfinite(upper)) {
      // An event counts at the end of its period.
      const size_t jump = FirstJumpFrom(row, upper);
      if (lower == upper) lower = jump == 0 ? -kInfinity : law_.Jump(row, jump - 1);
      upper = jump < law_.CountJumps(row) ? law_.Jump(row, jump) : kInfinity;
    }
    if (lower == upper) return LogDensity(row, lower, location);
    return LogInterval<Dual>(*link_, Index(row, lower, location), Index(row, upper, location))
        .value;
  }

  NormalRange OnNormalScale(size_t row, const Location& location, double lower,
                            double upper) const {
    if (!is_mean_) return {NormalAt(row, lower - 1, location), NormalAt(row, upper, location)};
    const double eta = law_.At(Quantity::kMean, row, 0, location).value;
    if (scale_.logged) return {NormalAtCount(lower - 1, eta), NormalAtCount(lower, eta)};
    const double residual = (lower - eta) / std::sqrt(dispersion_);
    return {residual, residual};
  }

 private:
  double NormalAt(size_t row, double place, const Location& location) const {
    if (place < 0) return -kInfinity;
    const double index = Index(row, place, location);
    if (std::isinf(index)) return index;
    const double below = link_->Cdf(index).value;
    return below < 0.5 ? NormalQuantile(std::max(below, 1e-300))
                       : -NormalQuantile(std::max(link_->Sf(index).value, 1e-300));
  }

  // A count is at most y while a gamma variable exceeds its mean, and the cube root of that is
  // nearly normal (Wilson and Hilferty).
  double NormalAtCount(double count, double log_mean) const {
    if (count <= -0.5) return -kInfinity;
    const double shape = (count + 0.5) / dispersion_ + 0.5;
    const double root = std::cbrt(std::exp(log_mean) / dispersion_ / shape);
    return 3 * std::sqrt(shape) * (1 - 1 / (9 * shape) - root);
  }

  double Index(size_t row, double point, const Location& location) const {
    return std::isinf(point) ? point : law_.At(Quantity::kDistribution, row, point, location).value;
  }

  double LogDensity(size_t row, double point, const Location& location) const {
    const double working = law_.At(Quantity::kDensity, row, point, location).value;
    return scale_.logged ? working : std::log(scale_.Back(working).value);
  }

  size_t FirstJumpFrom(size_t row, double time) const {
    size_t first = 0;
    for (size_t end = law_.CountJumps(row); first < end;) {
      const size_t middle = first + (end - first) / 2;
      const double jump = law_.Jump(row, middle);
      if (jump < time && !SameButForRounding(jump, time)) {
        first = middle + 1;
      } else {
        end = middle;
      }
    }
    return first;
  }

  const Law& law_;
  bool is_mean_;
  double dispersion_;
  Scale scale_;
  LinkPointer link_;
};

// In Fine and Gray's model, a row with a competing event stays free of the event until it would
// have been censored. That time is drawn from the censoring of its stratum.
void FollowRivals(SeenOutcomes& seen, Random& random) {
  const Buckets strata = SortIntoBuckets(seen.strata.codes, seen.strata.size());
  for (size_t stratum = 0; stratum < seen.strata.size(); ++stratum) {
    const std::span rows(strata.items.data() + strata.starts[stratum],
                         strata.items.data() + strata.starts[stratum + 1]);
    Vector times;
    Vector is_censored;
    Vector weights;
    for (const int32_t row : rows) {
      times.push_back(seen.lower[row]);
      is_censored.push_back(std::isinf(seen.upper[row]) ? 1 - seen.rivals[row] : 0);
      weights.push_back(seen.weights[row]);
    }
    const LimitLaw censoring(times, is_censored, {}, weights);
    const double last = MaxAbs(times);
    for (const int32_t row : rows) {
      if (seen.rivals[row] != 0)
        seen.lower[row] = std::min(last, censoring.Draw(seen.lower[row], random));
    }
  }
  seen.rivals.clear();
}

}  // namespace

SeenOutcomes SeenOutcomes::Read(const Fit& fit, ModelInput& input) {
  Expression response = input.formula.response;
  if (fit.response.levels.size() > 0)
    return ReadCategories(response, fit.response.levels, input.frame);
  if (fit.traits.outcome == Outcome::kMean) {
    const Vector values = input.frame.TakeNumbers(response, "an outcome");
    return {values, values};
  }
  if (!response.is_call("Surv") && !response.is_call("Interval"))
    response = Expression::Call("Surv", {response});
  const SurvivalResponse times = ReadCensoredTimes(
      response, input.frame, true, fit.traits.outcome == Outcome::kTime ? 0 : -kInfinity);
  SeenOutcomes seen{times.time, times.upper, times.entry};
  for (size_t row = seen.upper.size(); row < seen.lower.size(); ++row)
    seen.upper.push_back(times.event[row] != 0 ? seen.lower[row] : kInfinity);
  if (!input.spec.competing) return seen;
  seen.rivals = input.frame.TakeNumbers(Parse(*input.spec.competing), "a test");
  seen.strata = ReadGroups(
      ParseFormula(input.spec.formula, input.frame.table().names()).right.strata, input.frame);
  seen.weights = input.frame.weights();
  return seen;
}

OutcomeDraw::OutcomeDraw(Fit fit, const Model& model, SeenOutcomes seen, Random& random)
    : fit_(std::move(fit)),
      seen_(std::move(seen)),
      salt_(static_cast<uint64_t>(random.Below(1 << 30)) << 32) {
  Vector drawn = DrawParameters(fit_, model, random);
  (fit_.extended ? *fit_.extended : fit_.estimates).parameters = std::move(drawn);
  if (fit_.spec.hazard == "subdistribution") FollowRivals(seen_, random);
}

// The likelihood of cause-specific hazards has a factor for each cause.
Vector OutcomeDraw::LogLiks(const Table& candidates, const std::vector<size_t>& owners,
                            std::vector<NormalRange>* ranges) const {
  Vector log_liks = OfCause(false, candidates, owners, ranges);
  if (seen_.rivals.empty()) return log_liks;
  return Moved(std::move(log_liks), 1, OfCause(true, candidates, owners, nullptr));
}

Vector OutcomeDraw::OfCause(bool of_rival, const Table& candidates,
                            const std::vector<size_t>& owners,
                            std::vector<NormalRange>* ranges) const {
  Warnings ignored;
  const LawPointer law = LoadLaw({fit_, candidates, {.of_rival = of_rival}, ignored});
  if (ranges != nullptr) ranges->assign(owners.size(), {});
  const RowChance chance(*law, fit_);
  Vector log_liks(owners.size(), -kInfinity);
  for (size_t row = 0; row < owners.size(); ++row) {
    Location location = law->Locate(row);
    if (std::isnan(location[0].value)) continue;
    // What is unknown of a cluster's effects comes as independent standard errors.
    for (Dual& eta : location) {
      for (const auto [index, reach] : eta.gradient) {
        if (index >= kFirstIndependentInput) eta.value += reach * Random(salt_ + index).Normal();
      }
      eta.gradient.clear();
    }
    const size_t owner = owners[row];
    const double lower = seen_.lower[owner];
    double upper = seen_.upper[owner];
    if (of_rival) upper = seen_.rivals[owner] != 0 ? lower : kInfinity;
    double log_lik = chance.LogLik(row, location, lower, upper);
    if (!seen_.entry.empty() && seen_.entry[owner] > law->support().origin)
      log_lik -= chance.LogLik(row, location, seen_.entry[owner], kInfinity);
    if (!std::isfinite(log_lik)) continue;
    log_liks[row] = log_lik;
    if (ranges != nullptr) (*ranges)[row] = chance.OnNormalScale(row, location, lower, upper);
  }
  return log_liks;
}

}  // namespace ogive
