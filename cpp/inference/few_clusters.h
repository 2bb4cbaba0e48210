#pragma once

#include <string>

#include "core/error.h"
#include "numeric/vector.h"

namespace ogive {

// Warns `few-clusters` if too few of them carry the weight for errors by cluster to be trusted.
// `clusters` holds each row's, of `count`, and `name` is their column.
void WarnOfFewClusters(const std::string& name, const Codes& clusters, size_t count,
                       const Vector& weights, Warnings& warnings);

}  // namespace ogive
