#include "design/cluster_level.h"
#include "layers/missing/incomplete_terms.h"
#include "layers/missing/missing.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

// Whether some row with an outcome lacks one of the variables.
bool WouldKeepRows(const IncompleteTerms& terms, const Expression& response, const Table& table) {
  const auto count_missing = [&](const Expression& expression, Codes& counts) {
    for (const std::string& name : ColumnsIn(expression)) {
      const Column column = table.Read(name);
      for (size_t row = 0; row < counts.size(); ++row)
        counts[row] += column.is_missing(row) ? 1 : 0;
    }
  };
  Codes in_outcome(table.rows());
  Codes in_covariates(table.rows());
  count_missing(response, in_outcome);
  for (const Expression& variable : terms.variables) count_missing(variable, in_covariates);
  const int32_t open_ends = response.is_call("Interval") ? 1 : 0;
  return !RowsWhere(table.rows(), [&](size_t row) {
            return in_covariates[row] > 0 && in_outcome[row] <= open_ends;
          }).empty();
}

// Whether a column with gaps has one value for each level of a random term or, with `by_cluster`,
// for each cluster. Neither remedy fills in a whole cluster's.
bool HasClusterLevel(const IncompleteTerms& terms, const Spec& spec, const Table& table,
                     bool by_cluster) {
  Terms right = ParseFormula(spec.formula, table.names()).right;
  if (by_cluster && spec.cluster) {
    right.random.push_back(
        Expression::Call("|", {Expression::Number(1), Expression::ColumnNamed(*spec.cluster)}));
  }
  if (right.random.empty()) return false;
  Warnings ignored;
  Frame frame(table, spec.frame, ignored);
  for (const Expression& bar : right.random) {
    for (const Expression& column : ExpandTerms(bar.arguments[1], {}).variables)
      frame.Require(column);
  }
  for (const Groups& groups : ReadRandomGroups(right, frame)) {
    for (const Expression& variable : terms.variables) {
      Vector values;
      for (const int32_t code :
           ToExactFactor(frame.Take(Expression::ColumnNamed(ColumnsIn(variable)[0]))).codes)
        values.push_back(code < 0 ? kNaN : code);
      if (IsClusterLevel(values, groups)) return true;
    }
  }
  return false;
}

}  // namespace

void PointToMissingModel(const Formula& formula, ModelInput& input) {
  const Table& table = input.frame.table();
  if (input.frame.rows() == table.rows() || input.spec.missing == "model") return;
  const Offers offers = Describe(input.spec, Outline::Of(input.spec)).offers;
  const IncompleteTerms terms = IncompleteTerms::Find(formula, input.spec, table);
  const std::string remedy =
      terms.obstacle.empty() && offers.Takes("missing", "model") ? "model" : "impute";
  if (!offers.Takes("missing", remedy) || !WouldKeepRows(terms, formula.response, table)) return;
  const bool shares_gaps = input.spec.cluster && !input.facts.late_entry && remedy == "impute";
  if (HasClusterLevel(terms, input.spec, table, shares_gaps)) return;
  Warnings extended;
  for (Warning warning : input.warnings.list()) {
    if (warning.code == "rows-dropped" &&
        warning.message.find("missing values in") != std::string::npos)
      warning.message +=
          Cat(" To keep rows that lack only covariates, set \"missing\" to ", Quote(remedy), ".");
    extended.Add(std::move(warning.code), std::move(warning.message), std::move(warning.rows));
  }
  input.warnings = std::move(extended);
}

}  // namespace ogive
