#include "api/compact_estimates.h"
#include "api/fit_json.h"
#include "api/packed_numbers.h"
#include "api/read_spec.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

// JSON writes NaN as null.
double NumberOrNaN(const Value& record, std::string_view key) {
  RequireIntact(Contains(record.keys(), key));
  return record[key].is_null() ? kNaN : record[key].AsNumber();
}

void CheckVersion(const Value& saved) {
  const double version = saved["formatVersion"].AsNumber();
  RequireIntact(version >= 1);
  if (version <= kFormatVersion) return;
  Fail(kBadValue, "This fit has format version ", version,
       ", and this release of Ogive reads up to ", kFormatVersion, ". Update Ogive.");
}

// A fit states every default that defines its model, so one that must be filled in has been lost.
void ReadModel(const Value& saved, Fit& fit) {
  Spec spec = ReadSpec(saved["spec"]);
  spec.method = saved["method"].AsText();
  spec.variance = saved["variance"].AsText();
  spec.level = saved["level"].AsNumber();
  RequireIntact(spec.level > 0 && spec.level < 1);
  Outline outline = Outline::Of(spec);
  outline.facts = {.incomplete = !saved["missing"].is_null() || !saved["imputation"].is_null()};
  Description description = Describe(spec, outline);
  RequireIntact(description.conflicts.empty());
  const Value echo = EchoSpec(saved["spec"], description.spec);
  for (const std::string& key : echo.keys()) {
    RequireIntact(echo[key].is_null() == saved["spec"][key].is_null());
  }
  fit.spec = std::move(description.spec);
  fit.traits = std::move(description.traits);
}

WaldRow ReadCoefficient(const Value& row) {
  return {.part = row["part"].AsText(),
          .category = row["category"].is_null() ? "" : row["category"].AsText(),
          .term = row["term"].AsText(),
          .estimate = NumberOrNaN(row, "estimate"),
          .std_error = NumberOrNaN(row, "stdError")};
}

PredictorSummary ReadPredictor(const Value& saved) {
  PredictorSummary summary{.name = saved["name"].AsText(),
                           .is_factor = saved["type"].AsText() == "factor",
                           .may_be_missing = !saved["mayBeMissing"].is_null()};
  if (summary.is_factor) {
    summary.levels = saved["levels"].AsTexts();
    summary.counts = saved["counts"].AsNumbers();
    RequireIntact(summary.levels.size() == summary.counts.size());
  } else {
    summary.mean = NumberOrNaN(saved, "mean");
    summary.least = NumberOrNaN(saved, "min");
    summary.most = NumberOrNaN(saved, "max");
  }
  return summary;
}

ResponseSummary ReadResponse(const Value& saved) {
  ResponseSummary response{saved["name"].AsText(), saved["checksum"].AsText()};
  if (saved["levels"].is_null()) return response;
  response.levels = Levels::Load(saved["levels"]);
  response.counts = saved["counts"].AsNumbers();
  RequireIntact(response.counts.size() == response.levels.size());
  return response;
}

const Value::List& ItemsIfAny(const Value& list) {
  static const Value::List kNone;
  return list.is_null() ? kNone : list.items();
}

