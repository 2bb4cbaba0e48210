#include "formula/parser.h"

#include <array>
#include <cmath>
#include <utility>

#include "core/error.h"
#include "core/limits.h"
#include "formula/tokens.h"

namespace ogive {
namespace {

struct Operator {
  std::string_view symbol;
  // Higher binds tighter.
  int power;
};

constexpr std::array<Operator, 20> kInfix{
    {{"~", 1}, {"|", 2},    {"||", 2}, {"&", 3},   {"&&", 3}, {"==", 5}, {"!=", 5},
     {"<", 5}, {">", 5},    {"<=", 5}, {">=", 5},  {"+", 6},  {"-", 6},  {"*", 7},
     {"/", 7}, {"%in%", 8}, {"%%", 8}, {"%/%", 8}, {":", 9},  {"^", 11}}};
constexpr std::array<Operator, 4> kPrefix{{{"~", 1}, {"!", 4}, {"+", 10}, {"-", 10}}};

template <size_t N>
int PowerOf(const Token& token, const std::array<Operator, N>& operators) {
  for (const auto& [symbol, power] : operators) {
    if (token.is(symbol)) return power;
  }
  return 0;
}

Expression Call(std::string function, Expression argument) {
  Expression call{Expression::Kind::kCall, std::move(function)};
  call.arguments.push_back(std::move(argument));
  return call;
}

// R's T and F are read only as these arguments, so that columns can still have those names.
bool IsFlagName(const std::string& keyword) {
  return Contains({"center", "include.lowest", "labels", "na.group", "na.rm", "ordered",
                   "ordered_result", "raw", "right", "scale"},
                  keyword);
}

// Precedence climbing.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text), tokens_(Tokenise(text)) {}

  Expression Whole() {
    Expression expression = TighterThan(0);
    if (next().is(")")) Refuse("this bracket closes nothing");
    if (next().kind != Token::Kind::kEnd) RefuseUnjoined();
    return expression;
  }

 private:
  const Token& next() const { return tokens_[position_]; }
  [[noreturn]] void Refuse(std::string_view why) const { FailAt(text_, next().position, why); }

  [[noreturn]] void RefuseUnjoined() const {
    if (next().kind == Token::Kind::kEnd) Refuse("a bracket is never closed");
    if (next().is("=")) Refuse("write ~ between outcome and predictors, and == to compare");
    Refuse("join terms with +, and put `backticks` around a column name with spaces");
  }

  bool Accept(std::string_view symbol) {
    if (!next().is(symbol)) return false;
    ++position_;
    return true;
  }

  Expression TighterThan(int floor) {
    if (++depth_ > limits::kFormulaNesting) {
      Fail(kTooLarge, "The formula is nested more than ", limits::kFormulaNesting, " levels deep.");
    }
    Expression left = Operand();
    for (int power = 0; (power = PowerOf(next(), kInfix)) > floor;) {
      left = Call(tokens_[position_++].text, std::move(left));
      // Only ^ groups from the right.
      left.arguments.push_back(TighterThan(left.text == "^" ? power - 1 : power));
    }
    --depth_;
    return left;
  }

  Expression Operand() {
    const Token& token = next();
    if (const int power = PowerOf(token, kPrefix)) {
      ++position_;
      return Call(token.text, TighterThan(power));
    }
    if (Accept("(")) {
      Expression inner = TighterThan(0);
      if (!Accept(")")) RefuseUnjoined();
      return Call("(", std::move(inner));
    }
    if (token.kind == Token::Kind::kSymbol || token.kind == Token::Kind::kEnd) {
      Refuse("a column, number or function is missing");
    }
    ++position_;
    if (token.kind == Token::Kind::kNumber) {
      return {Expression::Kind::kNumber, token.text, token.number};
    }
    if (token.kind == Token::Kind::kText) return {Expression::Kind::kText, token.text};
    if (token.kind == Token::Kind::kName && Accept("(")) return Arguments(token.text);
    return Expression::ColumnNamed(token.text);
  }

  Expression Arguments(const std::string& function) {
    Expression call{Expression::Kind::kCall, function};
    if (Accept(")")) return call;
    do {
      std::string keyword;
      if (next().kind == Token::Kind::kName && tokens_[position_ + 1].is("=")) {
        keyword = next().text;
        position_ += 2;
      }
      call.arguments.push_back(TighterThan(0));
      Expression& last = call.arguments.back();
      const bool negated = last.is_call("-") && last.arguments.size() == 1;
      if (Expression& name = negated ? last.arguments[0] : last;
          tokens_[position_ - 1].kind == Token::Kind::kName && NamesConstant(call, name)) {
        name = Expression::Number(name.text == "NA" ? std::nan("") : HUGE_VAL);
      }
      if (last.is_column() && (last.text == "T" || last.text == "F") && IsFlagName(keyword)) {
        const bool flag = last.text == "T";
        last = {Expression::Kind::kNumber, flag ? "TRUE" : "FALSE", flag ? 1.0 : 0.0};
      }
      last.keyword = keyword;
    } while (Accept(","));
    if (!Accept(")")) RefuseUnjoined();
    return call;
  }

  std::string_view text_;
  std::vector<Token> tokens_;
  size_t position_ = 0;
  size_t depth_ = 0;
};

}  // namespace

Expression Parse(std::string_view text) { return Parser(text).Whole(); }

}  // namespace ogive
