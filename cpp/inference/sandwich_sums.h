// The sums over units that a sandwich is made from. In the terms of covariance.h, a unit with
// scores (s, t) moves e by A⁻¹ s, and b by Cov(b) times its net score t - M's.
#pragma once

#include <span>

#include "inference/band_spread.h"
#include "inference/covariance.h"
#include "inference/score_blocks.h"

namespace ogive {

class SandwichSums {
 public:
  // Both must outlive this.
  SandwichSums(const Covariance& bread, const Units& units);

  // Whether `AddRows` can take these scores.
  static bool CanTakeRows(const Covariance& bread, const Scores& scores, const Units& units);
  // Adds all the units, from scores that tie no rows together.
  void AddRows(Scores scores);
  // Adds `count` units, as a `ScoreSink` does.
  void AddUnit(double count, const SparseVector& score);
  Covariance Finish();

 private:
  class Totals;

  // `count` units whose scores are these times `weight`.
  void Add(double count, double weight, std::span<const SparseEntry> band, const double* dense);
  void Flush();

  const Covariance& bread_;
  const Units& units_;
  size_t banded_;
  size_t width_;
  bool is_net_ = false;
  std::unique_ptr<BandSpread> band_;
  // Sums of s net', and of net net' in its lower triangle.
  Matrix cross_;
  Matrix middle_;
  // Net scores that wait to be added to that, a block at a time.
  std::vector<Vector> waiting_;
  BlockArray counts_{};
  size_t waiting_count_ = 0;
  ColumnBlock columns_;
  Vector net_;
  SparseVector on_band_;
};

}  // namespace ogive
