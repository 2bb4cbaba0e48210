#pragma once

#include <memory>

#include "families/ordinal/fitted_ordinal.h"

namespace ogive {

// The base of every prediction from an ordinal fit.
class OrdinalPredictor : public Predictor {
 public:
  explicit OrdinalPredictor(FittedOrdinal fitted) : fitted_(std::move(fitted)) {}

  std::vector<Dual> Location(size_t row) const final { return {fitted_.Location(row)}; }
  Taylor Transform(double working) const override { return {working, 1}; }

 protected:
  const FittedOrdinal& fitted() const { return fitted_; }
  // A quantity that does not exist, and has no standard error either.
  static Dual Undefined() { return {kNaN, {{0, kNaN}}}; }

 private:
  FittedOrdinal fitted_;
};

// The prediction that the options ask for, where the latent error has the law `link`.
std::unique_ptr<Predictor> PredictOrdinal(const PredictorInput& input, LinkPointer link);

// The value of each category. Fails unless they are increasing numbers, which prediction `type`
// needs.
Vector NumericLevels(const Levels& levels, std::string_view type);

std::unique_ptr<Predictor> MakeMeanPredictor(FittedOrdinal fitted);
// Reads the option `probabilities`.
std::unique_ptr<Predictor> MakeQuantilePredictor(FittedOrdinal fitted, const PredictorInput& input);

}  // namespace ogive
