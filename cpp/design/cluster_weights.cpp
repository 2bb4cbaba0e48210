#include "design/cluster_weights.h"

#include <cmath>

namespace ogive {

Vector ReadClusterWeights(const std::string& name, const Codes& clusters, size_t count,
                          Frame& frame) {
  const auto& [values, kind] = frame.weighting();
  if (kind != Weights::Kind::kSampling) return {};
  Vector weights(count);
  std::vector<size_t> first(count);
  for (size_t row = 0; row < clusters.size(); ++row) {
    const int32_t own = clusters[row];
    if (weights[own] == 0) {
      weights[own] = values[row];
      first[own] = row;
    }
    if (std::abs(values[row] - weights[own]) <= 1e-9 * weights[own]) continue;
    Fail(kBadValue, "The sampling weight differs between ", frame.NameRows({first[own], row}),
         ", which have the same ", Quote(name), ". This model takes such rows together, so they ",
         "need one weight. For weights that differ, remove the random terms or the working ",
         "correlation: \"survey.cluster\" allows for clusters in the errors.");
  }
  return weights;
}

}  // namespace ogive
