#pragma once

#include <functional>
#include <optional>
#include <string>

#include "design/encoding.h"
#include "model/law.h"

namespace ogive {

// What a law is wanted for. It reads only the columns that this needs, and refuses what it lacks.
struct LawRequest {
  Quantity quantity = Quantity::kDistribution;
  bool draws = false;
  // The options of those names.
  std::string effects;
  std::optional<double> frailty;
  // With cause-specific hazards: the competing cause's law, in place of the event's.
  bool of_rival = false;
};

// A linear predictor of a saved fit, in new rows.
struct SavedPredictor {
  // NaN if the row has a missing value.
  Dual At(size_t row) const { return matrix.LinearPredictor(row, *parameters, first); }
  // What centring took out of it.
  Dual AtOrigin() const { return encoding.AtOrigin(*parameters, first); }

  Encoding encoding;
  DesignMatrix matrix;
  const Vector* parameters = nullptr;
  size_t first = 0;
};

// What a law is built from. All that it refers to must outlive the law.
//
// A saved fit may have been damaged on its way here. So the family and its layers claim their
// parameters in turn, and every one must be claimed just once; and each design is checked against
// the formula and the coefficients.
class LawInput {
 public:
  LawInput(const Fit& saved, const Table& rows, LawRequest wanted, Warnings& notices);

  const Vector& parameters() const { return fit.predictive().parameters; }
  // The index of the first of the next `count` parameters.
  size_t Claim(size_t count);
  bool all_claimed() const { return claimed_ == parameters().size(); }

  // `formula` is the one that it was built from, if it may hold offsets. Null stands for no design.
  Encoding LoadEncoding(const Value& saved, const OptionalText& formula = {}) const;
  // The encoding applied to the rows, with the next parameters as its slopes.
  SavedPredictor LoadPredictor(const Value& saved, const OptionalText& formula);
  // The same for a design that the request does not need, so that its columns may be absent.
  void SkipPredictor(const Value& saved, const OptionalText& formula);

  const Fit& fit;
  const Table& table;
  LawRequest request;
  Warnings& warnings;
  // The law of the latent error: the spec's link, unless a layer replaces it.
  LinkPointer link;

 private:
  size_t claimed_ = 0;
};

using LawMaker = std::function<LawPointer(LawInput&)>;

}  // namespace ogive
