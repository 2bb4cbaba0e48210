// Score tests need only the smaller model's fit: they ask how steeply the larger model's
// log-likelihood rises from there.
#pragma once

#include <string>
#include <vector>

#include "core/value.h"
#include "likelihood/likelihood.h"

namespace ogive {

// Parameters of the larger model that the smaller one holds fixed.
struct TestedTerm {
  std::string name;
  std::vector<size_t> parameters;
};

// { statistic, df, pValue }. A statistic that could not be computed is NaN.
Value ChiSquareTest(double statistic, size_t df);

// Rao's U' I⁻¹ U as a `ChiSquareTest` of all the terms together, with `method` and, in `terms`, a
// test of each alone while the others stay fixed. A statistic is NaN where the information of its
// alternative is not positive definite.
Value RaoScoreTests(const Derivatives& at_restricted, const std::vector<TestedTerm>& terms);
// With the observed information of `larger` at the smaller model's estimates.
Value RaoScoreTests(const Likelihood& larger, const Vector& restricted,
                    const std::vector<TestedTerm>& terms);

}  // namespace ogive
