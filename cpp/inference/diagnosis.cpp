#include "inference/diagnosis.h"

#include <algorithm>

namespace ogive {
namespace {

// The slopes that move along the drift, by how much each moves the linear predictor.
Strings DriftingTerms(const Vector& drift, const std::vector<Coefficient>& coefficients) {
  // What is left of the finite estimates' convergence is far smaller than this share.
  const double negligible = 0.01 * MaxAbs(drift);
  Strings names;
  for (const Coefficient& coefficient : coefficients) {
    if (coefficient.formula_term.empty()) continue;
    double unit = 0;
    for (const SparseEntry& entry : coefficient.estimate.gradient) {
      unit = std::max(unit, std::abs(entry.value));
    }
    const bool moves = std::abs(Dot(coefficient.estimate.gradient, drift)) > negligible * unit;
    if (moves && !Contains(names, coefficient.term)) names.push_back(coefficient.term);
  }
  return names;
}

}  // namespace

void Diagnose(const Solution& solution, const std::vector<Coefficient>& coefficients,
              Warnings& warnings, bool offers_firth) {
  switch (solution.status) {
    case Solution::Status::kConverged:
      return;
    case Solution::Status::kDiverged: {
      const Strings terms = DriftingTerms(solution.drift, coefficients);
      warnings.Add(
          "separation",
          Cat("Some outcomes are predicted perfectly by ",
              terms.empty() ? "the baseline" : QuotedList(terms),
              ". The best estimate for that is infinite, so the value, interval and p-value ",
              "shown for it mean nothing. Merge sparse levels or categories, or remove the term.",
              offers_firth && !terms.empty()
                  ? " For finite estimates, set \"penalty\" to \"firth\"."
                  : ""));
      return;
    }
    case Solution::Status::kOutOfIterations:
      warnings.Add("not-converged",
                   Cat("The fit had not converged after ", solution.iterations,
                       " iterations, so do not report it. Raise \"maxIterations\"."));
      return;
    case Solution::Status::kStalled:
      warnings.Add(
          "not-converged",
          Cat("The fit stopped short of a clear maximum, so do not report it. The data may ",
              "not determine every coefficient: try fewer terms, or another link."));
  }
}

}  // namespace ogive
