#include "design/non_parallel.h"

#include <algorithm>

namespace ogive {

std::vector<Term> ReadNonParallel(const std::optional<std::string>& text, Terms& terms) {
  if (!text) return {};
  const Terms more = ParseOneSided(*text, "nonParallel");
  RejectSpecialTerms(more, "the option \"nonParallel\"");
  if (!more.offsets.empty()) {
    Fail(kBadFormula, "An offset has no slope to differ between cuts or times. Move it from ",
         "\"nonParallel\" to the formula.");
  }
  Strings spellings;
  for (const Expression& variable : terms.variables) spellings.push_back(Deparse(variable));
  std::vector<Term> merged = more.terms;
  for (Term& term : merged) {
    for (size_t& index : term) {
      const Expression& variable = more.variables[index];
      index = std::find(spellings.begin(), spellings.end(), Deparse(variable)) - spellings.begin();
      if (index < spellings.size()) continue;
      spellings.push_back(Deparse(variable));
      terms.variables.push_back(variable);
    }
    std::sort(term.begin(), term.end());
    if (std::find(terms.terms.begin(), terms.terms.end(), term) != terms.terms.end()) continue;
    const auto higher_order = [&](const Term& other) { return other.size() > term.size(); };
    terms.terms.insert(std::find_if(terms.terms.begin(), terms.terms.end(), higher_order), term);
  }
  return merged;
}

Design SplitOff(const std::vector<Term>& terms, Design& rest) {
  Design part{{}, {rest.matrix.rows}};
  if (!terms.empty()) part.encoding.variables = rest.encoding.variables;
  std::vector<DesignColumn> columns = std::exchange(rest.encoding.columns, {});
  std::vector<ColumnValues> values = std::exchange(rest.matrix.columns, {});
  for (size_t j = 0; j < columns.size(); ++j) {
    const bool moves = std::find(terms.begin(), terms.end(), columns[j].variables) != terms.end();
    Design& target = moves ? part : rest;
    target.encoding.columns.push_back(std::move(columns[j]));
    target.matrix.columns.push_back(std::move(values[j]));
  }
  return part;
}

}  // namespace ogive
