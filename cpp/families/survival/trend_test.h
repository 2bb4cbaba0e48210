// A test of proportionality with one degree of freedom for each column, for when there are too many
// event times to give each a slope. The alternative lets a column bend the baseline over time.
#pragma once

#include <array>
#include <functional>

#include "design/design.h"
#include "inference/score_test.h"
#include "likelihood/row_likelihood.h"
#include "model/model.h"

namespace ogive {

// Turns a piece's two channels after eta into what they are at a bend of `s`. At zero it must leave
// them as they are.
using Bend =
    std::function<void(const Piece& piece, const Jet<4>& s, std::array<Jet<4>, 3>& inputs)>;

// Multiplies the baseline by e^s, so that its rise differs in proportion between covariate values.
void StretchBaseline(const Piece& piece, const Jet<4>& s, std::array<Jet<4>, 3>& inputs);

// A likelihood with at most three channels, bent by s = x'd. The parameters d come last.
class BentLikelihood final : public RowLikelihood {
 public:
  BentLikelihood(const RowLikelihood& straight, const DesignMatrix& design, Bend bend);

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  const Vector& weights() const override { return straight_.weights(); }
  size_t CountPieces(size_t row) const override { return straight_.CountPieces(row); }
  bool IsEntryPiece(size_t row, size_t index) const override {
    return straight_.IsEntryPiece(row, index);
  }
  std::vector<Bound> Bounds() const override { return straight_.Bounds(); }
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

 private:
  const RowLikelihood& straight_;
  const DesignMatrix& design_;
  Bend bend_;
  size_t first_bend_;
  mutable Piece inner_;
};

// Adds a parameter to the tested term of this column of a design.
void AddTested(const Encoding& encoding, size_t column, size_t parameter,
               std::vector<TestedTerm>& terms);
void RequireTestableTerms(const Encoding& encoding);

// A trend for each term of the design, from the maximum of `likelihood`.
Alternative WithTrends(const RowLikelihood& likelihood, const Design& design, Vector parameters,
                       Bend bend);
// As `RaoScoreTests`. Parameters on their bounds count as known.
ScoreTests TestAgainst(const Alternative& alternative);

}  // namespace ogive
