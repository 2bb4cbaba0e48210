#pragma once

#include <optional>
#include <string>
#include <utility>

#include "model/law_input.h"

namespace ogive {

// The options of `predict`. What is not given is empty.
struct PredictSpec {
  std::string type;
  std::optional<Strings> categories;
  std::optional<Vector> times;
  std::optional<Vector> values;
  std::optional<Vector> probabilities;
  std::string effects;
  std::optional<double> frailty;
};

// One type of prediction for some rows, from any model's law. It has a column for each category,
// time or probability.
class Predictor {
 public:
  // The fit and the table must outlive this. It refuses any option that it has no use for.
  Predictor(const Fit& fit, const Table& table, const PredictSpec& spec, Warnings& warnings);

  const std::string& type() const { return type_; }
  const Headings& columns() const { return columns_; }
  size_t width() const { return points_.size(); }
  const Law& law() const { return *law_; }

  // On a scale where a Wald interval is sensible, and the way back from it.
  Dual Working(size_t row, size_t column, const Location& location) const;
  Taylor Back(double working, size_t column) const;
  // The two together: the quantity itself, with its gradient.
  Dual At(size_t row, size_t column, const Location& location) const;

  // The least and the most that a column can be.
  std::pair<double, double> Limits(size_t column) const;
  // About how many cuts or times the columns of one row involve.
  double Work(size_t row) const;

  // A quantile of a discrete law moves in jumps, and has no standard error. Its interval holds the
  // outcomes at which the interval of the distribution function includes the probability.
  bool jumps() const { return quantity_ == Quantity::kQuantile && law_->support().is_discrete; }
  double JumpingQuantile(size_t row, size_t column, const Location& location, double errors) const;

 private:
  enum class Reading { kAsIs, kUpperTail, kCumulativeHazard, kOdds, kRestrictedMean };

  // Each takes the option that it uses out of `unused`.
  void ChoosePoints(PredictSpec& unused, const Table& table, Warnings& warnings);
  void ChooseCategories(std::optional<Strings> wanted);
  void ChooseValues(std::optional<Vector> values);
  void ChooseTimes(const std::optional<Vector>& times, const Table& table, Warnings& warnings);
  void ChooseProbabilities(Vector probabilities);

  const Estimates& estimates_;
  std::string type_;
  Quantity quantity_ = Quantity::kLinear;
  Reading reading_ = Reading::kAsIs;
  LawPointer law_;
  Scale scale_;
  Headings columns_;
  // What the law is asked at, for each column.
  Vector points_;
  // The value of each category, for a quantile.
  Vector category_values_;
};

// For the rows that a model was fitted to, or edited copies of them. Fails if one lacks a value.
Predictor PredictComplete(const Fit& fit, const Table& rows, const PredictSpec& spec,
                          Warnings& warnings);

}  // namespace ogive
