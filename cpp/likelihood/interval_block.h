#pragma once

#include "links/link.h"

namespace ogive {

// log(F(upper) - F(lower)) and its derivatives for a block of rows, two at a time. Both bounds move
// by `sign` times a linear predictor, eta. All results are weighted.
class IntervalBlock {
 public:
  struct BoundTerms {
    BlockArray gradient;
    BlockArray information;
    // The information between this bound and eta.
    BlockArray with_eta;
  };

  // `kSumOnly` is quicker, and may leave `log_probability` unfilled.
  enum class Logs : uint8_t { kEach, kSumOnly };

  // Fills the results from the inputs, and returns the sum of `log_probability`.
  double Evaluate(const Link& link, double sign, size_t rows, Logs logs = Logs::kEach);

  // Fills `log_probability` alone.
  void EvaluateLogs(const Link& link, size_t rows);

  // Inputs. An open bound is infinite.
  BlockArray lower;
  BlockArray upper;
  BlockArray weights;

  // Results.
  BlockArray log_probability;
  BoundTerms lower_terms;
  BoundTerms upper_terms;
  BlockArray between_bounds;
  BlockArray eta_gradient;
  BlockArray eta_information;

 private:
  size_t EvaluateLink(const Link& link, size_t rows);
  simd::Pair ProbabilityAt(size_t i) const;
  bool ComputeTerms(double sign, size_t rows);
  double ComputeLogs(size_t rows);
  double LogOfProduct(size_t rows) const;
  double RedoUnderflowedRows(const Link& link, double sign, size_t rows);

  LinkBlock at_lower_;
  LinkBlock at_upper_;
  BlockArray probability_;
};

}  // namespace ogive
