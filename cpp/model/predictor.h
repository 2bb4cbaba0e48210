#pragma once

#include <string>
#include <vector>

#include "core/options.h"
#include "inference/estimates.h"
#include "table/table.h"

namespace ogive {

// What a predictor is built from. It outlives the predictor.
struct PredictorInput {
  const Value& fit;
  const Vector& parameters;
  // The new rows.
  const Table& table;
  Options& options;
  Warnings& warnings;
};

// One type of prediction from a saved fit, for some new rows. It gives each quantity on a working
// scale, on which a Wald interval is sensible, and says how to come back from that scale.
class Predictor {
 public:
  virtual ~Predictor() = default;

  // The category or time of each column of the result.
  virtual Value Columns() const = 0;
  virtual size_t width() const = 0;

  // The row's linear predictors: NaN if it has a missing value. They are kept apart from `At` so
  // that random effects can be added in between.
  virtual std::vector<Dual> Location(size_t row) const = 0;
  // Infinite where the quantity is at the end of its range.
  virtual Dual At(size_t row, size_t column, const std::vector<Dual>& location) const = 0;
  // The quantity, and its slope, at a value of the working scale. It must be monotone.
  virtual Taylor Transform(double working) const = 0;
  // The ends of the interval, for a quantity that moves in jumps and so has no standard error.
  virtual std::optional<std::pair<double, double>> InvertedInterval(
      size_t /*row*/, size_t /*column*/, const std::vector<Dual>& /*location*/,
      const Estimates& /*estimates*/, double /*critical*/) const {
    return {};
  }
  // Adds any further members to the result.
  virtual void Annotate(Value& /*prediction*/) const {}
};

}  // namespace ogive
