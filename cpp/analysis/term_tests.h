// Tests of whole terms. The smaller model is always the larger one with some coefficients held at
// zero, so the two share their rows, knots and penalty.
#pragma once

#include <string>
#include <vector>

#include "analysis/analysis.h"

namespace ogive {

struct TermTest {
  std::string part;
  std::string term;
  std::string method;
  ChiSquareTest test;
};

struct TermTests {
  double nobs;
  std::vector<TermTest> terms;
  Warnings warnings;
};

// Of dropping each term that no interaction holds.
TermTests TestTerms(const Table& table, const Spec& spec, const Monitor& monitor);
// Of adding each term of a one-sided formula.
TermTests TestAddedTerms(const Table& table, const Spec& spec, const std::string& added_terms,
                         const Monitor& monitor);

}  // namespace ogive
