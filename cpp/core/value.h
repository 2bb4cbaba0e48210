#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/error.h"
#include "core/text.h"

namespace ogive {

// A JSON-like tree: the form of every request and result. Arrays of numbers are stored flat, so
// that a baseline of a million thresholds crosses the boundary as one block and never as text.
//
// Reading a value as the wrong kind fails as a damaged fit, because saved fits are what is read
// this way. Read what users type through `Options`, which explains what it expected.
class Value {
 public:
  enum class Kind { kNull, kFlag, kNumber, kText, kNumbers, kList, kRecord };
  struct Member;
  using List = std::vector<Value>;

  // Implicit, so that trees read like JSON. Out of line, to keep the WebAssembly file small.
  Value();
  Value(bool flag);
  Value(double number);
  template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
  Value(Integer number) : Value(static_cast<double>(number)) {}
  Value(const char* text);
  Value(std::string text);
  Value(std::vector<double> numbers);
  Value(const Strings& texts);
  Value(List items);
  Value(const Warnings& warnings);
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  // Copies its members: add large ones with `Set`.
  static Value Record(std::initializer_list<Member> members);

  Kind kind() const { return kind_; }
  bool is_null() const { return kind_ == Kind::kNull; }
  bool is_array() const { return kind_ == Kind::kNumbers || kind_ == Kind::kList; }

  bool AsFlag() const;
  double AsNumber() const;
  // A whole number below `end`.
  size_t AsIndex(size_t end) const;
  const std::string& AsText() const;
  // Null items become NaN.
  std::vector<double> AsNumbers() const;
  Strings AsTexts() const;
  // The items of a list that is not a flat array of numbers.
  const List& items() const;
  const std::vector<double>& flat_numbers() const { return numbers_; }
  const Strings& keys() const { return keys_; }

  // Null where there is no such member.
  const Value& operator[](std::string_view key) const;
  // The member, made if need be.
  Value& At(std::string_view key);
  Value& Set(std::string_view key, Value member);

  // JSON has no NaN, infinity or -0. This replaces them as writing and reading JSON would.
  void MakeJsonSafe();

 private:
  void Expect(Kind kind) const;

  Kind kind_ = Kind::kNull;
  double number_ = 0;
  std::string text_;
  std::vector<double> numbers_;
  List items_;
  Strings keys_;
};

struct Value::Member {
  std::string_view key;
  Value value;
};

// Fails unless a condition that every fit made by Ogive meets is true.
void RequireIntact(bool condition);

}  // namespace ogive
