// What happened in some rows, read as a fit's model reads it. It needs only a saved fit, so the
// rows may be new ones.
#pragma once

#include <memory>
#include <optional>

#include "design/groups.h"
#include "design/survey_design.h"
#include "model/fit.h"

namespace ogive {

// The columns of `cluster`, or else of the outer factor of each ( | ) term.
using Groupings = std::vector<std::vector<Expression>>;
Groupings GroupingsOf(const Fit& fit);
// The one with the fewest groups. There must be one.
Groups ReadCoarsest(const Groupings& groupings, Frame& frame);

Formula FormulaOf(const Fit& fit);
// The only times or values at which a coarse copy of a fit is exact. Empty for any other.
Vector KeptPoints(const Fit& fit);

struct RowChoice {
  FrameSpec frame;
  // One for each row of the table, in place of what `frame` names.
  std::optional<Weights> weights;
  Groupings groupings;
  // Whether a numeric outcome may fall between the categories that the fit saw.
  bool takes_new_values = false;
};

// Where a number lies among numeric categories: at a whole place if it is one of them.
double PlaceAmong(const Vector& levels, double value);

struct Observed {
  // Leaves out the rows that lack the outcome or a predictor.
  static Observed Read(const Fit& fit, const Table& table, const RowChoice& choice,
                       Warnings& warnings);
  Observed Part(const std::vector<size_t>& kept) const;

  size_t size() const { return rows.size(); }
  bool IsExact(size_t i) const { return lower[i] == upper[i]; }
  bool Competes(size_t i) const { return !competing.empty() && competing[i] != 0; }

  // Of a statistic, from its slope in the weight of each row.
  double StdError(const Vector& influence) const;
  double Critical(double level) const;

  // For each row used, its row in the table.
  std::vector<size_t> rows;
  Weights weights;
  // The outcome is in (lower, upper], or is both if they are equal. `upper` is Inf for a censored
  // row. A category is its place, and a range of them is `closed` at both ends.
  Vector lower;
  Vector upper;
  bool closed = false;
  // Whether any row is neither exact nor censored on the right.
  bool has_intervals = false;
  // These are empty unless the model has them. A row with a competing event is censored too.
  Vector entry;
  Vector competing;
  // The outcomes in cbind() after the first.
  std::vector<Vector> others;
  Codes strata;
  size_t stratum_count = 1;
  // Empty if each row stands alone.
  Codes clusters;
  size_t cluster_count = 0;
  std::shared_ptr<const SurveyDesign> survey;
};

// The values at some places; nothing if there are none.
template <class Item>
std::vector<Item> Picked(const std::vector<Item>& values, const std::vector<size_t>& places) {
  std::vector<Item> picked(values.empty() ? 0 : places.size());
  for (size_t i = 0; i < picked.size(); ++i) picked[i] = values[places[i]];
  return picked;
}

// Up to `most` places spread evenly below `size`, for what a sample settles well enough.
std::vector<size_t> EvenPlaces(size_t size, size_t most = 50000);

// For each code from 0 below `count`, the places that have it.
std::vector<std::vector<size_t>> PlacesByCode(const Codes& codes, size_t count);

}  // namespace ogive
