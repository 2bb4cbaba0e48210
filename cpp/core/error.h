#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/text.h"

namespace ogive {

// The codes of the public interface.
inline constexpr std::string_view kAmbiguous = "ambiguous";
inline constexpr std::string_view kUnknownColumn = "unknown-column";
inline constexpr std::string_view kBadFormula = "bad-formula";
inline constexpr std::string_view kBadOption = "bad-option";
inline constexpr std::string_view kBadValue = "bad-value";
inline constexpr std::string_view kNoVariation = "no-variation";
inline constexpr std::string_view kTooLarge = "too-large";
inline constexpr std::string_view kInternal = "internal";

// A failure to show the user. The message names the cause and the remedy.
class Error : public std::runtime_error {
 public:
  Error(std::string_view code, const std::string& message)
      : std::runtime_error(message), code_(code) {}
  const std::string& code() const { return code_; }

 private:
  std::string code_;
};

[[noreturn]] void FailWith(std::string_view code, std::initializer_list<TextPiece> message);

template <class... Pieces>
[[noreturn]] void Fail(std::string_view code, const Pieces&... message) {
  FailWith(code, {TextPiece(message)...});
}

struct Warning {
  std::string code;
  // A fit's warnings are handed on, so this names no row of the fitted data.
  std::string message;
  // The file's numbers for the first few rows concerned, for the person who has the file.
  std::vector<double> rows;
};

class Warnings {
 public:
  // A repeat of an earlier warning is left out.
  void Add(std::string code, std::string message, std::vector<double> rows = {});
  const std::vector<Warning>& list() const { return list_; }

 private:
  std::vector<Warning> list_;
};

}  // namespace ogive
