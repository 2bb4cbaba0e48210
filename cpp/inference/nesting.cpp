#include "inference/nesting.h"

#include <algorithm>

#include "core/limits.h"
#include "design/evaluate.h"

namespace ogive {
namespace {

// The same however a column was made a factor, and whichever level is its first.
std::string Spelling(const Variable& variable) {
  const Expression& expression = variable.expression();
  if (variable.is_factor()) return Cat("factor(", Deparse(WithoutFactorCalls(expression)), ")");
  if (!expression.is_call("poly")) return Deparse(expression);
  return Cat("poly(", Deparse(variable.input()), ", ", variable.parts(), ")");
}

Strings Sorted(Strings items) {
  std::sort(items.begin(), items.end());
  return items;
}

}  // namespace

Nesting Nesting::Load(const Value& saved) {
  return {saved["measure"].AsText(), saved["form"].AsTexts(), saved["terms"].AsTexts(),
          saved["spans"].AsTexts(), saved["variances"].AsIndex(limits::kDesignColumns)};
}

Value Nesting::Save() const {
  return Value::Record({{"measure", measure},
                        {"form", form},
                        {"terms", terms},
                        {"spans", spans},
                        {"variances", variances}});
}

void Nesting::AddFeature(const std::string& feature) {
  if (!Contains(terms, feature)) terms.push_back(feature);
  if (!Contains(spans, feature)) spans.push_back(feature);
}

void Nesting::AddDesign(const std::string& part, const Encoding& encoding) {
  for (const DesignColumn& column : encoding.columns) {
    Strings spellings;
    for (const size_t v : column.variables) spellings.push_back(Spelling(encoding.variables[v]));
    AddFeature(Cat(part, " ", Join(Sorted(spellings), ":")));
    if (column.variables.size() != 1) continue;
    const Variable& variable = encoding.variables[column.variables[0]];
    if (!variable.is_factor() && !variable.is_curve()) continue;
    const std::string input = Deparse(WithoutFactorCalls(variable.input()));
    Strings simpler{Cat(part, " ", input)};
    for (size_t degree = 1; variable.expression().is_call("poly") && degree < variable.parts();
         ++degree) {
      simpler.push_back(Cat(part, " poly(", input, ", ", degree, ")"));
    }
    for (const std::string& span : simpler) {
      if (!Contains(spans, span)) spans.push_back(span);
    }
  }
  for (const Expression& offset : encoding.offsets)
    form.push_back(Cat(part, " offset ", Deparse(offset)));
}

bool Nesting::IsWithin(const Nesting& larger) const {
  return Sorted(form) == Sorted(larger.form) &&
         std::all_of(terms.begin(), terms.end(),
                     [&](const std::string& term) { return Contains(larger.spans, term); });
}

}  // namespace ogive
