// Optimise for balance.
#include <algorithm>

#include "families/cut_law.h"

namespace ogive {
namespace {

// The distribution of the category within a range.
struct Tails {
  // From each category's log-probability, up to a constant. Returns the log of the range's total.
  double Compute(const Vector& logs, CategoryRange range) {
    const size_t cuts = logs.size() - 1;
    const double largest = *std::max_element(&logs[range.lowest], &logs[range.highest] + 1);
    below.resize(cuts);
    above.assign(cuts, 0);
    double total = 0;
    for (size_t k = 0; k <= cuts; ++k) {
      const double share = range.Contains(k) ? std::exp(logs[k] - largest) : 0;
      total += share;
      if (k < cuts) below[k] = total;
      if (k > 0) above[k - 1] = share;
    }
    for (size_t s = cuts - 1; s > 0; --s) above[s - 1] += above[s];
    for (size_t s = 0; s < cuts; ++s) {
      below[s] /= total;
      above[s] /= total;
    }
    return largest + std::log(total);
  }

  // P(Y <= s) and P(Y > s), each summed from its own end.
  Vector below;
  Vector above;
};

// With a[s] = log(p[s + 1] / p[s]) = log((1 - F(z[s])) / F(z[s])), the categories form an
// exponential family in the indicators of Y > s. So the gradient in a is their mean within the
// range less their mean over all, and the Hessian is the same difference of their covariances.
class AdjacentLaw final : public CutLaw {
 public:
  AdjacentLaw(size_t cuts, LinkPointer link)
      : cuts_(cuts), link_(std::move(link)), steps_(cuts), logs_(cuts + 1) {}

  CutList Cuts(CategoryRange /*range*/, size_t /*factor*/) const override { return {0, cuts_}; }

  double LogFactor(CategoryRange range, size_t /*factor*/, CutTerms& terms) const override {
    ComputeLogs(terms.z, range.lowest);
    const double value = within_.Compute(logs_, range) - all_.Compute(logs_, {0, cuts_});
    for (size_t s = 0; s < cuts_; ++s) {
      const double excess = all_.above[s] < all_.below[s] ? within_.above[s] - all_.above[s]
                                                          : all_.below[s] - within_.below[s];
      terms.gradient[s] = excess * steps_[s].slope;
      if (!terms.curvature) continue;
      for (size_t t = 0; t <= s; ++t) {
        const double covariance =
            within_.below[t] * within_.above[s] - all_.below[t] * all_.above[s];
        terms.Hessian(s, t) = covariance * steps_[s].slope * steps_[t].slope;
      }
      terms.Hessian(s, s) += excess * steps_[s].curvature;
    }
    return value;
  }

  size_t bandwidth() const override { return cuts_; }

 private:
  // Summing outwards from the category of interest keeps huge steps elsewhere from swamping it.
  void ComputeLogs(const Vector& z, size_t origin) const {
    for (size_t s = 0; s < cuts_; ++s) {
      const Taylor above = link_->LogSf(z[s]);
      const Taylor below = link_->LogCdf(z[s]);
      steps_[s] = {above.value - below.value, above.slope - below.slope,
                   above.curvature - below.curvature};
    }
    logs_[origin] = 0;
    for (size_t s = origin; s < cuts_; ++s) logs_[s + 1] = logs_[s] + steps_[s].value;
    for (size_t s = origin; s-- > 0;) logs_[s] = logs_[s + 1] - steps_[s].value;
  }

  size_t cuts_;
  LinkPointer link_;
  // Work space.
  mutable std::vector<Taylor> steps_;
  mutable Vector logs_;
  mutable Tails within_;
  mutable Tails all_;
};

}  // namespace

CutLawPointer MakeAdjacentLaw(size_t cuts, LinkPointer link) {
  return std::make_shared<AdjacentLaw>(cuts, std::move(link));
}

}  // namespace ogive
