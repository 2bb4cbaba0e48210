#include "layers/frailty/frailty_report.h"

#include <algorithm>

#include "layers/random_report.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

// With more rows than this, a record for each would be far larger than the data.
constexpr size_t kMostListedRows = 100000;

// Each unit's posterior frailty. It also fills `moments`.
std::vector<LevelEffects> ReportEffects(const FrailtyLikelihood& likelihood,
                                        const Vector& parameters, double critical, Frame& frame,
                                        Posterior& moments) {
  const FrailtyUnits& units = likelihood.units();
  std::vector<LevelEffects> effects;
  if (!units.is_shared() && units.count > kMostListedRows) return effects;
  const bool binary = units.kind == FrailtyKind::kBinary;
  Vector steps;
  for (const Dual& step : units.Classes(parameters).steps) steps.push_back(step.value);
  const double size = Sum(steps);
  const std::vector<size_t> rows = frame.TableRows();
  for (const Imputed& posterior : likelihood.Weigh(parameters)) {
    const size_t unit = effects.size();
    double multiplier = 0;
    for (size_t k = 0; k < posterior.points.size(); ++k) {
      const double f = Dot(steps.data(), posterior.points.nodes.row(k), steps.size());
      moments.Add(unit, std::exp(posterior.points.log_weights[k]), &f);
      multiplier += std::exp(posterior.points.log_weights[k] + f);
    }
    const double mean = moments.means(unit, 0);
    const double error = std::sqrt(std::max(moments.Covariance(unit)(0, 0), 0.0));
    const auto end = [&](double margin) {
      return Vector{binary ? std::clamp(mean + margin, 0.0, size) : mean + margin};
    };
    effects.push_back(
        {units.is_shared() ? LevelLabel(units.factor().groups, unit) : Cat(rows[unit] + 1),
         {{mean}, {error}, end(-critical * error), end(critical * error)},
         multiplier});
    if (units.distribution == "binary") effects.back().probability = posterior.statistic;
    if (units.distribution != "discrete") continue;
    for (const double log_weight : posterior.points.log_weights) {
      effects.back().classes.push_back(std::exp(log_weight));
    }
  }
  return effects;
}

// At the mean of the law's covariates, where v is its first parameter.
Dual LogDeviation(const FrailtyUnits& units, const Vector& parameters) {
  const Dual v = Dual::Parameter(parameters, units.first_law());
  if (units.kind != FrailtyKind::kBinary) return 0.5 * v;
  // The variance is a sum over pairs of classes, in which nothing cancels.
  const std::vector<Atom> atoms = units.Classes(parameters).At(v);
  Dual log_variance = -kInfinity;
  for (size_t k = 0; k < atoms.size(); ++k) {
    for (size_t j = 0; j < k; ++j) {
      log_variance = LogSumExp(
          log_variance, atoms[j].log_share + atoms[k].log_share + 2 * Log(atoms[k].f - atoms[j].f));
    }
  }
  return 0.5 * log_variance;
}

RandomEffects ReportSpread(const FrailtyUnits& units, const Estimates& estimates, double critical) {
  const Dual log_sd = LogDeviation(units, estimates.parameters);
  const double sd = std::exp(log_sd.value);
  const double error = estimates.StdError(log_sd);
  return {
      units.factor().name,
      "frailty",
      {"(Intercept)"},
      {{sd}, {sd * error}, {sd * std::exp(-critical * error)}, {sd * std::exp(critical * error)}},
      {Band{.estimate = {1}, .low = {1}, .high = {1}}}};
}

void ReportTests(const FrailtyLikelihood& likelihood, const FrailtySearch& search,
                 FrailtySummary& frailty, Fit& fit) {
  if (!ReachedMaximum(search.best())) return;
  const auto statistic = [&](double smaller) {
    return std::max(2 * (search.best().log_lik - smaller), 0.0);
  };
  const size_t slopes = likelihood.law().columns.size() - 1;
  if (!std::isnan(search.constant_log_lik)) {
    frailty.covariate_test = ChiSquareTest::Of(statistic(search.constant_log_lik), slopes);
  }
  // In the other laws, some parameter has no meaning without a frailty, and the ratio has no simple
  // null distribution.
  const bool one_variance = slopes == 0 && likelihood.units().kind != FrailtyKind::kBinary;
  if (!one_variance || !ReachedMaximum(search.without)) return;
  const double ratio = statistic(search.without.log_lik);
  fit.random_test = ChiSquareTest{ratio, 1, BoundaryPValue(ratio, 1)};
}

}  // namespace

void ReportFrailty(const FrailtyLikelihood& likelihood, const Encoding& law,
                   const FrailtySearch& search, Frame& frame, Fit& fit) {
  const FrailtyUnits& units = likelihood.units();
  const Vector& parameters = fit.estimates.parameters;
  const double critical = fit.estimates.Critical(fit.spec.level);
  std::vector<Posterior> moments{{units.count, 1}};
  fit.random = {ReportSpread(units, fit.estimates, critical)};
  fit.random[0].effects = ReportEffects(likelihood, parameters, critical, frame, moments[0]);

  FrailtySummary& frailty =
      fit.frailty.emplace(FrailtySummary{units.distribution, units.is_shared(), search.Maxima()});
  if (units.distribution == "binary") frailty.size = units.Size(parameters);
  if (units.distribution == "discrete") {
    for (const Atom& atom : units.Classes(parameters).At(parameters[units.first_law()])) {
      frailty.classes.push_back({atom.f.value, std::exp(atom.log_share.value)});
    }
  }
  frailty.truncation = units.truncation;
  ReportTests(likelihood, search, frailty, fit);

  Value state = Value::Record(
      {{"distribution", units.distribution}, {"firstLaw", units.first_law()}, {"law", law.Save()}});
  if (units.fixed_size) state.Set("size", *units.fixed_size);
  if (units.is_shared()) {
    // Whatever the number of steps, what is saved of a cluster is its one frailty.
    RandomStructure saved{.factors = {units.factor()}};
    saved.factors[0].effects.size = 1;
    state.Set("clusters", SaveRandomEffects(saved, moments, false)["factors"].items()[0]);
  }
  fit.state.Set("frailty", std::move(state));
}

void AppendClassCoefficients(const FrailtyUnits& units, const Vector& parameters,
                             std::vector<Coefficient>& out) {
  if (units.fixed_size) return;
  const FittedClasses classes = units.Classes(parameters);
  Dual cut;
  for (size_t j = 0; j < classes.gaps.size(); ++j) {
    cut = cut + classes.gaps[j];
    out.push_back({"random", "", Cat("(Cut ", j + 3, ")"), cut});
  }
  Dual size;
  for (size_t j = 0; j < classes.steps.size(); ++j) {
    size = size + classes.steps[j];
    const bool is_binary = units.distribution == "binary";
    out.push_back({"random", "", is_binary ? "(Size)" : Cat("(Size ", j + 2, ")"), size});
  }
}

}  // namespace ogive
