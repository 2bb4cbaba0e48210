#pragma once

#include "design/encoding.h"

namespace ogive {

struct Design {
  Encoding encoding;
  DesignMatrix matrix;
};

// The encodings of a model's designs, in the order in which it builds them. Once frozen, they are
// applied to the rows in place of being learnt from them.
struct DesignMemory {
  std::vector<Encoding> encodings;
  bool frozen = false;
  size_t next = 0;
};

struct DesignOptions {
  // Whether the design holds its own intercept, as the formula asks. Otherwise thresholds or a
  // baseline stand in for one, and "- 1" changes nothing.
  bool own_intercept = false;
  // If given, each group of rows has its own baseline, so a column that is constant within every
  // group is aliased.
  const Codes* strata = nullptr;
  // If given, these replace the weights in the search for aliased columns. Zero marks a row that
  // says nothing about the slopes.
  const Vector* informative_weights = nullptr;
  // Whether a factor with many levels may be packed, if the frame allows it too.
  bool packs = true;
};

// Tells the frame what `BuildDesign` will read.
void RequireTerms(const Terms& terms, Frame& frame);

// Factors get treatment coding, by R's rules for interactions. A column that the earlier ones
// determine is dropped with an `aliased` warning.
Design BuildDesign(const Terms& terms, Frame& frame, const DesignOptions& options = {});

// Makes a unit step in a parameter move the linear predictor by about `unit`, for one that is in
// the units of an outcome. Coefficients in the user's units do not change.
void Magnify(double unit, Design& design);
// A unit that was learnt from these rows or, if the designs are frozen, the one learnt with them.
double RememberUnit(double unit, Frame& frame);

}  // namespace ogive
