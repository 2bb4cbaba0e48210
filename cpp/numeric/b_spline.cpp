// Optimise for speed.
#include "numeric/b_spline.h"

#include <algorithm>

namespace ogive {

BSplineBasis::BSplineBasis(size_t degree, double low, const Vector& interior, double high)
    : degree_(degree), knots_(degree + 1, low) {
  knots_.insert(knots_.end(), interior.begin(), interior.end());
  knots_.insert(knots_.end(), degree + 1, high);
}

// De Boor's recurrence raises the degree one step at a time: each function of the lower degree is
// shared between its two successors. Differentiating changes only the shares of the last steps.
size_t BSplineBasis::Evaluate(double x, size_t derivative, double* out) const {
  const double* interior = knots_.data() + degree_ + 1;
  const size_t first = std::upper_bound(interior, knots_.data() + size(), x) - interior;
  const size_t piece = first + degree_;
  out[0] = derivative > degree_ ? 0 : 1;
  for (size_t step = 1; step <= degree_; ++step) {
    const bool differentiating = step + derivative > degree_;
    const auto order = static_cast<double>(step);
    double carried = 0;
    for (size_t j = 0; j < step; ++j) {
      const double left = knots_[piece + 1 + j - step];
      const double right = knots_[piece + 1 + j];
      const double share = out[j] / (right - left);
      out[j] = carried + share * (differentiating ? -order : right - x);
      carried = share * (differentiating ? order : x - left);
    }
    out[step] = carried;
  }
  return first;
}

}  // namespace ogive
