#include "api/cluster_term.h"

#include <algorithm>

#include "formula/parser.h"

namespace ogive {
namespace {

// Takes each added cluster() out of a sum, which leans left.
std::vector<Expression> TakeClusters(Expression& right) {
  std::vector<Expression> calls;
  Expression* node = &right;
  while ((node->is_call("+") || node->is_call("-")) && node->arguments.size() == 2) {
    std::vector<Expression>& sides = node->arguments;
    if (node->is_call("+") && sides[0].is_call("cluster")) std::swap(sides[0], sides[1]);
    if (node->is_call("+") && sides[1].is_call("cluster")) {
      calls.push_back(sides[1]);
      *node = Expression(std::move(sides[0]));
    } else {
      node = sides.data();
    }
  }
  if (node->is_call("cluster")) {
    calls.push_back(*node);
    *node = Expression::Number(1);
  }
  return calls;
}

std::string ClusterColumn(const Expression& call) {
  const Expression* id = MatchArguments(call, {"x"}, 1)[0];
  if ((id->is_call("factor") || id->is_call("as.factor")) && id->arguments.size() == 1) {
    id = id->arguments.data();
  }
  if (id->is_column()) return id->text;
  Fail(kBadFormula, Deparse(call), " must name one column, as in cluster(id).");
}

}  // namespace

Value WithClusterAsOption(Value spec) {
  const Value& text = spec["formula"];
  if (text.kind() != Value::Kind::kText || text.AsText().find("cluster") == std::string::npos)
    return spec;
  Expression whole;
  try {
    whole = Parse(text.AsText());
  } catch (const Error&) {
    // Whatever reads the formula will say why.
    return spec;
  }
  if (!whole.is_call("~")) return spec;
  const std::vector<Expression> calls = TakeClusters(whole.arguments.back());
  for (const Expression& call : calls) {
    const std::string name = ClusterColumn(call);
    const Value& known = spec["cluster"];
    if (!known.is_null() && (known.kind() != Value::Kind::kText || known.AsText() != name)) {
      Fail(kBadFormula, Deparse(call), " is a second way of clustering, and a model has one. ",
           "Keep one cluster() or the option \"cluster\".");
    }
    spec.Set("cluster", name);
  }
  if (!calls.empty()) spec.Set("formula", Deparse(whole));
  return spec;
}

}  // namespace ogive
