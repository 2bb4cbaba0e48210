#include "number_range.h"

#include <wasm_simd128.h>

#include <algorithm>

namespace ogive {
namespace {

constexpr size_t kPiece = 16384;

// The pseudo-minimum and pseudo-maximum keep their first argument if the second is NaN.
void Widen(NumberRange& range, const double* numbers, size_t size) {
  v128_t least = wasm_f64x2_splat(range.least);
  v128_t most = wasm_f64x2_splat(range.most);
  v128_t other_least = least;
  v128_t other_most = most;
  size_t at = 0;
  for (; at + 4 <= size; at += 4) {
    const v128_t pair = wasm_v128_load(numbers + at);
    const v128_t other_pair = wasm_v128_load(numbers + at + 2);
    least = wasm_f64x2_pmin(least, pair);
    most = wasm_f64x2_pmax(most, pair);
    other_least = wasm_f64x2_pmin(other_least, other_pair);
    other_most = wasm_f64x2_pmax(other_most, other_pair);
  }
  least = wasm_f64x2_pmin(least, other_least);
  most = wasm_f64x2_pmax(most, other_most);
  range.least = std::min(wasm_f64x2_extract_lane(least, 0), wasm_f64x2_extract_lane(least, 1));
  range.most = std::max(wasm_f64x2_extract_lane(most, 0), wasm_f64x2_extract_lane(most, 1));
  for (; at < size; ++at) {
    if (numbers[at] < range.least) range.least = numbers[at];
    if (numbers[at] > range.most) range.most = numbers[at];
  }
}

}  // namespace

std::vector<double> CopyWithRange(const emscripten::val& array, NumberRange& range) {
  std::vector<double> numbers(array["length"].as<size_t>());
  for (size_t start = 0; start < numbers.size(); start += kPiece) {
    const size_t size = std::min(kPiece, numbers.size() - start);
    emscripten::val(emscripten::typed_memory_view(size, numbers.data() + start))
        .call<void>("set", array.call<emscripten::val>("subarray", start, start + size));
    Widen(range, numbers.data() + start, size);
  }
  return numbers;
}

}  // namespace ogive
