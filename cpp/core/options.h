#pragma once

#include <list>
#include <optional>
#include <string>
#include <string_view>

#include "core/value.h"

namespace ogive {

// Reads a record of options that a user typed, and remembers which keys were asked for. An option
// that nothing asked for is then refused by `RejectUnused`, so none is ever silently ignored: code
// should read an option only where it will act on it.
class Options {
 public:
  // `prefix` leads each key in messages, as in "spline.".
  explicit Options(Value given, std::string prefix = "");

  // Does not count as asking.
  bool Has(std::string_view key) const { return !values_[key].is_null(); }

  // The raw value, null if absent.
  const Value& Take(std::string_view key);
  std::optional<std::string> Text(std::string_view key);
  std::string RequiredText(std::string_view key, std::string_view example);
  // The first choice is the default.
  std::string Choice(std::string_view key, const Strings& choices);

  bool Flag(std::string_view key, bool fallback);
  // Strictly between `above` and `below`.
  double Number(std::string_view key, double fallback, double above, double below);
  int Integer(std::string_view key, int fallback, int least, int most);
  std::optional<std::vector<double>> Numbers(std::string_view key);
  // A list of categories or levels; numbers and true/false are turned into their labels.
  std::optional<Strings> Labels(std::string_view key);
  // A record inside this one, empty if absent. `RejectUnused` covers it too.
  Options& Nested(std::string_view key);
  // `level`, the confidence level of intervals.
  double ConfidenceLevel(double fallback = 0.95) { return Number("level", fallback, 0, 1); }

  // Catches misspelt keys early, before their absence causes a more puzzling error.
  void RejectUnknown(const Strings& known) const;
  // `user` completes "does not apply to", as in "this ordinal model".
  void RejectUnused(std::string_view user) const;
  [[noreturn]] void Refuse(std::string_view key, std::string_view expected) const;

  const Value& values() const { return values_; }

 private:
  Value values_;
  std::string prefix_;
  Strings asked_;
  std::list<Options> nested_;
};

}  // namespace ogive
