#include "inference/few_clusters.h"

#include <cmath>

namespace ogive {
namespace {

// Below this the sandwich is too small by a margin that no simple correction repairs.
constexpr double kFewClusters = 10;

}  // namespace

void WarnOfFewClusters(const std::string& name, const Codes& clusters, size_t count,
                       const Vector& weights, Warnings& warnings) {
  const double total = Sum(weights);
  Vector shares(count);
  for (size_t row = 0; row < clusters.size(); ++row) shares[clusters[row]] += weights[row] / total;
  // Kish's number: so many equal clusters would pin a variance down as well. Shown to one decimal.
  const double effective = std::round(10 / Dot(shares, shares)) / 10;
  if (effective >= kFewClusters) return;
  const std::string counted = static_cast<double>(count) < kFewClusters
                                  ? Cat(" has only ", count, " clusters")
                                  : Cat(" has ", count, " clusters, but so unequal in size that ",
                                        "they count as only ", effective);
  warnings.Add("few-clusters", Cat(Quote(name), counted, ". Errors by cluster are then ",
                                   "unreliable, and usually too small."));
}

}  // namespace ogive
