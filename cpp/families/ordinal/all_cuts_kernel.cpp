// Optimise for balance.
#include <algorithm>

#include "families/ordinal/ordinal_kernel.h"
#include "numeric/dot_tile.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;
using simd::Store;

// A smaller probability, or its square, has lost digits to underflow.
constexpr double kSmallestProbability = 1e-140;

// A row's information in z is a diagonal, and for adjacent categories also left[s] right[t] at each
// t <= s: the covariance of two indicators, as in adjacent_law.cpp.
class AllCutsKernel final : public OrdinalKernel {
 public:
  AllCutsKernel(const OrdinalLikelihood& likelihood, const BinaryCoding& coding, const Link& link,
                const Vector& parameters, Derivatives* derivatives)
      : OrdinalKernel(likelihood, parameters, derivatives),
        coding_(coding),
        link_(link),
        cuts_(coding.is_adjacent() ? coding.cuts : 1) {
    if (!coding.is_adjacent() || out() == nullptr) return;
    lefts_ = rights_ = Matrix(coding.cuts * terms(), kBlockRows);
    between_cuts_ = Matrix(lefts_.rows(), lefts_.rows());
  }

 private:
  struct Cut {
    BlockArray z;
    LinkBlock link;
    BlockArray g;
    BlockArray diagonal;
    BlockArray r;
    BlockArray q;
    // For adjacent categories, the unscaled chance of those at most and those above this cut.
    BlockArray below;
    BlockArray above;
  };

  double EvaluateBlock() override {
    LoadBlock();
    rows_ = block().padded_rows();
    category_.fill(0);
    std::copy_n(categories, block().rows(), category_.begin());
    least_ = simd::Splat(1);
    double log_lik = 0;
    if (coding_.is_adjacent()) {
      log_lik = EvaluateAdjacent();
    } else {
      for (size_t s = 0; s < coding_.cuts; ++s) log_lik += EvaluateContinuation(s);
    }
    return std::min(least_[0], least_[1]) > kSmallestProbability ? log_lik : -kInfinity;
  }

  [[gnu::noinline]] void EvaluateLink(size_t s, Cut& cut) {
    const double* shifts = eta().data();
    const double* own = coefficients.row(s);
    for (size_t i = 0, rows = rows_, count = terms(); i < rows; i += 2) {
      Pair z = own[0] - Load(shifts + i);
      for (size_t a = 1; a < count; ++a) z += own[a] * Load(regressors.row(a) + i);
      Store(&cut.z[i], z * Load(&inverse_scale[i]));
    }
    link_.EvaluateBlock(cut.z.data(), rows_, cut.link);
  }

  [[gnu::noinline]] double EvaluateContinuation(size_t s) {
    Cut& cut = cuts_[0];
    EvaluateLink(s, cut);
    const Pair one = simd::kMath.one;
    const Pair here = simd::Splat(static_cast<double>(s));
    const Pair lowest = coding_.keeps_lower ? Pair{} : here;
    const Pair highest = coding_.keeps_higher ? simd::Splat(kInfinity) : here + one;
    Pair log_lik{};
    Pair least = least_;
    for (size_t i = 0, rows = rows_; i < rows; i += 2) {
      const Pair category = Load(&category_[i]);
      const simd::Mask active = (lowest <= category) & (category <= highest);
      const simd::Mask below = category <= here;
      const Pair p = simd::Select(
          active, simd::Select(below, Load(&cut.link.cdf[i]), Load(&cut.link.sf[i])), one);
      const Pair signed_reciprocal = simd::Select(below, one, -one) / p;
      const Pair slope = Load(&cut.link.pdf[i]) * signed_reciprocal;
      const Pair bend = slope * slope - Load(&cut.link.pdf_slope[i]) * signed_reciprocal;
      const Pair weight = Load(&weights[i]);
      Store(&cut.g[i], simd::Keep(active, weight * slope));
      Store(&cut.diagonal[i], simd::Keep(active, weight * bend));
      Store(&cut.r[i], Load(&cut.diagonal[i]));
      Store(&cut.q[i], Load(&cut.g[i]) - Load(&cut.r[i]) * Load(&cut.z[i]));
      log_lik += weight * simd::Log(p);
      least = simd::Min(least, p);
    }
    least_ = least;
    if (out() != nullptr) AddCut(s, cut);
    return simd::Total(log_lik);
  }

