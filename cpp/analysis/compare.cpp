#include "analysis/compare.h"

#include <algorithm>
#include <cmath>

#include "inference/wald_test.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

bool HasLikelihood(const Fit& fit) {
  return fit.traits.criterion != Criterion::kEstimatingEquations;
}

// Two sets of rows can have the same count of each outcome, but hardly the same predictors too.
bool PredictorsDiffer(const Fit& a, const Fit& b) {
  const auto near = [](double x, double y, double size) {
    return !(std::abs(x - y) > 1e-9 * size);
  };
  for (const PredictorSummary& one : a.predictors) {
    const PredictorSummary* other = FindSummary(b.predictors, one.name);
    // A column that is modelled where missing is summarised with typical values filled in.
    if (other == nullptr || one.is_factor != other->is_factor || !a.missing.empty()) continue;
    const double size = std::max(std::abs(one.least), std::abs(one.most));
    // The user may have recoded or rescaled a column between the fits, which keeps the rows.
    const bool same_coding =
        one.is_factor ? one.levels == other->levels
                      : near(one.least, other->least, size) && near(one.most, other->most, size);
    if (!same_coding) continue;
    if (one.is_factor ? MaxAbs(Moved(one.counts, -1, other->counts)) > 1e-9 * a.nobs
                      : !near(one.mean, other->mean, size)) {
      return true;
    }
  }
  return false;
}

void RequireComparable(const Fit& first, const Fit& other, size_t number) {
  if (first.imputation || other.imputation) {
    Fail(kBadOption, "Fit ", first.imputation ? 1 : number,
         " is pooled over imputations, so it has ",
         "no likelihood or AIC to compare. Use testTerms on the larger model.");
  }
  if (HasLikelihood(first) != HasLikelihood(other)) {
    Fail(
        kBadOption, "Fit ", HasLikelihood(first) ? number : 1, " has no likelihood, so it has no ",
        "likelihood-ratio test or AIC to set beside the other's. Compare a gee only with another.");
  }
  // With the same count of each outcome, two fits may still have dropped different rows of a table.
  if (first.response.checksum != other.response.checksum ||
      (first.rows_given == other.rows_given && first.dropped_rows != other.dropped_rows) ||
      PredictorsDiffer(first, other)) {
    Fail(kBadOption, "Fits 1 and ", number,
         " do not have the same outcomes in the same rows (they use ", first.nobs, " and ",
         other.nobs,
         " observations), so their likelihoods cannot be compared. Fit both to the rows that are ",
         "complete for the larger model, with the same outcome and weights.");
  }
  if (first.spec.frame.survey != other.spec.frame.survey) {
    Fail(kBadOption, "Fits 1 and ", number,
         " do not have the same \"survey\", so they cannot be compared.");
  }
  if (first.spec.family != other.spec.family) {
    Fail(kBadOption, "Fit 1 is a gee of family ", Quote(first.spec.family), " and fit ", number,
         " of ", Quote(other.spec.family),
         ". Their QICs are on different scales, so they cannot be compared.");
  }
  if (first.nesting.measure == other.nesting.measure) return;
  Fail(kBadOption, "Fit 1 is a likelihood of ", first.nesting.measure, " and fit ", number, " of ",
       other.nesting.measure, ", so they cannot be compared, not even by AIC.");
}

bool ReachedSupremum(const Fit& fit) {
  const std::vector<Warning>& warnings = fit.warnings.list();
  return std::none_of(warnings.begin(), warnings.end(),
                      [](const Warning& warning) { return warning.code == "not-converged"; });
}

// The coefficients that only the larger fit has, if setting them to zero gives the smaller one.
std::optional<std::vector<size_t>> ExtraCoefficients(const Fit& smaller, const Fit& larger) {
  const auto same = [](const WaldRow& a, const WaldRow& b) {
    return a.part == b.part && a.category == b.category && a.term == b.term;
  };
  const std::vector<size_t> extra = RowsWhere(larger.coefficients.size(), [&](size_t c) {
    return std::none_of(smaller.coefficients.begin(), smaller.coefficients.end(),
                        [&](const WaldRow& row) { return same(row, larger.coefficients[c]); });
  });
  if (smaller.coefficients.size() + extra.size() != larger.coefficients.size() ||
      static_cast<double>(extra.size()) != larger.df - smaller.df ||
      larger.nesting.variances != smaller.nesting.variances) {
    return {};
  }
  return extra;
}

