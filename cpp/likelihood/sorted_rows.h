#pragma once

#include <memory>

#include "likelihood/threshold_likelihood.h"

namespace ogive {

// With very many thresholds, each row's visit to the information matrix misses the cache, unless
// the rows come in the order of their thresholds. This is the same likelihood with a copy of its
// rows in that order, or null where a copy would not pay.
std::shared_ptr<const ThresholdLikelihood> WithSortedRows(const ThresholdLikelihood& given);

}  // namespace ogive
