#pragma once

#include <string>

#include "design/frame.h"

namespace ogive {

// The sampling weight of each cluster, for a model that takes a cluster's rows together. Empty if
// the weights are frequencies. Fails if they differ within a cluster.
Vector ReadClusterWeights(const std::string& name, const Codes& clusters, size_t count,
                          Frame& frame);

}  // namespace ogive
