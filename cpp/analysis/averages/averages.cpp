#include "analysis/averages/averages.h"

#include <algorithm>
#include <cmath>

#include "analysis/averages/standardised.h"
#include "analysis/imputation/imputer.h"
#include "formula/parser.h"
#include "inference/rubin.h"
#include "inference/wald_test.h"

namespace ogive {
namespace {

std::vector<Dual> Pick(const std::vector<Dual>& all, const std::vector<size_t>& places) {
  std::vector<Dual> picked;
  picked.reserve(places.size());
  for (const size_t place : places) picked.push_back(all[place]);
  return picked;
}

// The places of those quantities that the earlier ones do not determine.
std::vector<size_t> Independent(const std::vector<Dual>& quantities, const Estimates& estimates) {
  std::vector<size_t> places;
  for (size_t j = 0; j < quantities.size(); ++j) {
    places.push_back(j);
    if (!std::isfinite(WaldStatistic(Pick(quantities, places), estimates))) places.pop_back();
  }
  return places;
}

// The quantities as parameters of their own.
Estimates Jointly(const std::vector<Dual>& quantities, const Estimates& estimates) {
  const size_t size = quantities.size();
  Vector values;
  Vector errors;
  Matrix covariance(size, size);
  for (size_t i = 0; i < size; ++i) {
    values.push_back(quantities[i].value);
    errors.push_back(estimates.StdError(quantities[i]));
    for (size_t j = 0; j <= i; ++j) {
      const double of_sum =
          estimates.StdError(1 / errors[i] * quantities[i] + 1 / errors[j] * quantities[j]);
      covariance(i, j) = covariance(j, i) = (of_sum * of_sum / 2 - 1) * errors[i] * errors[j];
    }
  }
  return {std::move(values), Covariance({}, Matrix(0, size), std::move(covariance))};
}

size_t CountTests(const Question& question, const Standardised& found) {
  return question.has_interaction && found.outline.groups.size() > 1 ? found.outline.columns.size()
                                                                     : 0;
}

// Each estimand on its working scale, and its error there.
Vector PackEstimands(const Standardised& found, const Estimates& estimates) {
  Vector packed;
  for (const Estimand& estimand : found.estimands) {
    const Dual working = estimand.Working();
    packed.push_back(working.value);
    packed.push_back(estimates.StdError(working));
  }
  return packed;
}

Averages ByDeltaMethod(const Question& question, const Fit& fit, const Table& table,
                       const Monitor& monitor) {
  const Standardised found(question, fit, table, {}, monitor);
  const Estimates& estimates = fit.predictive();
  const double df = fit.estimates.error_df;
  const Vector packed = PackEstimands(found, estimates);
  std::vector<Figure> figures;
  for (size_t j = 0; j < found.estimands.size(); ++j) {
    const Estimand& estimand = found.estimands[j];
    figures.push_back(estimand.Around(packed[2 * j], packed[2 * j + 1], df, question.spec.level));
    // A ratio of means of either sign has a value, if no log.
    if (std::isnan(packed[2 * j])) figures.back().estimate = estimand.quantity.value;
  }
  Averages result = found.Filled(figures);
  for (size_t k = 0; k < CountTests(question, found); ++k) {
    const std::vector<Dual> gaps = found.Heterogeneity(k);
    const std::vector<Dual> tested = Pick(gaps, Independent(gaps, estimates));
    result.interaction.push_back(
        tested.empty() ? ChiSquareTest()
                       : ChiSquareTest::Of(WaldStatistic(tested, estimates), tested.size(), df));
  }
  return result;
}

Averages ByRubinsRules(const Question& question, Imputer& imputer, const Fit& pilot) {
  const Standardised found(question, pilot, imputer.pilot_table(), {}, {});
  std::vector<std::vector<size_t>> tested;
  for (size_t k = 0; k < CountTests(question, found); ++k)
    tested.push_back(Independent(found.Heterogeneity(k), pilot.predictive()));
  const auto jointly = [&](const Standardised& one, const Fit& fit, size_t k) {
    return Jointly(Pick(one.Heterogeneity(k), tested[k]), fit.predictive());
  };
  const std::vector<Vector> copies = imputer.StudyCopies([&](const Table& copy) {
    const Fit fit = Fitting(copy, imputer.frozen().spec, {}).Run();
    const Standardised own(question, fit, copy, {}, {});
    if (!own.Matches(found)) {
      Fail(kBadValue, "A group of \"by\" is so rare that some imputed copies lack it. Merge it ",
           "with another.");
    }
    Vector packed = PackEstimands(own, fit.predictive());
    for (size_t k = 0; k < tested.size(); ++k) {
      const Vector joint = PooledParameters::Pack(jointly(own, fit, k));
      packed.insert(packed.end(), joint.begin(), joint.end());
    }
    return packed;
  });

  std::vector<Figure> figures;
  size_t place = 0;
  for (const Estimand& estimand : found.estimands) {
    const PooledQuantity pooled =
        PooledQuantity::Of(Across(copies, place), Across(copies, place + 1), CompleteDf(pilot));
    figures.push_back(
        estimand.Around(pooled.estimate, pooled.std_error, pooled.df, question.spec.level));
    place += 2;
  }
  Averages result = found.Filled(figures);
  for (size_t k = 0; k < tested.size(); ++k) {
    const size_t size = tested[k].size();
    std::vector<Vector> joint;
    joint.reserve(copies.size());
    for (const Vector& copy : copies)
      joint.emplace_back(copy.data() + place, copy.data() + place + size * (size + 1));
    place += size * (size + 1);
    ChiSquareTest& test = result.interaction.emplace_back();
    if (size == 0) continue;
    const PooledParameters pooled(jointly(found, pilot, k), joint);
    const Vector means = pooled.Total().parameters;
    std::vector<Dual> gaps;
    for (size_t j = 0; j < size; ++j) gaps.push_back(Dual::Parameter(means, j));
    test = pooled.Test(gaps, CompleteDf(pilot));
  }
  return result;
}

// A saved fit holds none of its imputed values, so for its own rows they are drawn again.
std::optional<Averages> PoolIfImputed(const Question& question, const Fit& fit, const Table& table,
                                      const Monitor& monitor) {
  if (!fit.imputation || table.rows() != fit.rows_given) return {};
  std::optional<Imputer> imputer;
  try {
    imputer.emplace(table, fit.spec, monitor);
  } catch (const Error& error) {
    // Rows that the model cannot be fitted to are not its own.
    if (error.code() == kInternal) throw;
    return {};
  }
  if (!imputer->has_gaps()) return {};
  const Fit pilot = Fitting(imputer->pilot_table(), imputer->frozen().spec, {}).Run();
  if (pilot.response.checksum != fit.response.checksum) return {};
  return ByRubinsRules(question, *imputer, pilot);
}

bool HasSplitFollowUp(const Fit& fit) {
  const Expression response = Parse(fit.spec.formula).arguments[0];
  return fit.spec.cluster && response.is_call("Surv") && response.arguments.size() == 3;
}

}  // namespace

void WarnOfAverages(const Fit& fit, const AverageSpec& spec, Averages& result) {
  Warnings& warnings = result.warnings;
  for (const Warning& warning : fit.warnings.list()) {
    if (warning.code == "separation" || warning.code == "not-converged")
      warnings.Add(warning.code, warning.message);
  }
  if (HasSplitFollowUp(fit)) {
    warnings.Add("assumed",
                 "Every row counts once, so a subject whose follow-up is split counts once for "
                 "each piece. To weight subjects alike, pass only the first row of each.");
  }
  const auto is_dropped = [](const Warning& warning) { return warning.code == "rows-dropped"; };
  if (!fit.missing.empty() &&
      std::any_of(warnings.list().begin(), warnings.list().end(), is_dropped)) {
    warnings.Add("assumed",
                 "The model used rows that lack a covariate, but the average is over the others, "
                 "who may differ. With missing \"impute\" it is over all of them.");
  }
  bool lacks_value = false;
  bool lacks_interval = false;
  for (const Average& average : result.averages) {
    for (size_t k = 0; k < average.band.estimate.size(); ++k) {
      const bool has_value = std::isfinite(average.band.estimate[k]);
      lacks_value |= !has_value;
      lacks_interval |= has_value && std::isnan(average.band.low[k]);
    }
  }
  if (lacks_value)
    warnings.Add("no-effect", "Some averages do not exist, since some row has no such prediction.");
  if (lacks_interval && fit.converged) {
    warnings.Add("no-interval",
                 "Some averages have no interval, because the fit does not keep all the "
                 "covariances that they need. The option \"averages\" of bootstrap gives one.");
  }
  const auto is_idle = [&](const Contrast& contrast) {
    return MaxAbs(contrast.band.std_error) < 1e-12 &&
           Sum(contrast.band.estimate) ==
               (spec.is_ratio ? static_cast<double>(contrast.band.estimate.size()) : 0);
  };
  if (!result.contrasts.empty() &&
      std::all_of(result.contrasts.begin(), result.contrasts.end(), is_idle)) {
    warnings.Add("no-effect",
                 Cat("The model does not let this prediction depend on ",
                     Quote(spec.variable.value_or("")), ", so these contrasts say nothing of the ",
                     "data. A stratum, for one, changes survival but not the linear predictor."));
  }
}

Averages FindAverages(const Fit& fit, const Table& table, const AverageSpec& spec,
                      const Monitor& monitor) {
  Warnings of_question;
  const Question question(fit, table, spec, of_question);
  std::optional<Averages> pooled = PoolIfImputed(question, fit, table, monitor);
  Averages result = pooled ? std::move(*pooled) : ByDeltaMethod(question, fit, table, monitor);
  for (const Warning& warning : of_question.list())
    result.warnings.Add(warning.code, warning.message);
  WarnOfAverages(fit, spec, result);
  return result;
}

}  // namespace ogive
