#pragma once

#include "design/column_values.h"
#include "response/survival_response.h"

namespace ogive {

// Whether a column has two values, and in every stratum the rows with one of them have all left
// before any other row's event. A free baseline then makes its slope infinite. A spline keeps it
// finite only by being too stiff to follow.
bool MarksEarlyGroup(const ColumnValues& column, const SurvivalResponse& response,
                     const Codes& strata, size_t stratum_count);

}  // namespace ogive
