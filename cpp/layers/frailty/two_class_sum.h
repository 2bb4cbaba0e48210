// The likelihood with a binary frailty, for all units at once. With only two points to sum over,
// visiting one unit at a time is nearly all overhead, and a calibrated profile needs thousands of
// fits.
//
// With p the posterior chance of being frail and d the difference between the two classes' scores,
// a unit's information is the posterior mean of that given its class, less p (1 - p) d d'.
#pragma once

#include <memory>
#include <vector>

#include "design/encoding.h"
#include "likelihood/piece_batch.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

struct FrailtyUnits;

class TwoClassSum {
 public:
  // Null with more classes, or too many parameters to keep a column for each. The units must
  // outlive it.
  static std::unique_ptr<TwoClassSum> Of(const FrailtyUnits& units);
  explicit TwoClassSum(const FrailtyUnits& units);

  // As `Likelihood::Evaluate`, but it adds to the derivatives. `law` is the design of v.
  double Evaluate(const DesignMatrix& law, const Vector& parameters, Derivatives* derivatives);

 private:
  // The weight of one parameter in one channel of every piece.
  struct Loading {
    size_t channel;
    size_t parameter;
    Vector weights;
  };

  void EvaluatePieces(const Vector& parameters);
  double MixClasses(const DesignMatrix& law, const Vector& parameters);
  void AddGivenClass(Derivatives& total);
  void AddLaw(Derivatives& total);
  void SubtractCovariance(Derivatives& total);

  const FrailtyUnits& units_;
  std::vector<PieceId> pieces_;
  // For each piece, its term and its weight there.
  Codes owners_;
  Vector weights_;
  Matrix constants_;
  std::vector<Loading> loadings_;
  // For each term.
  Vector counts_;
  Codes rows_;

  // Every piece without the frailty, and then every piece with it.
  PieceBatch batch_;
  // For each term, the chance of being frail before and after seeing its rows.
  Vector prior_;
  Vector posterior_;
  // For each parameter, the d of each term.
  Matrix differences_;
  Vector mixed_;
  Vector work_;
};

}  // namespace ogive
