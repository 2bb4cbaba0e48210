#pragma once

#include "design/design.h"
#include "families/cox/period_slopes.h"
#include "inference/unit_scores.h"
#include "response/breaks.h"
#include "response/risk_sets.h"

namespace ogive {

// Follow-up cut at `breaks`, into one stretch for each row and period. Each period acts as a
// stratum, so the risk sets are those of the whole rows, and in the same order.
class SplitFollowUp {
 public:
  // Takes the `varying` terms out of the design, and leaves in it a matrix for the stretches: the
  // common columns, and then those of each period.
  SplitFollowUp(const Breaks& breaks, const std::vector<Term>& varying,
                const SurvivalResponse& response, const Timeline& timeline, const RiskSets& whole,
                Frame& frame, Design& design);

  const PeriodSlopes& slopes() const { return slopes_; }
  RiskSets& sets() { return sets_; }
  // Turns the scores of stretches into those of the frame's rows. This must outlive the result.
  Scores ByRow(Scores of_stretches) const;

 private:
  RiskSets Cut(const SurvivalResponse& response, const Strata& strata, const Vector& weights);
  DesignMatrix Expand(const DesignMatrix& common, const DesignMatrix& varying) const;
  void KeepDetermined(size_t common, DesignMatrix& matrix, Warnings& warnings);

  // The first event time of each period.
  Vector first_times_;
  PeriodSlopes slopes_;
  // For each stretch, in order of row.
  Codes row_;
  Codes period_;
  RiskSets sets_;
};

}  // namespace ogive
