// Numbers that differ only by rounding error, as 0.1 + 0.2 and 0.3 do, are one value.
//
// No fixed tolerance can tell: times may be in tiny units or have a large origin, and a million
// continuous values hold close pairs by chance. So values are merged only where they are close for
// their size, far closer to each other than to any other value, and closer than chance would put
// them. Two that could both have been typed, with three decimals or fewer, are never merged.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/error.h"
#include "numeric/vector.h"

namespace ogive {

// For two numbers with no others to judge by, so it is stricter than the rest.
bool SameButForRounding(double a, double b);

// For distinct numbers in increasing order, what each becomes. Empty if none is merged.
Vector MergedValues(const Vector& distinct);

// Merges within and across columns of one quantity, such as entry and exit. True if any changed.
bool MergeNearTies(std::initializer_list<Vector*> columns);

// The place among increasing numbers of the one that is `value`, give or take rounding error.
std::optional<size_t> FindNear(std::span<const double> sorted, double value);
// That number, or else `value` itself.
double SnapTo(std::span<const double> sorted, double value);

void WarnOfNearTies(const std::string& name, Warnings& warnings);

}  // namespace ogive
