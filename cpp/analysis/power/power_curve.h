// How often a Wald test rejects in simulated studies of several sizes, however they are drawn.
#pragma once

#include <optional>

#include "analysis/replicates.h"

namespace ogive {

struct PowerSpec {
  // Empty to have them chosen about the size that gives the `wanted` power.
  Vector sizes;
  double wanted = 0.8;
  double alpha = 0.05;
  size_t replicates = 500;
  uint64_t seed = 1;
};

struct StudyPlan {
  // The analysis of each study.
  Frozen frozen;
  std::function<Resample(size_t size, Random&)> draw;
  // `KeyOf` each coefficient that is tested.
  Strings tested;
  // If it is not zero, a study with another number of coefficients has failed.
  size_t coefficients = 0;
  bool has_effect = true;
  // Where the search for sizes starts. Those that it chooses are multiples of `step`.
  double usual_size = 0;
  double step = 1;
  double rows_in_unit = 1;
};

struct PowerAtSize {
  double size = 0;
  // With its Monte Carlo error and Wilson's 95% interval.
  Estimate power;
  size_t failed = 0;
  // Means over the studies that did not fail. NaN for the events of an outcome that has none.
  double rows = kNaN;
  double events = kNaN;
};

struct PowerCurve {
  std::vector<PowerAtSize> points;
  // The smallest size with the wanted power. Empty unless the sizes tried lie on both sides of it.
  std::optional<Estimate> needed;
  // What a size counts: "rows", or the columns that name a cluster.
  std::string unit = "rows";
  // As they were in the simulated studies.
  std::vector<Coefficient> tested;
  Warnings warnings;
};

void TracePower(const StudyPlan& plan, const PowerSpec& spec, const Monitor& monitor,
                PowerCurve& curve);

// The power at some size of a test with few clusters is too high if its size is.
void WarnOfFewUnits(PowerCurve& curve);

}  // namespace ogive
