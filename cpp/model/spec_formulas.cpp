#include "model/spec_formulas.h"

#include "design/spline_call.h"
#include "formula/parser.h"

namespace ogive {
namespace {

// A text without a tilde is passed over, and left for its reader to refuse.
void ForEachFormula(Spec& spec,
                    const std::function<void(std::string& text, Expression& whole)>& visit) {
  const auto offer = [&](std::string& text) {
    Expression whole = Parse(text);
    if (whole.is_call("~")) visit(text, whole);
  };
  offer(spec.formula);
  for (OptionalText* text : spec.OneSidedFormulas()) {
    if (*text) offer(**text);
  }
}

// A long sum is a deep tree, so this keeps its own stack.
std::vector<Expression*> FindSplines(Expression& root) {
  std::vector<Expression*> found;
  for (std::vector<Expression*> waiting{&root}; !waiting.empty();) {
    Expression* node = waiting.back();
    waiting.pop_back();
    if (SplineCall::Matches(*node)) {
      found.push_back(node);
    } else {
      for (size_t i = node->arguments.size(); i-- > 0;) waiting.push_back(&node->arguments[i]);
    }
  }
  return found;
}

}  // namespace

std::vector<Expression> RightSides(const Spec& spec) {
  std::vector<Expression> sides;
  Spec copy = spec;
  ForEachFormula(copy, [&](std::string& /*text*/, Expression& whole) {
    sides.push_back(std::move(whole.arguments.back()));
  });
  return sides;
}

std::vector<Expression> SplineCalls(const Spec& spec) {
  std::vector<Expression> calls;
  Strings spellings;
  for (Expression& side : RightSides(spec)) {
    for (const Expression* call : FindSplines(side)) {
      if (Contains(spellings, Deparse(*call))) continue;
      spellings.push_back(Deparse(*call));
      calls.push_back(*call);
    }
  }
  return calls;
}

Strings SeveralOutcomes(const Spec& spec) {
  Strings names;
  const Expression whole = Parse(spec.formula);
  if (!whole.is_call("~") || !whole.arguments[0].is_call("cbind")) return names;
  for (const Expression& outcome : whole.arguments[0].arguments) names.push_back(Label(outcome));
  return names;
}

Spec ReplaceSplines(Spec spec, const std::function<Expression(const Expression&)>& replace) {
  ForEachFormula(spec, [&](std::string& text, Expression& whole) {
    const std::vector<Expression*> calls = FindSplines(whole.arguments.back());
    for (Expression* call : calls) *call = replace(*call);
    if (!calls.empty()) text = Deparse(whole);
  });
  return spec;
}

}  // namespace ogive