void ReadParts(const Value& saved, Fit& fit) {
  for (const Value& smooth : ItemsIfAny(saved["smooths"])) {
    fit.smooths.push_back(
        {.variable = smooth["variable"].AsText(), .boundary = smooth["boundary"].AsNumbers()});
    RequireIntact(fit.smooths.back().boundary.size() == 2);
  }
  if (const Value& rival = saved["competing"]; !rival.is_null()) {
    fit.competing = {rival["events"].AsNumber()};
    for (const Value& row : rival["coefficients"].items())
      fit.competing->coefficients.push_back(ReadCoefficient(row));
  }
  if (const Value& sampled = saved["serial"]["integration"]; !sampled["particles"].is_null()) {
    const auto number = [](const Value& value) { return value.is_null() ? 0 : value.AsNumber(); };
    fit.serial = {.error = number(sampled["error"]), .distance = number(sampled["distance"])};
  }
  if (const Value& working = saved["working"]; !working.is_null()) {
    fit.qic = NumberOrNaN(saved, "qic");
    WorkingCovariance& read = fit.working.emplace();
    read.dispersion = working["dispersion"].AsNumbers();
    for (const Value& item : working["association"].items()) {
      read.terms.push_back(item["term"].AsText());
      read.association.push_back(NumberOrNaN(item, "estimate"));
    }
  }
  if (const Value& frailty = saved["frailty"]; !frailty.is_null()) {
    fit.frailty = {frailty["distribution"].AsText(), frailty["shared"].AsFlag()};
  }
  if (!saved["imputation"].is_null()) fit.imputation.emplace();
  for (const Value& covariate : ItemsIfAny(saved["missing"])) {
    ModelledCovariate& read = fit.missing.emplace_back();
    for (const Value& row : covariate["coefficients"].items())
      read.coefficients.push_back(ReadCoefficient(row));
    if (covariate["model"].AsText() == "normal") read.sd = NumberOrNaN(covariate, "sd");
  }
}

void ReadState(const Value& state, Fit& fit) {
  fit.dropped_rows = state["droppedRows"].AsText();
  fit.nesting = Nesting::Load(state["nesting"]);
  fit.estimates = Estimates::Load(state);
  RequireIntact(!fit.traits.is_survey || std::isfinite(fit.estimates.error_df));
  if (!state["extended"].is_null()) fit.extended = LoadEitherForm(state["extended"]);
  for (const Value& saved : ItemsIfAny(state["gradients"])) {
    const Vector flat = saved.AsNumbers();
    RequireIntact(flat.size() % 2 == 0);
    SparseVector& gradient = fit.gradients.emplace_back();
    for (size_t i = 0; i < flat.size(); i += 2) {
      gradient.push_back({Value(flat[i]).AsIndex(fit.estimates.parameters.size()), flat[i + 1]});
    }
  }
  RequireIntact(fit.gradients.empty() || fit.gradients.size() == fit.coefficients.size());
  for (const std::string& key : state.keys()) {
    if (!Contains({"parameters", "covariance", "extended"}, key)) fit.state.Set(key, state[key]);
  }
  if (const Value& times = state["stepTimes"]; times.kind() == Value::Kind::kRecord)
    fit.state.Set("stepTimes", UnpackNumbers(times));
}

// A table without rows is asked for no column.
class NoRows final : public Table {
 public:
  size_t rows() const override { return 0; }
  const Strings& names() const override { return names_; }

 private:
  Column Load(const std::string& name) const override { return Column::OfNumbers(name, {}); }

  Strings names_;
};

// A law checks all that it loads. This one has no rows, so only the fit can be at fault.
void CheckLaw(const Fit& fit) {
  Warnings ignored;
  LoadLaw({fit, NoRows(), {.draws = true}, ignored});
}

}  // namespace

Fit ReadFit(const Value& saved) {
  CheckVersion(saved);
  Fit fit;
  try {
    ReadModel(saved, fit);
    fit.log_lik = NumberOrNaN(saved, "logLik");
    fit.df = saved["df"].AsNumber();
    fit.nobs = saved["nobs"].AsNumber();
    fit.rows_given = saved["rows"]["given"].AsIndex(SIZE_MAX);
    fit.converged = saved["converged"].AsFlag();
    for (const Value& warning : saved["warnings"].items()) {
      fit.warnings.Add(warning["code"].AsText(), warning["message"].AsText());
    }
    for (const Value& row : saved["coefficients"].items())
      fit.coefficients.push_back(ReadCoefficient(row));
    for (const Value& column : saved["predictors"].items())
      fit.predictors.push_back(ReadPredictor(column));
    fit.response = ReadResponse(saved["response"]);
    ReadParts(saved, fit);
    ReadState(saved["state"], fit);
    CheckLaw(fit);
  } catch (const Error&) {
    // Whatever a reader objects to, such as a formula that does not parse, is damage.
    RequireIntact(false);
  }
  return fit;
}

}  // namespace ogive
