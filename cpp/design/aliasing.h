#pragma once

#include "design/design.h"
#include "numeric/matrix.h"

namespace ogive {

// The lower triangle of X' diag(weights) X.
Matrix CrossProducts(const DesignMatrix& matrix, const Vector& weights);

// Drops each column that is, to rounding, a combination of the baseline and the columns before it,
// and warns `aliased`. Such a column has no coefficient of its own.
void DropAliased(Design& design, Frame& frame, const DesignOptions& options);

// Which columns those are, by a Cholesky factorisation of the lower triangle of their
// cross-products that skips each pivot that vanishes beside `sizes`.
std::vector<bool> FindAliased(Matrix products, const Vector& sizes);

}  // namespace ogive
