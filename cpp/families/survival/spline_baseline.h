// e^alpha(t) is a sum of I-splines with weights of zero or more. I-spline l is the sum of the
// B-splines from l on, so the local coefficients, those of the B-splines, are running sums of the
// weights. All strata have the same knots, and each its own weights.
//
// Outside the boundary knots e^alpha is a straight line. Each side is one more term with a weight
// of its own: term 0 rises from time 0 to the lower knot, and the last from the upper knot to the
// largest time.
#pragma once

#include "families/survival/smooth_baseline.h"
#include "families/survival/spline_choice.h"
#include "numeric/b_spline.h"

namespace ogive {

class SplineBaseline final : public SmoothBaseline {
 public:
  static constexpr int kHighestDegree = kWidest - 1;

  // `proportional_hazards` says that the height before a row's entry cancels from its likelihood.
  SplineBaseline(const SplineShape& shape, const SurvivalResponse& response,
                 const Timeline& timeline, bool proportional_hazards);
  SplineBaseline(const Value& saved, size_t strata);

  bool is_exponential() const override { return true; }
  size_t width() const override { return basis_.degree() + 1; }
  size_t Window(size_t stratum, double time, size_t derivative, double* out) const override;
  double End(size_t stratum) const override { return ranges_[stratum].last_time; }
  Vector Start(const SurvivalResponse& response, const Codes& strata, const Vector& weights,
               const Link& link, double shift) const override;
  std::vector<Bound> Bounds() const override;
  bool Admits(const Vector& parameters) const override;
  Value Save() const override;

  const BSplineBasis& basis() const { return basis_; }
  Vector InteriorKnots() const;
  // The weight of every I-spline in a stratum, times `factor`.
  Vector Weights(size_t stratum, const Vector& values, double factor) const;
  // The same for the straight terms before and after the boundary knots.
  Vector OuterWeights(size_t stratum, const Vector& values, double factor) const;
  bool has_outer_terms() const { return basis_.low() > 0 || last_ > basis_.high(); }

 private:
  // The I-splines that the data of a stratum can weigh, numbered from 1, and any straight terms.
  // The others have no parameter: those before are over by the first entry, and those after start
  // too late.
  struct Range {
    size_t first;
    size_t end;
    // Finite if nobody is seen to outlive the start of I-spline `end`, yet some interval reaches
    // past it. The best weight for it is then infinite.
    double last_time;
  };

  void AddStratum(const Range& range);

  size_t terms() const { return basis_.size() + (last_ > basis_.high() ? 1 : 0); }
  double Weight(size_t stratum, size_t term, const Vector& values, double factor) const;

  BSplineBasis basis_;
  // The largest time.
  double last_;
  std::vector<Range> ranges_;
};

}  // namespace ogive
