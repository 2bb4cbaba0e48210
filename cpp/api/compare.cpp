#include <algorithm>
#include <cmath>

#include "api/operations.h"
#include "core/options.h"
#include "inference/estimator.h"
#include "inference/nesting.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

Nesting NestingOf(const Value& fit) { return Nesting::Load(fit["state"]["nesting"]); }

// With the same count of each outcome, two fits may still have dropped different rows of one table.
bool DroppedDifferentRows(const Value& a, const Value& b) {
  return a["rows"]["given"].AsNumber() == b["rows"]["given"].AsNumber() &&
         a["state"]["droppedRows"].AsText() != b["state"]["droppedRows"].AsText();
}

void RequireComparable(const Value& first, const Value& other, size_t number) {
  if (first["response"]["checksum"].AsText() != other["response"]["checksum"].AsText() ||
      DroppedDifferentRows(first, other)) {
    Fail(kBadOption, "Fits 1 and ", number,
         " do not have the same outcomes in the same rows (they use ", first["nobs"].AsNumber(),
         " and ", other["nobs"].AsNumber(),
         " observations), so their likelihoods cannot be compared. Fit both to the rows that are ",
         "complete for the larger model, with the same outcome and weights.");
  }
  const std::string measure = NestingOf(first).measure;
  if (measure == NestingOf(other).measure) return;
  Fail(kBadOption, "Fit 1 is a likelihood of ", measure, " and fit ", number, " of ",
       NestingOf(other).measure, ", so they cannot be compared, not even by AIC.");
}

bool ReachedSupremum(const Value& fit) {
  const Value::List& warnings = fit["warnings"].items();
  return std::none_of(warnings.begin(), warnings.end(), [](const Value& warning) {
    return warning["code"].AsText() == "not-converged";
  });
}

// Gives `row` a test of two fits, or a note on why there is none.
void TestPair(const Value& a, const Value& b, bool vouched, Value& row) {
  const bool in_order = a["df"].AsNumber() <= b["df"].AsNumber();
  const Value& smaller = in_order ? a : b;
  const Value& larger = in_order ? b : a;
  const double df = larger["df"].AsNumber() - smaller["df"].AsNumber();
  const double statistic = 2 * (larger["logLik"].AsNumber() - smaller["logLik"].AsNumber());
  std::string estimator = OtherEstimator(a["spec"]);
  if (estimator.empty()) estimator = OtherEstimator(b["spec"]);
  if (!estimator.empty()) {
    row.Set("note", Cat("A fit with ", estimator, " is not at the maximum of its likelihood, so ",
                        "there is no likelihood-ratio test. Use AIC, or the coefficients' tests."));
  } else if (df == 0) {
    row.Set("note", "The two fits have the same number of parameters. Compare them by AIC.");
  } else if (!vouched && !NestingOf(smaller).IsWithin(NestingOf(larger))) {
    row.Set("note",
            Cat("Neither model is seen to be a special case of the other. Compare them by AIC ",
                "or, if you know that one is, pass { nested: true }."));
  } else if (!ReachedSupremum(a) || !ReachedSupremum(b)) {
    row.Set("note", "One of the two fits did not converge.");
  } else if (statistic < -1e-6 * (1 + std::abs(larger["logLik"].AsNumber()) * 1e-3)) {
    row.Set("note", "The larger model fits worse, so it does not contain the smaller one.");
  } else {
    const bool boundary = NestingOf(larger).variances > NestingOf(smaller).variances;
    const double p_value = (boundary ? BoundaryPValue : ChiSquarePValue)(statistic, df);
    row.Set(
        "test",
        Value::Record({{"statistic", std::max(statistic, 0.0)}, {"df", df}, {"pValue", p_value}}));
    if (boundary) row.At("test").Set("boundary", true);
  }
}

}  // namespace

Value Compare(const Value& fits, const Value& given_options) {
  Options options(given_options);
  const bool vouched = options.Flag("nested", false);
  options.RejectUnused("a comparison");
  const Value::List& list = fits.items();
  if (list.size() < 2) Fail(kBadOption, "A comparison needs at least two fits.");
  Value::List models;
  for (size_t i = 0; i < list.size(); ++i) {
    const Value& fit = list[i];
    CheckFormat(fit);
    if (fit["logLik"].is_null()) {
      Fail(kBadOption, "Fit ", i + 1,
           " has no likelihood, so it has no likelihood-ratio test or AIC. ",
           "Use testTerms or, between gee fits to the same rows, prefer the lower qic.");
    }
    RequireComparable(list[0], fit, i + 1);
    Value row = Value::Record({{"formula", fit["spec"]["formula"]}});
    for (const std::string_view key : {"logLik", "df", "aic", "bic"}) row.Set(key, fit[key]);
    if (i > 0) TestPair(list[i - 1], fit, vouched, row);
    models.push_back(std::move(row));
  }
  const Value& last = models.back()["test"];
  return Value::Record({{"statistic", last["statistic"]},
                        {"df", last["df"]},
                        {"pValue", last["pValue"]},
                        {"models", models}});
}

}  // namespace ogive
