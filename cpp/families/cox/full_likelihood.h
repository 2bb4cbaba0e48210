// Cox's model as a sum over rows, which is what random effects need. The cumulative hazard H jumps
// at each event time, and a row contributes
//
//     event (log ΔH + η + 1 - log d)  -  e^η (H at exit - H at entry),
//
// where d counts the events at its time. The constant 1 - log d makes the maximum over H equal to
// the partial likelihood with Breslow's ties. The parameters are log H at each risk set, and then
// the slopes.
#pragma once

#include "design/encoding.h"
#include "likelihood/row_likelihood.h"
#include "response/risk_sets.h"

namespace ogive {

class FullCoxLikelihood final : public RowLikelihood {
 public:
  // All must outlive this. The design and weights are in the frame's order.
  FullCoxLikelihood(const RiskSets& sets, const DesignMatrix& design, const Vector& weights)
      : sets_(sets), spans_(sets.Spans()), design_(design), weights_(weights) {}

  BorderedMatrix Shape() const override {
    return {EnvelopeMatrix::Banded(sets_.size(), 1), design_.columns.size()};
  }
  // Breslow's estimate at slopes of zero.
  Vector Start() const override;

  const Vector& weights() const override { return weights_; }
  size_t CountPieces(size_t row) const override {
    return spans_[row].position < 0 ? 0 : spans_[row].before < 0 ? 1 : 2;
  }
  bool IsEntryPiece(size_t /*row*/, size_t index) const override { return index == 1; }
  // The channels are eta, log H and, for an event, log H at the set before.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

 private:
  const RiskSets& sets_;
  std::vector<RiskSpan> spans_;
  const DesignMatrix& design_;
  const Vector& weights_;
};

}  // namespace ogive
