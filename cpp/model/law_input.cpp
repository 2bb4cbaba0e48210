#include "model/law_input.h"

#include <set>

#include "formula/any_column.h"
#include "formula/formula.h"
#include "formula/parser.h"

namespace ogive {

LawInput::LawInput(const Fit& saved, const Table& rows, LawRequest wanted, Warnings& notices)
    : fit(saved),
      table(rows),
      request(std::move(wanted)),
      warnings(notices),
      link(saved.spec.link ? MakeLink(*saved.spec.link) : nullptr) {}

size_t LawInput::Claim(size_t count) {
  RequireIntact(count <= parameters().size() - claimed_);
  return (claimed_ += count) - count;
}

Encoding LawInput::LoadEncoding(const Value& saved, const OptionalText& formula) const {
  Encoding encoding = saved.is_null() ? Encoding() : Encoding::Load(saved);
  std::set<std::string> reported;
  for (const WaldRow& row : fit.coefficients) reported.insert(row.term);
  std::set<std::pair<Term, std::vector<size_t>>> seen;
  for (size_t j = 0; j < encoding.size(); ++j) {
    const DesignColumn& column = encoding.columns[j];
    RequireIntact(reported.contains(encoding.ColumnName(j)) &&
                  seen.emplace(column.variables, column.parts).second);
    // A column that has lost its variables would pass for an intercept, which is never centred.
    RequireIntact(!column.is_intercept() || column.centre == 0);
  }
  for (const Variable& variable : encoding.variables) {
    for (const std::string& name : ColumnsIn(variable.input()))
      RequireIntact(FindSummary(fit.predictors, name) != nullptr);
  }
  if (formula) {
    const Terms terms = ExpandTerms(Parse(*formula).arguments.back(), {kAnyColumn});
    RequireIntact(terms.offsets.size() == encoding.offsets.size());
  }
  return encoding;
}

SavedPredictor LawInput::LoadPredictor(const Value& saved, const OptionalText& formula) {
  RequireIntact(!saved.is_null());
  SavedPredictor predictor{LoadEncoding(saved, formula), {}, &parameters()};
  predictor.first = Claim(predictor.encoding.size());
  predictor.matrix = predictor.encoding.Apply(table);
  return predictor;
}

void LawInput::SkipPredictor(const Value& saved, const OptionalText& formula) {
  Claim(LoadEncoding(saved, formula).size());
}

}  // namespace ogive