  double EvaluateAdjacent() {
    const double log_lik = SumCategories();
    if (out() == nullptr) return log_lik;
    sums_ = {};
    for (size_t s = 0; s < cuts_.size(); ++s) DifferentiateAdjacent(s);
    sums_ = {};
    for (size_t s = cuts_.size(); s-- > 0;) CompleteAdjacent(s);
    AddLowerProducts(lefts_, rights_, rows_, between_cuts_);
    return log_lik;
  }

  // A category's chance is in proportion to the product of 1 - F at the cuts below it and F at
  // those above. Leaves the reciprocal of their total.
  [[gnu::noinline]] double SumCategories() {
    const size_t rows = rows_;
    // `above` first holds the product at the cuts through its own, then the next category's share.
    BlockArray product;
    product.fill(1);
    for (size_t s = 0; s < cuts_.size(); ++s) {
      Cut& cut = cuts_[s];
      EvaluateLink(s, cut);
      for (size_t i = 0; i < rows; i += 2) {
        Store(&product[i], Load(&product[i]) * Load(&cut.link.sf[i]));
        Store(&cut.above[i], Load(&product[i]));
      }
    }
    product.fill(1);
    BlockArray total{};
    for (size_t s = cuts_.size(); s-- > 0;) {
      Cut& cut = cuts_[s];
      for (size_t i = 0; i < rows; i += 2) {
        const Pair share = Load(&cut.above[i]) * Load(&product[i]);
        Store(&cut.below[i], share);
        simd::AddTo(&total[i], share);
        Store(&cut.above[i], Load(&total[i]));
        Store(&product[i], Load(&product[i]) * Load(&cut.link.cdf[i]));
      }
    }
    BlockArray observed;
    for (size_t i = 0; i < rows; ++i) {
      const auto category = static_cast<size_t>(category_[i]);
      observed[i] = category == 0 ? product[i] : cuts_[category - 1].below[i];
    }
    Pair log_lik{};
    for (size_t i = 0; i < rows; i += 2) {
      Store(&reciprocal_[i], 1.0 / (Load(&total[i]) + Load(&product[i])));
      least_ = simd::Min(least_, Load(&observed[i]));
      log_lik += Load(&weights[i]) * simd::Log(Load(&observed[i]) * Load(&reciprocal_[i]));
    }
    for (Cut& cut : cuts_) {
      for (size_t i = 0; i < rows; i += 2) {
        const Pair next_share = Load(&cut.below[i]);
        Store(&cut.below[i], Load(&product[i]));
        simd::AddTo(&product[i], next_share);
      }
    }
    return simd::Total(log_lik);
  }

  // Leaves in r and q the parts from this cut and those below.
  [[gnu::noinline]] void DifferentiateAdjacent(size_t s) {
    Cut& cut = cuts_[s];
    double* lefts = lefts_.row(s * terms());
    double* rights = rights_.row(s * terms());
    const Pair here = simd::Splat(static_cast<double>(s));
    Pair least = least_;
    for (size_t i = 0, rows = rows_; i < rows; i += 2) {
      const Pair cdf = Load(&cut.link.cdf[i]);
      const Pair sf = Load(&cut.link.sf[i]);
      least = simd::Min(least, cdf * sf);
      // The derivatives of log((1 - F) / F).
      const Pair factor = -1.0 / (cdf * sf);
      const Pair slope = Load(&cut.link.pdf[i]) * factor;
      const Pair bend = Load(&cut.link.pdf_slope[i]) * factor + slope * slope * (sf - cdf);
      const Pair below = Load(&cut.below[i]) * Load(&reciprocal_[i]);
      const Pair above = Load(&cut.above[i]) * Load(&reciprocal_[i]);
      const Pair weight = Load(&weights[i]);
      const Pair excess = weight * simd::Select(Load(&category_[i]) > here, below, -above);
      const Pair left = weight * above * slope;
      const Pair right = below * slope;
      const Pair z = Load(&cut.z[i]);
      Store(lefts + i, left);
      Store(rights + i, right);
      Store(&cut.g[i], excess * slope);
      Store(&cut.diagonal[i], -excess * bend);
      simd::AddTo(&sums_[0][i], right);
      Store(&cut.r[i], left * Load(&sums_[0][i]) - excess * bend);
      if (!has_scale) continue;
      simd::AddTo(&sums_[1][i], right * z);
      Store(&cut.q[i], excess * (slope + bend * z) - left * Load(&sums_[1][i]));
    }
    least_ = least;
  }

