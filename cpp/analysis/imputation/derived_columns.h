#pragma once

#include "analysis/imputation/source_columns.h"

namespace ogive {

// Warns of each incomplete column that others determine wherever it was seen, as a square, a band
// or a product made beforehand would be. Call it before the gaps are filled in.
void WarnOfDerivedColumns(const std::vector<SourceColumn>& columns, Warnings& warnings);

}  // namespace ogive
