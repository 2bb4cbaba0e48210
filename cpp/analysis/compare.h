#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/fit.h"

namespace ogive {

// A fit against the one before it: a test, or a note on why there is none.
struct PairedTest {
  std::optional<ChiSquareTest> test;
  // "likelihood ratio" or "wald".
  std::string method;
  // Whether the p-value allows for a variance of zero being on the edge of its range.
  bool boundary = false;
  std::string note;
};

// One for each fit after the first. Fails unless their criteria can be ranked. `vouched` says that
// each pair is nested, even where that cannot be seen from their terms.
std::vector<PairedTest> Compare(const std::vector<Fit>& fits, bool vouched);

}  // namespace ogive