  [[gnu::noinline]] void CompleteAdjacent(size_t s) {
    Cut& cut = cuts_[s];
    const size_t count = terms();
    double* lefts = lefts_.row(s * count);
    double* rights = rights_.row(s * count);
    for (size_t i = 0, rows = rows_; i < rows; i += 2) {
      const Pair left = Load(lefts + i);
      const Pair right = Load(rights + i);
      simd::AddTo(&cut.r[i], right * Load(&sums_[0][i]));
      simd::AddTo(&sums_[0][i], left);
      if (has_scale) {
        simd::AddTo(&cut.q[i], -right * Load(&sums_[1][i]));
        simd::AddTo(&sums_[1][i], left * Load(&cut.z[i]));
      }
      for (size_t a = has_scale ? 0 : 1; a < count; ++a) {
        const Pair factor = Load(&inverse_scale[i]) * Load(regressors.row(a) + i);
        Store(lefts + a * kBlockRows + i, left * factor);
        Store(rights + a * kBlockRows + i, right * factor);
      }
    }
    AddCut(s, cut);
  }

  [[gnu::noinline]] void AddCut(size_t s, Cut& cut) {
    Chain(cut.z.data(), cut.g.data(), cut.r.data(), cut.q.data());
    BlockArray work;
    const auto times = [&](const double* a, const double* b) {
      for (size_t i = 0, rows = rows_; i < rows; i += 2) Store(&work[i], Load(a + i) * Load(b + i));
      return work.data();
    };
    for (size_t a = 0; a < terms(); ++a) {
      const size_t k = s * terms() + a;
      const double* x = regressors.row(a);
      const auto by_term = [&](const BlockArray& v) {
        return a == 0 ? v.data() : times(v.data(), x);
      };
      gradients[k] += Dot(cut.g.data(), x, rows_);
      block().AddTransposedProduct(by_term(cut.r), with_slopes.row(k));
      if (has_scale) block(1).AddTransposedProduct(by_term(cut.q), with_scale.row(k));
      const double* diagonal = by_term(cut.diagonal);
      if (has_scale) diagonal = times(times(diagonal, inverse_scale.data()), inverse_scale.data());
      for (size_t b = 0; b <= a; ++b) {
        AddInformation(Parameter(s, a), Parameter(s, b), Dot(diagonal, regressors.row(b), rows_));
      }
    }
  }

  void WriteSums() override {
    OrdinalKernel::WriteSums();
    const auto parameter = [&](size_t k) { return Parameter(k / terms(), k % terms()); };
    for (size_t k = 0; k < between_cuts_.rows(); ++k) {
      for (size_t l = 0; l <= k; ++l)
        AddInformation(parameter(k), parameter(l), between_cuts_(k, l));
    }
  }

  BinaryCoding coding_;
  const Link& link_;
  size_t rows_ = 0;
  // The least probability met in the block.
  Pair least_{};
  BlockArray category_{};
  // A continuation takes one at a time.
  std::vector<Cut> cuts_;
  BlockArray reciprocal_{};
  // Running sums over cuts, plain and times z.
  std::array<BlockArray, 2> sums_{};
  // For each term of each cut.
  Matrix lefts_;
  Matrix rights_;
  Matrix between_cuts_;
};

}  // namespace

double RunAllCutsKernel(const OrdinalLikelihood& likelihood, const BinaryCoding& coding,
                        const Link& link, const Vector& parameters, Derivatives* derivatives) {
  return AllCutsKernel(likelihood, coding, link, parameters, derivatives).Run();
}

}  // namespace ogive
