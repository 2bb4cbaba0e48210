// Optimise for balance.
#include "numeric/dual_sum.h"

namespace ogive {
namespace {

constexpr size_t kHigh = size_t{1} << 30;
constexpr size_t kPage = 32;

}  // namespace

void DualSum::AddSlope(size_t index, double slope) {
  Codes& pages = pages_[index / kHigh];
  const size_t page = index % kHigh / kPage;
  if (page >= pages.size()) pages.resize(page + 1, -1);
  if (pages[page] < 0) {
    pages[page] = static_cast<int32_t>(slopes_.size());
    slopes_.resize(slopes_.size() + kPage);
  }
  slopes_[pages[page] + index % kPage] += slope;
}

void DualSum::Add(double weight, const Dual& term) {
  value_ += weight * term.value;
  for (const auto& [index, slope] : term.gradient) AddSlope(index, weight * slope);
}

Dual DualSum::Total() const {
  Dual total(value_);
  for (size_t half = 0; half < pages_.size(); ++half) {
    for (size_t page = 0; page < pages_[half].size(); ++page) {
      for (size_t j = 0; pages_[half][page] >= 0 && j < kPage; ++j) {
        const double slope = slopes_[pages_[half][page] + j];
        if (slope != 0) total.gradient.push_back({half * kHigh + page * kPage + j, slope});
      }
    }
  }
  return total;
}

}  // namespace ogive
