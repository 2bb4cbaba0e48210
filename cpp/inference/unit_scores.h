// The score of each independent unit: what sandwich and outer-product variances are made from.
#pragma once

#include <functional>

#include "core/options.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

class Frame;

// The units that are taken to be independent: rows, or the clusters of the option `cluster`.
struct Units {
  // Tells the frame of the column that `cluster` names, if any. This does not count as asking.
  static void Require(const Options& spec, Frame& frame);
  // Reads the options `cluster` and, if `correctable`, `smallSample`.
  static Units Read(Options& spec, Frame& frame, bool correctable);

  // For each row, its cluster. Empty if each row stands alone.
  Codes clusters;
  // The number of clusters, or the total weight of the rows.
  double count = 0;
  // The number of clusters or rows.
  size_t distinct = 0;
  // Multiplies a sandwich: count / (count - 1) with `smallSample`.
  double correction = 1;
  // Hears why an error could not be computed.
  Warnings* warnings = nullptr;
};

// Takes the score that `count` units share. No index occurs in it twice.
using ScoreSink = std::function<void(double count, const SparseVector& score)>;
// Passes each unit's score to the sink, so that they are never all held at once.
using UnitScores = std::function<void(const ScoreSink&)>;
// Appends the score of one observation in a row, before weighting. Indices may repeat.
using RowScore = std::function<void(size_t row, SparseVector& score)>;

// Sums rows into units. A row of weight w is w observations: w units of their own, or w members of
// its cluster. The weights and units must outlive the result.
UnitScores ScoresByUnit(RowScore row_score, size_t parameters, const Vector& weights,
                        const Units& units);
// The same for a likelihood's own scores. All three arguments must outlive the result.
UnitScores ScoresByUnit(const RowLikelihood& likelihood, const Vector& parameters,
                        const Units& units);

}  // namespace ogive
