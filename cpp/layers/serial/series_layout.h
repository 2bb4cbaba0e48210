#pragma once

#include <optional>
#include <string>

#include "design/frame.h"

namespace ogive {

// The columns that the options `cluster` and `time` name.
struct SeriesColumns {
  // Without it, all rows are one series.
  std::optional<std::string> cluster;
  std::string time;
};

// Rows sorted into series, and by time within each. A row's place in that order is its position.
struct SeriesLayout {
  static SeriesLayout Read(const SeriesColumns& columns, Frame& frame);

  size_t size() const { return weights.size(); }
  size_t begin(size_t series) const { return starts[series]; }
  size_t end(size_t series) const { return starts[series + 1]; }
  // The steps since the row before, which must be in the same series.
  double Gap(size_t position) const { return times[position] - times[position - 1]; }
  // The shortest distances in time between two rows of a series, up to `most` of them.
  Vector Lags(size_t most) const;

  // By position.
  Codes rows;
  Vector times;
  Codes starts;
  // How many identical series each stands for.
  Vector weights;
  // The median of the gaps, and their greatest common divisor.
  double typical_gap = 1;
  double common_gap = 1;
};

}  // namespace ogive
