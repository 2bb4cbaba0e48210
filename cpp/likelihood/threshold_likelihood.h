#pragma once

#include "design/encoding.h"
#include "likelihood/row_likelihood.h"
#include "links/link.h"

namespace ogive {

// Which two thresholds enclose each row's latent value.
struct Brackets {
  // Codes past the last threshold stand for -Inf and +Inf.
  int32_t open_below() const { return static_cast<int32_t>(thresholds); }
  int32_t open_above() const { return static_cast<int32_t>(thresholds) + 1; }

  size_t thresholds = 0;
  Codes lower;
  Codes upper;
};

// Each row contributes F(upper + sign * eta) - F(lower + sign * eta). With sign -1 this is the
// cumulative link model; with +1, survival with a step baseline. The parameters are the thresholds
// and then the slopes.
class ThresholdLikelihood : public RowLikelihood {
 public:
  // `start` holds the best thresholds for eta = 0. The design and weights must outlive this.
  ThresholdLikelihood(LinkPointer link, double sign, Brackets brackets, const DesignMatrix& design,
                      const Vector& weights, Vector start);

  // The same model for other rows. Its `Start` is right only if the thresholds are the same.
  ThresholdLikelihood WithRows(Brackets brackets, const DesignMatrix& design,
                               const Vector& weights) const {
    return {link_, sign_, std::move(brackets), design, weights, start_};
  }

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  // The tuned loop of threshold_kernel.h.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  const Vector& weights() const override { return weights_; }
  // The channels are eta, the lower threshold and the upper threshold.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;
  void DifferentiateBatch(PieceBatch& batch) const override;
  bool Admits(const Vector& parameters) const override;

  const Link& link() const { return *link_; }
  double sign() const { return sign_; }
  const Brackets& brackets() const { return brackets_; }
  const DesignMatrix& design() const { return design_; }

 private:
  LinkPointer link_;
  double sign_;
  Brackets brackets_;
  const DesignMatrix& design_;
  const Vector& weights_;
  Vector start_;
  // For each threshold, the lowest one that shares a row with it.
  std::vector<size_t> envelope_;
};

}  // namespace ogive
