#pragma once

#include "design/encoding.h"
#include "families/survival/smooth_baseline.h"

namespace ogive {

// P(T <= t) = F(alpha(t) + eta) with a smooth alpha. An exact time contributes its density, and any
// other row the probability of its interval. A late entry adds a second piece.
class SmoothLikelihood final : public RowLikelihood {
 public:
  // All must outlive this.
  SmoothLikelihood(const Link& link, const SmoothBaseline& baseline,
                   const SurvivalResponse& response, const Codes& strata,
                   const DesignMatrix& design, const Vector& weights);

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  std::vector<Bound> Bounds() const override { return baseline_.Bounds(); }
  // Works in the baseline's local coefficients, of which a row touches few.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  const Vector& weights() const override { return weights_; }
  size_t CountPieces(size_t row) const override {
    return !response_.entry.empty() && response_.entry[row] > 0 ? 2 : 1;
  }
  bool IsEntryPiece(size_t /*row*/, size_t index) const override { return index == 1; }
  // The channels are eta and the baseline's height at each end of the interval. For an exact time
  // they are eta, the height and its rate of change.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;
  void DifferentiateBatch(PieceBatch& batch) const override;
  bool Admits(const Vector& parameters) const override { return baseline_.Admits(parameters); }

  bool IsDensity(size_t row, size_t index) const { return index == 0 && response_.IsExact(row); }

  // Where a channel reads the baseline. An infinite time is an open end.
  struct Reading {
    double time;
    size_t derivative = 0;
  };
  Reading Read(size_t row, size_t index, size_t channel) const;

 private:
  class Kernel;

  // One channel in every row, as `SmoothBaseline::Window` gives it; `first` is -1 at an open end.
  struct Windows {
    Codes first;
    Vector weights;
  };

  Windows Tabulate(size_t index, size_t channel) const;
  Jet<3> Term(size_t row, size_t index, const double* inputs) const;
  Jet<3> SplineTerm(bool density, const double* inputs) const;

  const Link& link_;
  const SmoothBaseline& baseline_;
  const SurvivalResponse& response_;
  const Codes& strata_;
  const DesignMatrix& design_;
  const Vector& weights_;
  double tail_ratio_;
  Windows lower_;
  Windows upper_;
  Windows entry_;
};

// Whether F(z) / e^z tends to one as z falls. Only then has a spline a density at time zero.
bool HasExponentialTail(const Link& link);

}  // namespace ogive
