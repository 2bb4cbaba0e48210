// Cox's partial likelihood (partial_likelihood.h) over Fine and Gray's risk sets. The sums over
// rows under observation are gathered backwards in time, and those over lingering rows forwards, so
// a pass costs O(rows p²) although the weights change at every time.
#pragma once

#include "design/encoding.h"
#include "families/cox/fine_gray/lingering_sets.h"
#include "likelihood/likelihood.h"

namespace ogive {

// The risk sets at some slopes. In a matrix, row k is for set k, and holds a sum and then the same
// sum times each column of the design.
struct SubdistributionSums {
  // e^(x'b) at each position, less `shift`, which is the largest x'b in the stratum of each set.
  Vector risk;
  Vector shift;
  // Of weight times risk, over the lingering rows.
  Matrix lingering;
  // The baseline's jump, with the mean of x that it is met with. Then, for tied events under
  // Efron's method, how much less of these each of them meets.
  Matrix jumps;
  Matrix reliefs;
  // The jumps from each set on, as met by a row that lingers in it with weight one.
  Matrix ahead;
  // The mean of x that the set's events are compared with, after a one.
  Matrix compared;
  // Minus the jump's slope in the set's total risk, and its further slope in that of its events.
  Vector jump_variance;
  Vector tie_slope;
  double log_lik = 0;
};

class SubdistributionLikelihood final : public Likelihood {
 public:
  // The design's rows are in the frame's order. The sets must outlive this.
  SubdistributionLikelihood(const LingeringSets& sets, DesignMatrix design, bool efron);

  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), design_.columns.size()}; }
  Vector Start() const override { return Vector(design_.columns.size()); }
  double Evaluate(const Vector& slopes, Derivatives* derivatives) const override;
  double total_weight() const override { return Sum(sets_.events); }

  // Adds the sets' own outer products to `information`, unless it is null.
  SubdistributionSums SumsAt(const Vector& slopes, Matrix* information = nullptr) const;
  const LingeringSets& sets() const { return sets_; }
  // By position.
  const DesignMatrix& design() const { return design_; }

 private:
  // Gives the shifted linear predictors.
  Vector SetRisks(const Vector& slopes, SubdistributionSums& sums) const;
  void AddRow(int32_t position, double risk, double* sum) const;
  Matrix SumObserved(const Vector& risk) const;
  void AddTerm(size_t set, const double* whole, const double* tied, SubdistributionSums& sums,
               Matrix* information) const;

  const LingeringSets& sets_;
  DesignMatrix design_;
  bool efron_;
};

}  // namespace ogive