PairedTest TestByWald(const Fit& smaller, const Fit& larger) {
  const std::string why =
      Cat("The likelihood ratio does not hold for ",
          HasLikelihood(larger) ? "a survey, clustered rows, sandwich errors or method \"slr\""
                                : "a gee");
  const std::optional<std::vector<size_t>> extra = ExtraCoefficients(smaller, larger);
  if (larger.spec.variance != "sandwich" ||
      (smaller.spec.cluster && smaller.spec.cluster != larger.spec.cluster)) {
    return {.note = Cat(
                why, ". For a Wald test, fit both with sandwich errors and the same \"cluster\".")};
  }
  if (!extra || (extra->size() > 1 && larger.gradients.empty())) {
    return {.note =
                Cat(why, ", and these fits give no Wald test. Use testTerms on the larger model.")};
  }
  std::vector<Dual> quantities;
  for (const size_t c : *extra) {
    if (extra->size() > 1)
      quantities.emplace_back(larger.coefficients[c].estimate, larger.gradients[c]);
  }
  const WaldRow& only = larger.coefficients[extra->front()];
  const double statistic = quantities.empty() ? std::pow(only.estimate / only.std_error, 2)
                                              : WaldStatistic(quantities, larger.estimates);
  if (std::isnan(statistic) || !larger.converged) {
    return {.note = Cat(
                why, ", and the larger fit's estimates or errors are too poor for a Wald test.")};
  }
  return {ChiSquareTest::Of(statistic, extra->size(), larger.estimates.error_df), "wald"};
}

// How far a log-likelihood found by sampling may lie from the true maximum.
double SamplingSlack(const Fit& fit) {
  return fit.serial ? 4 * fit.serial->error + std::pow(fit.serial->distance, 2) / 2 : 0;
}

PairedTest TestPair(const Fit& a, const Fit& b, bool vouched) {
  const Fit& smaller = a.df <= b.df ? a : b;
  const Fit& larger = a.df <= b.df ? b : a;
  const double df = larger.df - smaller.df;
  std::string criterion = HasLikelihood(a) ? "AIC" : "QIC";
  if (a.traits.is_survey) criterion = "their predictions";
  if (a.traits.criterion == Criterion::kPenalisedLikelihood ||
      b.traits.criterion == Criterion::kPenalisedLikelihood) {
    return {
        .note =
            "A fit with Firth's penalty is not at the maximum of its likelihood, so there is no "
            "likelihood-ratio test. Use AIC, or the coefficients' tests."};
  }
  if (df == 0) {
    return {.note = Cat("The two fits have the same number of parameters. Compare them by ",
                        criterion, ".")};
  }
  // A gee that the first release saved lists no terms, so it cannot be seen to be within another.
  const bool is_listed = HasLikelihood(smaller) || !smaller.nesting.form.empty();
  if (!vouched && !(is_listed && smaller.nesting.IsWithin(larger.nesting))) {
    return {.note = Cat("Neither model is seen to be a special case of the other. Compare them by ",
                        criterion, " or, if you know that one is, pass { nested: true }.")};
  }
  if (!ReachedSupremum(a) || !ReachedSupremum(b))
    return {.note = "One of the two fits did not converge."};
  if (!a.traits.has_likelihood_ratio() || !b.traits.has_likelihood_ratio()) {
    return TestByWald(smaller, larger);
  }
  const double statistic = 2 * (larger.log_lik - smaller.log_lik);
  const double rounding = 1e-6 * (1 + std::abs(larger.log_lik) * 1e-3);
  if (statistic < -rounding - 2 * (SamplingSlack(larger) + SamplingSlack(smaller))) {
    return {.note = "The larger model fits worse, so it does not contain the smaller one."};
  }
  const bool boundary = larger.nesting.variances > smaller.nesting.variances;
  const double p_value = (boundary ? BoundaryPValue : ChiSquarePValue)(statistic, df);
  return {ChiSquareTest{std::max(statistic, 0.0), df, p_value}, "likelihood ratio", boundary};
}

}  // namespace

std::vector<PairedTest> Compare(const std::vector<Fit>& fits, bool vouched) {
  if (fits.size() < 2) Fail(kBadOption, "A comparison needs at least two fits.");
  std::vector<PairedTest> tests;
  for (size_t i = 1; i < fits.size(); ++i) {
    RequireComparable(fits[0], fits[i], i + 1);
    tests.push_back(TestPair(fits[i - 1], fits[i], vouched));
  }
  return tests;
}

}  // namespace ogive
