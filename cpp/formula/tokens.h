#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ogive {

struct Token {
  // kName may be called as a function; kQuotedName, from backticks, may not.
  enum class Kind { kNumber, kText, kName, kQuotedName, kSymbol, kEnd };

  bool is(std::string_view symbol) const { return kind == Kind::kSymbol && text == symbol; }

  Kind kind;
  std::string text;
  double number;
  // Bytes from the start of the formula.
  size_t position;
};

// The last token is kEnd.
std::vector<Token> Tokenise(std::string_view formula);

// Whether a column or function of this name can be written without backticks.
bool IsPlainName(std::string_view name);

// Fails as `bad-formula`, showing where in the formula the problem lies.
[[noreturn]] void FailAt(std::string_view formula, size_t position, std::string_view problem);

}  // namespace ogive
