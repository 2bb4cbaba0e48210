#include "core/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>

namespace ogive {
namespace {

// Insertions, deletions, substitutions and swaps of neighbours each count one.
size_t EditDistance(const std::string& a, const std::string& b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> previous(b.size() + 1);
  std::vector<size_t> current(b.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(current);
    current[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t substitution = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      current[j] = std::min({previous[j] + 1, current[j - 1] + 1, substitution});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        current[j] = std::min(current[j], older[j - 2] + 1);
      }
    }
  }
  return current.back();
}

}  // namespace

std::string Concatenate(std::initializer_list<TextPiece> pieces) {
  std::string text;
  for (const TextPiece& piece : pieces) {
    text += piece.text;
    if (piece.number) text += FormatNumber(*piece.number);
  }
  return text;
}

std::string FormatNumber(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Inf" : "-Inf";
  std::array<char, 32> buffer{};
  for (int digits = 15; digits <= 17; ++digits) {
    // Adding zero turns -0 into 0.
    std::snprintf(buffer.data(), buffer.size(), "%.*g", digits, value + 0.0);
    if (std::strtod(buffer.data(), nullptr) == value) break;
  }
  return buffer.data();
}

std::optional<double> ParseNumber(const std::string& text) {
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string::npos) return {};
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (*end != '\0') return {};
  return value;
}

std::string Quote(std::string_view text) { return Cat("\"", text, "\""); }

std::string Lowercase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string Join(const Strings& items, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += separator;
    text += items[i];
  }
  return text;
}

std::string QuotedList(const Strings& items, std::string_view conjunction, size_t most) {
  Strings shown;
  for (size_t i = 0; i < std::min(items.size(), most); ++i) shown.push_back(Quote(items[i]));
  if (items.size() > most) shown.push_back(Cat(items.size() - most, " more"));
  if (shown.size() < 2) return Join(shown, "");
  const std::string last = shown.back();
  shown.pop_back();
  return Cat(Join(shown, ", "), " ", conjunction, " ", last);
}

bool Contains(const Strings& items, std::string_view item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

std::string Suggestion(std::string_view typed, const Strings& candidates) {
  // Comparing long texts in full would take quadratic time and help nobody.
  constexpr size_t kCompared = 100;
  const std::string wanted = Lowercase(typed.substr(0, kCompared));
  const std::string* nearest = nullptr;
  size_t least = wanted.size() / 2 + 2;
  for (const std::string& candidate : candidates) {
    const size_t distance = EditDistance(wanted, Lowercase(candidate.substr(0, kCompared)));
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest != nullptr ? Cat(" Did you mean ", Quote(*nearest), "?") : "";
}

}  // namespace ogive
