// Interval(lo, hi) as an outcome that is known only to lie in a range of categories.
#pragma once

#include "response/categorical_response.h"

namespace ogive {

// For an outcome that is one column or an Interval(). A row with neither end is dropped.
void RequireCategoriesOrRanges(const Expression& response, Frame& frame);

// The two columns share one ordered set of categories, and an empty end is open. Only where a range
// starts and, before any other starts, one ends can the likelihood place probability. So categories
// elsewhere are left out, and those that no row tells apart are merged, each with a warning.
CategoricalResponse ReadCategoryRanges(const Expression& interval, Frame& frame);

}  // namespace ogive
