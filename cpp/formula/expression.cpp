#include "formula/expression.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "formula/tokens.h"

namespace ogive {
namespace {

std::string Enclose(std::string_view text, char quote) {
  std::string enclosed(1, quote);
  for (const char letter : text) {
    if (letter == quote || letter == '\\') enclosed += '\\';
    enclosed += letter;
  }
  return enclosed + quote;
}

std::string DeparseCall(const Expression& call) {
  Strings parts;
  for (const Expression& argument : call.arguments) {
    parts.push_back(
        Cat(argument.keyword, argument.keyword.empty() ? "" : " = ",
            NamesConstant(call, argument) ? Enclose(argument.text, '`') : Deparse(argument)));
  }
  if (call.text == "(") return Cat("(", parts[0], ")");
  if (IsPlainName(call.text)) return Cat(call.text, "(", Join(parts, ", "), ")");
  if (parts.size() == 1) return call.text + parts[0];
  // R's spacing.
  const bool tight = call.text == "^" || call.text == "/" || call.text == ":";
  return Join(parts, tight ? call.text : Cat(" ", call.text, " "));
}

void CollectColumns(const Expression& expression, Strings& names) {
  if (expression.is_column() && !Contains(names, expression.text)) names.push_back(expression.text);
  for (const Expression& argument : expression.arguments) CollectColumns(argument, names);
}

}  // namespace

Expression Expression::Number(double number) {
  return {Kind::kNumber, std::isnan(number) ? "NA" : "", number};
}

Expression Expression::Call(std::string function, std::vector<Expression> arguments) {
  for (Expression& argument : arguments) argument.keyword.clear();
  return {.kind = Kind::kCall, .text = std::move(function), .arguments = std::move(arguments)};
}

Expression Expression::List(const std::vector<double>& numbers) {
  Expression list = Call("c", {});
  for (const double number : numbers) list.arguments.push_back(Number(number));
  return list;
}

Expression Expression::List(const Strings& texts) {
  Expression list = Call("c", {});
  for (const std::string& text : texts) list.arguments.push_back(Text(text));
  return list;
}

bool NamesConstant(const Expression& call, const Expression& argument) {
  return (call.is_call("c") || call.is_call("ifelse")) && argument.is_column() &&
         (argument.text == "NA" || argument.text == "Inf");
}

std::string Deparse(const Expression& expression) {
  switch (expression.kind) {
    case Expression::Kind::kNumber:
      return expression.text.empty() ? FormatNumber(expression.number) : expression.text;
    case Expression::Kind::kText:
      return Enclose(expression.text, '"');
    case Expression::Kind::kColumn:
      return IsPlainName(expression.text) ? expression.text : Enclose(expression.text, '`');
    default:
      return DeparseCall(expression);
  }
}

std::string Label(const Expression& expression) {
  if (expression.is_call("labelled") && !expression.arguments.empty()) {
    return Label(expression.arguments[0]);
  }
  if (expression.is_call("s") && expression.arguments.size() > 1) {
    return Cat("s(", Deparse(expression.arguments[0]), ")");
  }
  return expression.is_column() ? expression.text : Deparse(expression);
}

Strings ColumnsIn(const Expression& expression) {
  Strings names;
  CollectColumns(expression, names);
  return names;
}

std::vector<const Expression*> MatchArguments(const Expression& call, const Strings& parameters,
                                              size_t required) {
  const auto refuse = [&](const std::string& problem) {
    Fail(kBadFormula, Deparse(call), " ", problem, ". Here ", call.text, "() takes only ",
         Join(parameters, ", "), ".");
  };
  std::vector<const Expression*> matched(parameters.size());
  for (const Expression& argument : call.arguments) {
    if (argument.keyword.empty()) continue;
    const auto place = std::find(parameters.begin(), parameters.end(), argument.keyword);
    if (place == parameters.end()) refuse(Cat("has no argument ", Quote(argument.keyword)));
    const Expression*& slot = matched[place - parameters.begin()];
    if (slot != nullptr) refuse(Cat("gives ", Quote(argument.keyword), " twice"));
    slot = &argument;
  }
  for (const Expression& argument : call.arguments) {
    if (!argument.keyword.empty()) continue;
    const auto slot = std::find(matched.begin(), matched.end(), nullptr);
    if (slot == matched.end()) refuse("has too many arguments");
    *slot = &argument;
  }
  for (size_t i = 0; i < required; ++i) {
    if (matched[i] == nullptr) refuse(Cat("lacks ", Quote(parameters[i])));
  }
  return matched;
}

bool ReadFlag(const Expression& call, const Expression& argument) {
  if (argument.kind != Expression::Kind::kNumber ||
      (argument.number != 0 && argument.number != 1)) {
    Fail(kBadFormula, "In ", Deparse(call), ", write TRUE or FALSE in place of ", Deparse(argument),
         ".");
  }
  return argument.number == 1;
}

}  // namespace ogive
