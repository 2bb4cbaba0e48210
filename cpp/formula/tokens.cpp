#include "formula/tokens.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/error.h"
#include "core/limits.h"

namespace ogive {
namespace {

// Longest first, so that "<=" is not read as "<".
constexpr std::array<std::string_view, 25> kSymbols{
    "%in%", "%/%", "%%", "==", "!=", "<=", ">=", "||", "&&", "~", "+", "-", "*",
    "/",    "^",   ":",  "(",  ")",  ",",  "=",  "<",  ">",  "!", "&", "|"};

bool IsDigit(char letter) { return letter >= '0' && letter <= '9'; }

// Bytes beyond ASCII belong to letters such as é.
bool IsNameLetter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || IsDigit(letter) ||
         letter == '.' || letter == '_' || static_cast<unsigned char>(letter) >= 0x80;
}

bool StartsNumber(std::string_view text) {
  return IsDigit(text[0]) || (text.size() > 1 && text[0] == '.' && IsDigit(text[1]));
}

std::optional<double> Constant(std::string_view word) {
  if (word == "TRUE" || word == "true") return 1;
  if (word == "FALSE" || word == "false") return 0;
  return {};
}

// Each of these reads one token that starts at `at`, and moves `at` past it.

Token ReadQuoted(std::string_view formula, size_t& at) {
  const char quote = formula[at];
  Token token{quote == '`' ? Token::Kind::kQuotedName : Token::Kind::kText, "", 0, at};
  for (++at; at < formula.size() && formula[at] != quote; ++at) {
    if (formula[at] == '\\' && at + 1 < formula.size() &&
        (formula[at + 1] == quote || formula[at + 1] == '\\')) {
      ++at;
    }
    token.text += formula[at];
  }
  if (at++ == formula.size()) FailAt(formula, token.position, "a quotation mark is never closed");
  return token;
}

Token ReadWord(std::string_view formula, size_t& at) {
  const size_t start = at;
  const bool numeric = StartsNumber(formula.substr(at));
  const auto signs_exponent = [&] {
    return numeric && (formula[at] == '+' || formula[at] == '-') &&
           (formula[at - 1] == 'e' || formula[at - 1] == 'E');
  };
  while (at < formula.size() && (IsNameLetter(formula[at]) || signs_exponent())) ++at;
  const std::string word(formula.substr(start, at - start));
  if (const auto constant = Constant(word)) return {Token::Kind::kNumber, word, *constant, start};
  if (!numeric) return {Token::Kind::kName, word, 0, start};
  // R marks a whole number with L.
  const auto number = ParseNumber(word.ends_with('L') ? word.substr(0, word.size() - 1) : word);
  if (!number || std::isinf(*number)) {
    FailAt(formula, start, Cat(word, " is not a number; if it is a column, write `", word, "`"));
  }
  return {Token::Kind::kNumber, "", *number, start};
}

Token ReadSymbol(std::string_view formula, size_t& at) {
  for (const std::string_view symbol : kSymbols) {
    if (formula.substr(at, symbol.size()) != symbol) continue;
    at += symbol.size();
    return {Token::Kind::kSymbol, std::string(symbol), 0, at - symbol.size()};
  }
  if (formula[at] == '$') {
    FailAt(formula, at,
           "name a column without its data frame, or in `backticks` if $ is part of its name");
  }
  FailAt(formula, at,
         Cat(Quote(formula.substr(at, 1)), " has no meaning here; put `backticks` around a column ",
             "name that contains it"));
}

}  // namespace

bool IsPlainName(std::string_view name) {
  return !name.empty() && !StartsNumber(name) && !Constant(name) &&
         std::all_of(name.begin(), name.end(), IsNameLetter);
}

void FailAt(std::string_view formula, size_t position, std::string_view problem) {
  size_t end = std::min(formula.size(), position + 24);
  // Never cut a UTF-8 letter in two.
  while (end < formula.size() && (formula[end] & 0xc0) == 0x80) ++end;
  Fail(kBadFormula, "The formula cannot be read at ",
       position < formula.size() ? Quote(formula.substr(position, end - position)) : "its end",
       ": ", problem, ".");
}

std::vector<Token> Tokenise(std::string_view formula) {
  std::vector<Token> tokens;
  size_t at = 0;
  while ((at = formula.find_first_not_of(" \t\r\n", at)) != std::string_view::npos) {
    if (tokens.size() == limits::kFormulaTokens) {
      Fail(kTooLarge, "The formula has more than ", limits::kFormulaTokens,
           " names and symbols. Write \".\" for all other columns.");
    }
    const char letter = formula[at];
    if (letter == '`' || letter == '"' || letter == '\'') {
      tokens.push_back(ReadQuoted(formula, at));
    } else if (formula.substr(at, 2) == "::" && !tokens.empty() &&
               tokens.back().kind == Token::Kind::kName) {
      // The name of an R package, as in survival::Surv.
      tokens.pop_back();
      at += formula.substr(at, 3) == ":::" ? 3 : 2;
    } else {
      tokens.push_back(IsNameLetter(letter) ? ReadWord(formula, at) : ReadSymbol(formula, at));
    }
  }
  tokens.push_back({Token::Kind::kEnd, "", 0, formula.size()});
  return tokens;
}

}  // namespace ogive
