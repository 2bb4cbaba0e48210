#pragma once

#include "design/encoding.h"
#include "families/censored/censored_outcome.h"
#include "likelihood/row_likelihood.h"
#include "links/link.h"

namespace ogive {

struct CensoredData {
  LinkPointer link;
  CensoredOutcome outcome;
  const Vector& weights;
  DesignMatrix location;
  // Of log sigma. Without columns or an offset, sigma is one.
  DesignMatrix scale;
  Vector start;
  // About the spread of the errors.
  double unit = 1;
};

// A row contributes the density of its value, or the probability of its interval. The parameters
// are those of the location and then those of the scale.
class CensoredLikelihood : public RowLikelihood {
 public:
  using Row = Jet<2>;

  // The data must outlive this.
  explicit CensoredLikelihood(const CensoredData& data) : data_(data) {}

  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), data_.start.size()}; }
  Vector Start() const override { return data_.start; }
  // A block of rows at a time.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  const Vector& weights() const override { return data_.weights; }
  size_t CountPieces(size_t row) const override { return enters_late(row) ? 2 : 1; }
  bool IsEntryPiece(size_t /*row*/, size_t index) const override { return index == 1; }
  // The channels are eta and log sigma.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

  const CensoredData& data() const { return data_; }

 protected:
  // One row's log-likelihood, apart from a late entry.
  virtual Row Contribution(size_t row, const Row& eta, const Row& log_sigma) const;

 private:
  class Kernel;

  bool enters_late(size_t row) const {
    return !data_.outcome.entry.empty() && std::isfinite(data_.outcome.entry[row]);
  }
  Row Entry(size_t row, const Row& eta, const Row& log_sigma) const;

  const CensoredData& data_;
};

}  // namespace ogive
