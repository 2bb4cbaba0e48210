// Optimise for balance.
#include "families/cut_law.h"

#include <algorithm>

#include "numeric/jet.h"

namespace ogive {
namespace {

// F at the cut above the range, less F at the cut below.
class CumulativeLaw final : public CutLaw {
 public:
  CumulativeLaw(size_t cuts, LinkPointer link) : cuts_(cuts), link_(std::move(link)) {}

  CutList Cuts(CategoryRange range, size_t /*factor*/) const override {
    const size_t has_upper = range.highest < cuts_ ? 1 : 0;
    if (range.lowest == 0) return {range.highest, has_upper};
    return {range.lowest - 1, 1 + has_upper, range.highest - range.lowest + 1};
  }

  double LogFactor(CategoryRange range, size_t /*factor*/, CutTerms& terms) const override {
    const size_t count = terms.z.size();
    const auto bound = [&](size_t i) { return Jet<2>::Input(terms.z.data(), i); };
    const Jet<2> result = LogInterval(*link_, range.lowest > 0 ? bound(0) : -kInfinity,
                                      range.highest < cuts_ ? bound(count - 1) : kInfinity);
    std::copy_n(result.gradient.begin(), count, terms.gradient.begin());
    if (terms.curvature) {
      std::copy_n(result.hessian.begin(), terms.hessian.size(), terms.hessian.begin());
    }
    return result.value;
  }

  size_t bandwidth() const override { return 1; }
  bool needs_order() const override { return true; }

 private:
  size_t cuts_;
  LinkPointer link_;
};

}  // namespace

CutLawPointer MakeCutLaw(const BinaryCoding& coding, const LinkPointer& link) {
  if (coding.is_cumulative()) return std::make_shared<CumulativeLaw>(coding.cuts, link);
  if (coding.is_adjacent()) return MakeAdjacentLaw(coding.cuts, link);
  return MakeStackedLaw(coding, link, /*expected=*/false);
}

}  // namespace ogive
