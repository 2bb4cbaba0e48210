// Building messages and labels.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace ogive {

using Strings = std::vector<std::string>;

// Text or a number, borrowed for the length of one call.
struct TextPiece {
  explicit TextPiece(std::string_view words) : text(words) {}
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
  explicit TextPiece(Number value) : number(static_cast<double>(value)) {}

  std::string_view text;
  std::optional<double> number;
};

std::string Concatenate(std::initializer_list<TextPiece> pieces);

template <class... Pieces>
std::string Cat(const Pieces&... pieces) {
  return Concatenate({TextPiece(pieces)...});
}

// A short form that reads back as the same number, so distinct numbers get distinct labels.
std::string FormatNumber(double value);

// The value of a plain decimal number that fills all of `text`.
std::optional<double> ParseNumber(const std::string& text);

std::string Quote(std::string_view text);
std::string Lowercase(std::string_view text);
std::string Join(const Strings& items, std::string_view separator);

// `"a", "b" and "c"`, or with another conjunction; a long list is cut after `most` items.
std::string QuotedList(const Strings& items, std::string_view conjunction = "and", size_t most = 8);

bool Contains(const Strings& items, std::string_view item);

// ` Did you mean "warm"?` for the candidate nearest to `typed`, or nothing if none is near.
std::string Suggestion(std::string_view typed, const Strings& candidates);

}  // namespace ogive
