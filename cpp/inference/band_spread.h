// The band's part of a sandwich: Σ (A⁻¹ s)(A⁻¹ s)' over units whose scores on the band are s.
//
// That matrix is dense, so it is kept whole only for a short band. For a long one the variances and
// the covariances of neighbours are kept, which is all that the baseline and the probability of a
// category or interval need.
#pragma once

#include <memory>
#include <span>

#include "numeric/envelope_matrix.h"

namespace ogive {

// The longest band whose covariances are all kept. docs/standard-errors.md states it.
inline constexpr size_t kShortBand = 200;

class BandSpread {
 public:
  // The factor of A must outlive the result. `units` says how many calls of `Add` to expect.
  static std::unique_ptr<BandSpread> For(const EnvelopeFactor& precision, double units);
  virtual ~BandSpread() = default;

  // The score's indices must increase.
  virtual void Add(double count, std::span<const SparseEntry> score) = 0;
  // NaN where an entry could not be computed.
  virtual EnvelopeMatrix Finish() = 0;
};

}  // namespace ogive
