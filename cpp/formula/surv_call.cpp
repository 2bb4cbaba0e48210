#include "formula/surv_call.h"

#include "core/error.h"

namespace ogive {
namespace {

std::vector<const Expression*> MatchSurv(const Expression& call) {
  return MatchArguments(call, {"time", "time2", "event", "type"}, 1);
}

}  // namespace

SurvCall SurvCall::Read(const Expression& call) {
  if (call.is_call("Interval")) {
    const auto given = MatchArguments(call, {"lo", "hi", "entry"}, 2);
    return {Type::kEnds, given[2], given[0], given[1]};
  }
  if (!call.is_call("Surv")) {
    Fail(kBadFormula, "A survival outcome is written Surv(time, status), not ", Deparse(call), ".");
  }
  const auto given = MatchSurv(call);
  const bool has_three = given[1] != nullptr && given[2] != nullptr;
  const Expression* second = given[1] != nullptr ? given[1] : given[2];
  std::string type = has_three ? "counting" : "right";
  if (given[3] != nullptr) type = given[3]->kind == Expression::Kind::kText ? given[3]->text : "";
  const auto expect = [&](bool fits, std::string_view parts) {
    if (fits) return;
    Fail(kBadFormula, Deparse(call), " does not suit its type. Write it as Surv(", parts,
         ", type = ", Quote(type), ").");
  };
  if (type == "right" || type == "left") {
    expect(!has_three && (second != nullptr || type == "right"), "time, status");
    return {
        .type = type == "left" ? Type::kLeft : Type::kRight, .time = given[0], .status = second};
  }
  if (type == "counting") {
    expect(has_three, "entry, exit, status");
    return {.entry = given[0], .time = given[1], .status = given[2]};
  }
  if (type == "interval2") {
    expect(given[1] != nullptr && !has_three, "lo, hi");
    return {.type = Type::kEnds, .time = given[0], .upper = given[1]};
  }
  if (type == "interval") {
    expect(has_three, "lo, hi, status");
    return {.type = Type::kCoded, .time = given[0], .upper = given[1], .status = given[2]};
  }
  Fail(kBadFormula, "In ", Deparse(call), ", type must be ",
       QuotedList({"right", "left", "counting", "interval", "interval2"}, "or"), ".");
}

Expression WithoutSurvType(const Expression& response) {
  if (!response.is_call("Surv") || MatchSurv(response)[3] == nullptr) return response;
  const SurvCall call = SurvCall::Read(response);
  if (call.upper != nullptr) return Expression::Call("Interval", {*call.time, *call.upper});
  std::vector<Expression> parts;
  for (const Expression* part : {call.entry, call.time, call.status}) {
    if (part != nullptr) parts.push_back(*part);
  }
  return Expression::Call("Surv", std::move(parts));
}

}  // namespace ogive
