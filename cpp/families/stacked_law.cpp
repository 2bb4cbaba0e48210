// Optimise for balance.
#include <algorithm>

#include "families/cut_law.h"

namespace ogive {
namespace {

// A factor's Hessian is stored in full, so long runs of indicators are split to keep the work on a
// row linear in the number of cuts.
constexpr size_t kCutsInFactor = 8;

class StackedLaw final : public CutLaw {
 public:
  StackedLaw(const BinaryCoding& coding, LinkPointer link, bool expected)
      : coding_(coding), link_(std::move(link)), expected_(expected) {}

  size_t CountFactors(CategoryRange range) const override {
    return (Settled(range).size + kCutsInFactor - 1) / kCutsInFactor +
           (Open(range).size > 0 ? 1 : 0);
  }

  CutList Cuts(CategoryRange range, size_t factor) const override {
    const CutList settled = Settled(range);
    const size_t done = factor * kCutsInFactor;
    if (done >= settled.size) return Open(range);
    return {settled[done], std::min(kCutsInFactor, settled.size - done)};
  }

  double LogFactor(CategoryRange range, size_t factor, CutTerms& terms) const override {
    if (factor * kCutsInFactor >= Settled(range).size) return LogStopping(terms);
    const CutList cuts = Cuts(range, factor);
    double sum = 0;
    for (size_t i = 0; i < cuts.size; ++i) {
      const bool below = range.highest <= cuts[i];
      const Taylor tail = LogTailAt(terms.z[i], below);
      sum += tail.value;
      terms.gradient[i] = tail.slope;
      if (!terms.curvature) continue;
      // The product of the two slopes is -f² / (F (1 - F)).
      const bool by_product = expected_ && tail.slope != 0;
      terms.Hessian(i, i) =
          by_product ? tail.slope * LogTailAt(terms.z[i], !below).slope : tail.curvature;
    }
    return sum;
  }

  size_t bandwidth() const override { return 0; }
  bool is_expected() const override { return expected_; }

 private:
  Taylor LogTailAt(double z, bool below) const {
    return below ? link_->LogCdf(z) : link_->LogSf(z);
  }

  // The cuts at which the row is known to be active, with a known indicator.
  CutList Settled(CategoryRange range) const {
    if (range.is_exact()) return coding_.ActiveCuts(range.lowest);
    if (coding_.keeps_higher) return {0, range.lowest};
    return {range.highest, coding_.cuts - range.highest};
  }

  // A continuation that has reached a range stops at one of these cuts, unless the range runs to
  // the end of the scale.
  CutList Open(CategoryRange range) const {
    if (range.is_exact()) return {};
    const size_t width = range.highest - range.lowest + 1;
    if (coding_.keeps_higher) return {range.lowest, range.highest < coding_.cuts ? width : 0};
    return range.lowest > 0 ? CutList{range.lowest - 1, width} : CutList{};
  }

  // log(1 - the probability of passing every cut).
  double LogStopping(CutTerms& terms) const {
    const size_t count = terms.z.size();
    double log_passing = 0;
    for (size_t i = 0; i < count; ++i) {
      const Taylor passing = LogTailAt(terms.z[i], coding_.keeps_lower);
      log_passing += passing.value;
      terms.gradient[i] = passing.slope;
      if (terms.curvature) terms.Hessian(i, i) = passing.curvature;
    }
    if (log_passing < kLogUnderflow) {
      terms.Clear();
      return 0;
    }
    const Taylor outer = Log1mExpAt(log_passing);
    for (size_t i = 0; i < count && terms.curvature; ++i) {
      terms.Hessian(i, i) *= outer.slope;
      AddScaled(outer.curvature * terms.gradient[i], terms.gradient.data(), &terms.Hessian(i, 0),
                i + 1);
    }
    for (double& slope : terms.gradient) slope *= outer.slope;
    return outer.value;
  }

  BinaryCoding coding_;
  LinkPointer link_;
  bool expected_;
};

}  // namespace

CutLawPointer MakeStackedLaw(const BinaryCoding& coding, LinkPointer link, bool expected) {
  return std::make_shared<StackedLaw>(coding, std::move(link), expected);
}

}  // namespace ogive
