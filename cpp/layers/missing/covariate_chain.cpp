#include "layers/missing/covariate_chain.h"

#include <algorithm>

#include "core/limits.h"
#include "design/aliasing.h"
#include "design/evaluate.h"
#include "likelihood/row_likelihood.h"

namespace ogive {
namespace {

size_t FindCovariate(const std::vector<Covariate>& covariates, const Expression& variable) {
  const auto named = [&](const Covariate& covariate) { return covariate.name == Label(variable); };
  return std::find_if(covariates.begin(), covariates.end(), named) - covariates.begin();
}

void Standardise(Covariate& covariate, const Vector& weights, const std::vector<size_t>& seen) {
  double total = 0;
  for (const size_t row : seen) total += weights[row];
  for (const size_t row : seen) covariate.centre += weights[row] / total * covariate.values[row];
  double variance = 0;
  for (double& value : covariate.values) value -= covariate.centre;
  for (const size_t row : seen)
    variance += weights[row] / total * covariate.values[row] * covariate.values[row];
  covariate.scale = std::sqrt(variance);
  for (double& value : covariate.values) value /= covariate.scale;
}

// The frame's summary has counted the values that stood in for missing ones.
void CorrectSummary(const Covariate& covariate, const Expression& expression,
                    const std::vector<size_t>& seen, Frame& frame) {
  const Expression& column = WithoutFactorCalls(expression);
  if (!column.is_column()) return;
  auto& summaries = frame.predictor_summaries();
  PredictorSummary& summary = summaries[FindSummary(summaries, column.text) - summaries.data()];
  if (covariate.is_continuous()) {
    summary.mean = covariate.centre;
    return;
  }
  Vector counts(covariate.labels.size());
  for (const size_t row : seen)
    counts[static_cast<size_t>(covariate.values[row])] += frame.weights()[row];
  if (covariate.is_factor) {
    summary.counts = counts;
  } else {
    summary.mean = counts[1] / Sum(counts);
  }
}

// Empty if no row used lacks it.
std::optional<Covariate> ReadCovariate(const Expression& expression, Frame& frame) {
  const Column given = Evaluate(expression, frame.table());
  const std::vector<size_t> table_rows = frame.TableRows();
  const auto is_seen = [&](size_t row) { return !given.is_missing(table_rows[row]); };
  const std::vector<size_t> seen = RowsWhere(table_rows.size(), is_seen);
  if (seen.size() == table_rows.size()) return {};

  Covariate covariate{.name = Label(expression)};
  Vector& values = covariate.values;
  const Variable variable = Variable::Learn(expression, frame, values);
  if (std::all_of(values.begin(), values.end(), [&](double x) { return x == values[0]; })) {
    Fail(kNoVariation, Quote(covariate.name), " has the same value in every row that has one, so ",
         "it has no effect to estimate. Remove it from the formula.");
  }
  covariate.is_factor = variable.is_factor();
  if (covariate.is_factor) {
    covariate.labels = variable.levels().Labels();
  } else if (std::all_of(values.begin(), values.end(), [](double x) { return x == 0 || x == 1; })) {
    covariate.labels = {"0", "1"};
  }
  for (size_t row = 0; row < values.size(); ++row) {
    if (!is_seen(row)) values[row] = kNaN;
  }
  if (covariate.is_continuous()) Standardise(covariate, frame.weights(), seen);
  CorrectSummary(covariate, expression, seen, frame);
  return covariate;
}

Design BuildRegressors(const Terms& right, const std::vector<Covariate>& covariates, Frame& frame) {
  Terms terms;
  std::vector<size_t> places;
  for (const Expression& variable : right.variables) {
    const bool complete = FindCovariate(covariates, variable) == covariates.size();
    places.push_back(complete ? terms.variables.size() : right.variables.size());
    if (complete) terms.variables.push_back(variable);
  }
  for (Term term : right.terms) {
    for (size_t& index : term) index = places[index];
    if (*std::max_element(term.begin(), term.end()) < terms.variables.size())
      terms.terms.push_back(term);
  }
  // What is worth saying of these columns, the outcome's own design has said.
  const Warnings warnings = frame.warnings();
  const std::vector<PredictorSummary> summaries = frame.predictor_summaries();
  // Other rows may have other gaps, or none, so this design is never frozen with the model's.
  DesignMemory& remembered = *frame.memory();
  DesignMemory own;
  frame.Remember(own);
  Design design = BuildDesign(terms, frame, {.own_intercept = true});
  frame.Remember(remembered);
  frame.warnings() = warnings;
  frame.predictor_summaries() = summaries;
  return design;
}

OpenDesign FindOpenColumns(const Encoding& location, CovariateChain& chain, Frame& frame) {
  OpenDesign design{location.size()};
  std::vector<Vector> inputs(location.variables.size());
  for (size_t j = 0; j < location.size(); ++j) {
    const DesignColumn& column = location.columns[j];
    OpenColumn open{j, column.centre, column.scale};
    DesignColumn known;
    size_t continuous = 0;
    for (size_t i = 0; i < column.variables.size(); ++i) {
      const size_t v = column.variables[i];
      const size_t k = FindCovariate(chain.covariates, location.variables[v].expression());
      if (k < chain.covariates.size()) {
        open.factors.push_back({k, column.parts[i]});
        continuous += chain.covariates[k].is_continuous() ? 1 : 0;
      } else {
        known.variables.push_back(v);
        known.parts.push_back(column.parts[i]);
      }
    }
    if (open.factors.empty()) continue;
    for (const OpenColumn::Factor& factor : open.factors)
      chain.covariates[factor.covariate].multiplies_another |= continuous > 1;
    for (const size_t v : known.variables) {
      if (inputs[v].empty()) Variable::Learn(location.variables[v].expression(), frame, inputs[v]);
    }
    open.known = location.RawColumn(known, inputs, frame.rows(), /*consume=*/false);
    design.open.push_back(std::move(open));
  }
  return design;
}

// Without this, a regression would rest on the outcome alone, or fit with no error at all.
void RequireDetermined(const CovariateChain& chain, size_t k) {
  const Covariate& target = chain.covariates[k];
  const size_t size = target.regressors + (target.is_continuous() ? 1 : 0);
  Matrix products(size, size);
  Vector x;
  for (size_t row = 0; row < target.values.size(); ++row) {
    x.clear();
    for (const ColumnValues& column : chain.complete.matrix.columns) x.push_back(column[row]);
    bool seen = true;
    for (size_t e = 0; e <= k; ++e) {
      const Covariate& covariate = chain.covariates[e];
      seen = seen && !std::isnan(covariate.values[row]);
      for (size_t j = 0; j < covariate.width(); ++j)
        x.push_back(covariate.Regressor(j, covariate.values[row]));
    }
    for (size_t j = 0; seen && j < size; ++j) AddScaled(x[j], x.data(), products.row(j), j + 1);
  }
  Vector sizes(size);
  for (size_t j = 0; j < size; ++j) sizes[j] = products(j, j);
  const std::vector<bool> aliased = FindAliased(std::move(products), sizes);
  const size_t j = std::find(aliased.begin(), aliased.end(), true) - aliased.begin();
  if (j == size) return;
  const Encoding& complete = chain.complete.encoding;
  const std::string cause = j == target.regressors ? "the other covariates determine it exactly"
                            : j > 0 && j < complete.size()
                                ? Cat(Quote(complete.ColumnName(j)), " does not vary on its own")
                                : "the incomplete covariates before it are too seldom known, or "
                                  "do not vary on their own";
  Fail(kNoVariation, "The missing values of ", Quote(target.name),
       " cannot be modelled: in the rows that have it, ", cause,
       ". Remove a term, or set \"missing\" to \"drop\".");
}

std::vector<Coefficient> RegressionCoefficients(const CovariateChain& chain, size_t k, size_t r,
                                                const Vector& parameters) {
  const Covariate& target = chain.covariates[k];
  const Coefficient like{
      .part = "covariate",
      .category = target.width() > 1 || target.is_factor ? target.labels[r + 1] : ""};
  size_t index = target.first + r * target.regressors;
  std::vector<Coefficient> rows;
  AppendSlopes(like, chain.complete.encoding, parameters, index, rows);
  index += rows.size();
  for (size_t e = 0; e < k; ++e) {
    const Covariate& source = chain.covariates[e];
    for (size_t j = 0; j < source.width(); ++j) {
      const Dual slope = (1 / source.scale) * Dual::Parameter(parameters, index++);
      rows[0].estimate = rows[0].estimate - source.centre * slope;
      rows.push_back({like.part, like.category,
                      source.is_factor ? Cat(source.name, "=", source.labels[j + 1]) : source.name,
                      slope});
    }
  }
  for (Coefficient& row : rows) row.estimate = target.scale * row.estimate;
  rows[0].estimate = rows[0].estimate + target.centre;
  return rows;
}

}  // namespace

CovariateChain CovariateChain::Build(const IncompleteTerms& terms, const ModelParts& outcome,
                                     Frame& frame) {
  if (outcome.rows == nullptr || outcome.location == nullptr)
    Fail(kInternal, "Missing covariates were offered for a model without rows or their design.");
  CovariateChain chain{.locations = outcome.rows->location_channels()};
  for (const Expression& variable : terms.variables) {
    if (auto covariate = ReadCovariate(variable, frame))
      chain.covariates.push_back(std::move(*covariate));
  }
  if (chain.covariates.empty()) return chain;
  chain.complete = BuildRegressors(terms.right, chain.covariates, frame);
  size_t first = outcome.rows->Shape().size();
  size_t regressors = chain.complete.encoding.size();
  for (Covariate& covariate : chain.covariates) {
    covariate.first = first;
    covariate.regressors = regressors;
    first = covariate.end();
    regressors += covariate.width();
  }
  if (chain.end() - chain.first() > limits::kDesignColumns) {
    Fail(kTooLarge, "The regressions of the incomplete covariates have more than ",
         limits::kDesignColumns, " coefficients. Use fewer covariates, or merge their levels.");
  }
  for (size_t k = 0; k < chain.covariates.size(); ++k) RequireDetermined(chain, k);
  chain.location = FindOpenColumns(*outcome.location, chain, frame);
  if (outcome.second != nullptr) chain.second = FindOpenColumns(*outcome.second, chain, frame);
  return chain;
}

bool CovariateChain::has_numbers() const {
  return std::any_of(covariates.begin(), covariates.end(),
                     [](const Covariate& covariate) { return covariate.is_continuous(); });
}

std::string CovariateChain::Describe() const {
  Strings names;
  for (const Covariate& covariate : covariates) names.push_back(covariate.name);
  Strings given;
  for (size_t j = 1; j < complete.encoding.size(); ++j) {
    if (!Contains(given, complete.encoding.TermName(j)))
      given.push_back(complete.encoding.TermName(j));
  }
  std::sort(given.begin(), given.end());
  return Cat(Join(names, ", "), given.empty() ? "" : " given ", Join(given, ", "));
}

std::vector<ModelledCovariate> CovariateChain::Report(const Estimates& estimates,
                                                      const Vector& weights, double level) const {
  std::vector<ModelledCovariate> reports;
  for (size_t k = 0; k < covariates.size(); ++k) {
    const Covariate& covariate = covariates[k];
    ModelledCovariate report{.term = covariate.name,
                             .model = covariate.width() == 1 ? "logistic" : "multinomial"};
    for (size_t row = 0; row < weights.size(); ++row)
      report.missing += std::isnan(covariate.values[row]) ? weights[row] : 0;
    for (size_t r = 0; r < covariate.width(); ++r) {
      for (const Coefficient& row : RegressionCoefficients(*this, k, r, estimates.parameters))
        report.coefficients.push_back(WaldRow::Of(row, estimates, level));
    }
    if (covariate.is_continuous()) {
      report.model = "normal";
      report.sd = covariate.scale * std::exp(estimates.parameters[covariate.log_sd()]);
    }
    reports.push_back(std::move(report));
  }
  return reports;
}

}  // namespace ogive
