// What can go wrong when a fit meets rows from elsewhere.
#pragma once

#include "analysis/checks/assess.h"
#include "model/law.h"

namespace ogive {

// The fit's weights, subset, design and clusters, as far as the table has their columns. It warns
// of the rest.
RowChoice ChooseRows(const Fit& fit, const Table& table, const OptionalText& subset,
                     Warnings& warnings);

// Of a column whose values suggest other units, and of a time past the fit's follow-up.
void WarnOfStrangePredictors(const Fit& fit, const Table& table, const Observed& seen,
                             Warnings& warnings);
void WarnOfLateTimes(const Law& law, size_t rows, const Vector& times, Warnings& warnings);
// Of rows whose cluster has no estimated effect, where those were asked for.
void WarnOfNewClusters(const Law& law, size_t rows, Warnings& warnings);
// Of results that are what an outcome coded in another way would give.
void WarnOfStrangeOutcome(const Fit& fit, Assessment& result);

}  // namespace ogive
