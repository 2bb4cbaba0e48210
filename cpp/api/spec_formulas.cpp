#include "api/spec_formulas.h"

#include "design/spline_call.h"
#include "formula/parser.h"

namespace ogive {
namespace {

// A value that is no formula is passed over, and left for its reader to refuse.
void ForEachFormula(Value& spec, const std::function<void(Value& text, Expression& whole)>& visit) {
  for (const std::string_view key : {"formula", "nonParallel", "scale", "cure"}) {
    if (spec[key].kind() != Value::Kind::kText) continue;
    Expression whole = Parse(spec[key].AsText());
    if (whole.is_call("~")) visit(spec.At(key), whole);
  }
  if (spec["random"].kind() == Value::Kind::kRecord) ForEachFormula(spec.At("random"), visit);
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

std::vector<Expression> RightSides(const Value& spec) {
  std::vector<Expression> sides;
  Value copy = spec;
  ForEachFormula(copy, [&](Value& /*text*/, Expression& whole) {
    sides.push_back(std::move(whole.arguments.back()));
  });
  return sides;
}

std::vector<Expression> SplineCalls(const Value& spec) {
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

Strings SeveralOutcomes(const Value& spec) {
  Strings names;
  if (!OptionIs(spec, "model", "gee") || spec["formula"].kind() != Value::Kind::kText) return names;
  const Expression whole = Parse(spec["formula"].AsText());
  if (!whole.is_call("~") || !whole.arguments[0].is_call("cbind")) return names;
  for (const Expression& outcome : whole.arguments[0].arguments) names.push_back(Label(outcome));
  return names;
}

Value ReplaceSplines(Value spec, const std::function<Expression(const Expression&)>& replace) {
  ForEachFormula(spec, [&](Value& text, Expression& whole) {
    const std::vector<Expression*> calls = FindSplines(whole.arguments.back());
    for (Expression* call : calls) *call = replace(*call);
    if (!calls.empty()) text = Deparse(whole);
  });
  return spec;
}

bool OptionIs(const Value& spec, std::string_view key, std::string_view text) {
  return spec[key].kind() == Value::Kind::kText && spec[key].AsText() == text;
}

Value Without(const Value& record, const Strings& keys) {
  Value rest = Value::Record({});
  for (const std::string& key : record.keys()) {
    if (!Contains(keys, key)) rest.Set(key, record[key]);
  }
  return rest;
}

}  // namespace ogive
