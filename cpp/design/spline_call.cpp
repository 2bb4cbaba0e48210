#include "design/spline_call.h"

#include <algorithm>

#include "core/error.h"
#include "design/evaluate.h"

namespace ogive {
namespace {

Vector ReadKnots(const Expression& call, const Expression& given) {
  if (given.is_call("c") && given.arguments.empty()) return {};
  Vector knots = EvaluateConstants(given);
  if (knots.size() > SplineCall::kMostKnots) {
    Fail(kTooLarge, call.text, "() may have ", SplineCall::kMostKnots, " knots, and has ",
         knots.size(), ".");
  }
  std::sort(knots.begin(), knots.end());
  return knots;
}

void ReadSearch(const Expression& call, const Expression* candidates, const Expression* criterion,
                SplineCall& read) {
  if ((read.knots || read.knot_count) && (candidates != nullptr || criterion != nullptr)) {
    Fail(kBadFormula, Deparse(call),
         " fixes its knots, so there are none to choose. Remove df and ",
         "knots, or candidates and criterion.");
  }
  if (candidates != nullptr && candidates->is_call("c")) {
    read.candidates = ReadKnots(call, *candidates);
  } else if (candidates != nullptr) {
    read.candidate_count =
        EvaluateWhole(call, "candidates", *candidates, 0, SplineCall::kMostKnots);
  }
  if (criterion == nullptr) return;
  read.criterion = Lowercase(criterion->text);
  if (criterion->kind == Expression::Kind::kText && Contains({"aic", "bic", "qic"}, read.criterion))
    return;
  Fail(kBadFormula, "In ", Deparse(call),
       ", criterion must be \"aic\", \"bic\" or, for a gee, \"qic\".");
}

bool IsKnotList(const Expression& argument) {
  return argument.keyword == "knots" && argument.is_call("list");
}

}  // namespace

bool SplineCall::Matches(const Expression& expression) {
  return expression.is_call("bs") || expression.is_call("ns") || expression.is_call("s");
}

SplineCall SplineCall::Read(const Expression& call) {
  const bool natural = call.is_call("ns");
  Strings names{"x", "df", "knots", "degree", "Boundary.knots"};
  if (natural) std::erase(names, "degree");
  if (call.is_call("s")) names = {"x", "df", "knots", "degree", "candidates", "criterion"};
  const std::vector<const Expression*> given = MatchArguments(call, names, 1);
  SplineCall read{*given[0]};
  read.argument.keyword.clear();
  if (!natural && given[3] != nullptr) {
    read.degree = EvaluateWhole(call, "degree", *given[3], 1, kMostDegree);
  }
  if (given[1] != nullptr && given[2] != nullptr) {
    Fail(kBadFormula, Deparse(call), " has both df and knots. Give one of them.");
  }
  if (given[1] != nullptr) {
    const size_t least = natural ? 1 : read.degree.value_or(kDefaultDegree);
    read.knot_count = EvaluateWhole(call, "df", *given[1], least, least + kMostKnots) - least;
  }
  if (given[2] != nullptr) read.knots = ReadKnots(call, *given[2]);
  if (call.is_call("s")) {
    ReadSearch(call, given[4], given[5], read);
  } else if (given.back() != nullptr) {
    read.boundary = ReadKnots(call, *given.back());
    if (read.boundary.size() != 2 || !(read.boundary[0] < read.boundary[1])) {
      Fail(kBadFormula, "In ", Deparse(call), ", Boundary.knots must be two different numbers.");
    }
  }
  return read;
}

size_t CountKnotLists(const Expression& expression) {
  const auto& arguments = expression.arguments;
  const auto list = std::find_if(arguments.begin(), arguments.end(), IsKnotList);
  return list == arguments.end() ? 0 : list->arguments.size();
}

Expression SplineForOutcome(Expression expression, size_t outcome, size_t outcomes) {
  for (Expression& argument : expression.arguments) {
    if (!IsKnotList(argument)) continue;
    if (argument.arguments.size() != outcomes) {
      Fail(kBadFormula, "In ", Deparse(expression), ", list() needs knots for each of the ",
           outcomes, " outcomes.");
    }
    argument = Expression(argument.arguments[outcome]);
    argument.keyword = "knots";
  }
  return expression;
}

}  // namespace ogive
