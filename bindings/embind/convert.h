// JavaScript values to and from the core's `Value`.
#pragma once

#include <emscripten/val.h>

#include <vector>

#include "core/value.h"

namespace ogive {

Value FromJs(const emscripten::val& js);
emscripten::val ToJs(const Value& value);

// Copies an array or typed array of numbers in one block.
template <class Number>
std::vector<Number> CopyNumbers(const emscripten::val& array) {
  std::vector<Number> numbers(array["length"].as<size_t>());
  emscripten::val(emscripten::typed_memory_view(numbers.size(), numbers.data()))
      .call<void>("set", array);
  return numbers;
}

}  // namespace ogive
