#include "layers/missing/incomplete_terms.h"

#include <algorithm>
#include <array>

#include "design/evaluate.h"
#include "design/power_basis.h"
#include "design/spline_call.h"
#include "formula/any_column.h"

namespace ogive {
namespace {

bool ShareColumn(const Expression& a, const Expression& b) {
  const Strings columns = ColumnsIn(b);
  const Strings own = ColumnsIn(a);
  return std::any_of(own.begin(), own.end(),
                     [&](const std::string& name) { return Contains(columns, name); });
}

bool SharesColumn(const Expression& variable, const std::vector<Expression>& others) {
  return std::any_of(others.begin(), others.end(),
                     [&](const Expression& other) { return ShareColumn(variable, other); });
}

bool HasMissing(const Expression& variable, const Table& table) {
  for (const std::string& name : ColumnsIn(variable)) {
    const Column column = table.Read(name);
    for (size_t row = 0; row < column.size(); ++row) {
      if (column.is_missing(row)) return true;
    }
  }
  return false;
}

// The formulas beside the main one whose covariates must be complete.
constexpr std::array kCompleteFormulas{"nonParallel", "scale", "random.formula"};

std::vector<Expression> VariablesOf(const Spec& spec, std::string_view key) {
  OptionalText text = key == "scale" ? spec.scale : spec.non_parallel;
  if (key == "random.formula") text = spec.random ? spec.random->formula : std::nullopt;
  if (!text) return {};
  Terms terms = ParseOneSided(*text, key);
  terms.variables.insert(terms.variables.end(), terms.offsets.begin(), terms.offsets.end());
  return terms.variables;
}

// An outer layer has taken the ( | ) terms out of the formula by now.
std::vector<Expression> RandomTermsOf(const Spec& spec) {
  return ParseFormula(spec.formula, {kAnyColumn}).right.random;
}

void AddMainEffect(const Expression& variable, Terms& terms) {
  const auto same = [&](const Expression& other) { return Deparse(other) == Deparse(variable); };
  const Term term{
      static_cast<size_t>(std::find_if(terms.variables.begin(), terms.variables.end(), same) -
                          terms.variables.begin())};
  if (term[0] == terms.variables.size()) terms.variables.push_back(variable);
  if (std::find(terms.terms.begin(), terms.terms.end(), term) != terms.terms.end()) return;
  const auto interacts = [](const Term& other) { return other.size() > 1; };
  terms.terms.insert(std::find_if(terms.terms.begin(), terms.terms.end(), interacts), term);
}

std::string ObstacleTo(const Expression& variable, const Terms& right, const Spec& spec) {
  const std::string name = Quote(Label(variable));
  if (SplineCall::Matches(variable) || PowerBasis::Matches(variable)) {
    return Cat(name,
               " is a spline or polynomial of a column with missing values. Enter that column as a "
               "single ",
               "number, transformed if need be, or as a factor.");
  }
  for (const Expression& other : right.variables) {
    if (&other == &variable || !ShareColumn(variable, other)) continue;
    return Cat(name, " and ", Quote(Label(other)), " come from the same column, so one with ",
               "missing values cannot be modelled apart from the other. Keep one of them.");
  }
  for (const std::string_view key : kCompleteFormulas) {
    if (!SharesColumn(variable, VariablesOf(spec, key))) continue;
    return Cat(name, " has missing values and is in ", Quote(key),
               ". Keep it in the formula alone.");
  }
  for (const Expression& bar : RandomTermsOf(spec)) {
    if (ShareColumn(variable, bar.arguments[0]))
      return Cat(name, " has missing values and a random slope. Give it a fixed slope alone.");
  }
  return "";
}

}  // namespace

IncompleteTerms IncompleteTerms::Find(const Formula& formula, const Spec& spec,
                                      const Table& table) {
  Terms right = formula.right;
  if (spec.cure) {
    const Terms cure = ParseOneSided(*spec.cure, "cure");
    for (const Expression& variable : cure.variables) AddMainEffect(variable, right);
    right.offsets.insert(right.offsets.end(), cure.offsets.begin(), cure.offsets.end());
  }
  // A row without one of these is dropped in any case.
  std::vector<Expression> essential = right.strata;
  essential.insert(essential.end(), right.offsets.begin(), right.offsets.end());
  essential.push_back(formula.response);
  for (const Expression& bar : RandomTermsOf(spec)) essential.push_back(bar.arguments[1]);

  IncompleteTerms found{.right = {right.variables, right.terms}};
  for (const Expression& variable : right.variables) {
    AddMainEffect(variable, found.right);
    if (SharesColumn(variable, essential) || !HasMissing(variable, table)) continue;
    found.variables.push_back(variable);
    if (found.obstacle.empty()) found.obstacle = ObstacleTo(variable, right, spec);
  }
  for (const std::string_view key : kCompleteFormulas) {
    for (const Expression& variable : VariablesOf(spec, key)) AddMainEffect(variable, found.right);
  }
  for (const Expression& offset : right.offsets) AddMainEffect(offset, found.right);
  for (const Expression& stratum : right.strata) {
    AddMainEffect({.kind = Expression::Kind::kCall, .text = "factor", .arguments = {stratum}},
                  found.right);
  }
  return found;
}

}  // namespace ogive
