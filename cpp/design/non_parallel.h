// Terms whose slopes differ between cuts or times. They are built in one design with the others,
// which gives factors the right contrasts and finds columns that are aliased across the two.
#pragma once

#include "design/design.h"

namespace ogive {

// From the option `nonParallel`. Adds to `terms` those that it lacks, and returns all that the
// option names, in the numbering of `terms`.
std::vector<Term> ReadNonParallel(const std::optional<std::string>& text, Terms& terms);

// Moves the columns of some terms into a design of their own.
Design SplitOff(const std::vector<Term>& terms, Design& rest);

}  // namespace ogive
