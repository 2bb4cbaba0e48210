#pragma once

#include "model/spec.h"

namespace ogive {

// What decides which options apply, apart from other options. Before there are data it is read from
// the formulas; one that does not parse, as while it is typed, has a blank outline.
struct Outline {
  static Outline Of(const Spec& spec);

  // What a formula leaves open. `Of` expects whatever it allows, and a model that has read its
  // rows says what they hold.
  struct Facts {
    // Some outcome is known only to lie in a range, other than above a censoring time.
    bool intervals = false;
    bool late_entry = false;
    // The grouping factors are neither one nor a nested pair.
    bool crossed = false;
    // Some row lacks a covariate that `missing: "model"` would fill in.
    bool incomplete = true;
  };

  // The response is a call of Interval(), or of cbind().
  bool has_ranges = false;
  bool has_several_outcomes = false;
  bool has_strata = false;
  bool has_smooths = false;
  // With (1 | a/b) counted as two.
  size_t random_terms = 0;
  size_t grouping_factors = 0;
  bool has_random_slopes = false;
  // `nonParallel` and `scale` name at least one term.
  bool has_non_parallel = false;
  bool has_scale = false;
  // `random` describes a frailty, and not the effects of ( | ) terms alone.
  bool has_frailty = false;
  Facts facts;
};

bool AsksForFrailty(const Spec& spec, size_t random_terms);

}  // namespace ogive
