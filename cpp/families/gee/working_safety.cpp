#include "families/gee/working_safety.h"

#include <algorithm>

#include "families/gee/mean_equations.h"

namespace ogive {
namespace {

// So many effective clusters support a sandwich, however they came by their weights.
constexpr double kEnoughClusters = 30;
// With fewer, the share of those under independence that must be left.
constexpr double kLeastShareKept = 0.75;
constexpr double kMostLeverageGain = 0.1;
// The bounds on an association let it multiply a cluster's weight by about this much.
constexpr double kMostGain = 100;

// A positive association of one parameter only ever evens out the clusters' weights.
bool CanConcentrate(const Panel& panel, const Working& working) {
  if (panel.blocks_are_rows()) return false;
  if (Sum(panel.weights()) > kEnoughClusters * kMostGain * panel.largest_block()) return false;
  return panel.structure() == Structure::kUnstructured || working.association[0] < 0;
}

}  // namespace

WorkingFault FindWorkingFault(const Panel& panel, const Working& working, const Vector& means) {
  if (working.association.empty()) return WorkingFault::kNone;
  if (working.contradictory) return WorkingFault::kContradictory;
  if (!CanConcentrate(panel, working)) return WorkingFault::kNone;
  const Equations::Shares shares = MeanEquations(panel, working).ShareOut(means);
  if (shares.leverages.empty()) return WorkingFault::kConcentrated;
  const Equations::Shares plain = MeanEquations(panel, {working.dispersions}).ShareOut(means);
  for (size_t j = 0; j < plain.effective_blocks.size(); ++j) {
    const double least = std::min(kEnoughClusters, kLeastShareKept * plain.effective_blocks[j]);
    if (shares.effective_blocks[j] < least) return WorkingFault::kConcentrated;
  }
  // A cluster that takes over one arm of a comparison seems to leave the variance to the other arm.
  const double typical = Sum(plain.leverages) / static_cast<double>(panel.blocks());
  for (size_t b = 0; b < plain.leverages.size(); ++b) {
    const double before = plain.leverages[b];
    const double most = std::max(before + kMostLeverageGain, before / kLeastShareKept);
    if (before > 2 * typical && shares.leverages[b] > most) return WorkingFault::kConcentrated;
  }
  return WorkingFault::kNone;
}

void WarnOfWorking(WorkingFault fault, const Working& used, Warnings& warnings) {
  const std::string_view subject = "The working association that the residuals suggest ";
  if (fault != WorkingFault::kNone) {
    warnings.Add(
        "boundary",
        Cat(subject,
            fault == WorkingFault::kContradictory ? "is not a valid one"
                                                  : "would give a few clusters most of the weight",
            ", and the errors would be too small. So independence was used in its place. ",
            "Sandwich errors still allow for the clusters."));
  } else if (used.weakened) {
    warnings.Add("boundary",
                 Cat(subject, "is at the edge of its range, so a weaker one was used. The errors ",
                     "may be too small: compare with \"correlation\" set to \"independence\"."));
  }
}

}  // namespace ogive
