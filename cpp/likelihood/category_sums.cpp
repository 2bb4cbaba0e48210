// Optimise for balance.
#include "likelihood/category_sums.h"

#include <algorithm>

#include "design/design_block.h"
#include "likelihood/interval_block.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;
using simd::Store;

// A category's channels are z = threshold - eta at its lower and its upper cut.
class CategorySums {
 public:
  CategorySums(const ThresholdLikelihood& likelihood, const Vector& parameters,
               const Matrix* covariance, Derivatives& total)
      : likelihood_(likelihood),
        parameters_(parameters),
        covariance_(covariance),
        total_(total),
        cuts_(likelihood.brackets().thresholds),
        block_(likelihood.design()),
        border_(cuts_, block_.columns()) {}

  void Run() {
    total_.Clear();
    Matrix& information = total_.information.corner;
    for (size_t begin = 0; begin < likelihood_.rows(); begin += kBlockRows) {
      LoadBlock(begin);
      for (size_t category = 0; category <= cuts_; ++category) {
        EvaluateCategory(category);
        Weigh(category);
        if (category > 0) AddSide(category - 1, rows_.lower_terms);
        if (category < cuts_) AddSide(category, rows_.upper_terms);
        if (category == 0 || category == cuts_) continue;
        information(category, category - 1) += Total(rows_.between_bounds);
      }
      block_.AddTransposedProduct(eta_gradient_.data(), total_.gradient.data() + cuts_);
      block_.AddCrossProduct(eta_information_.data(), information, cuts_);
    }
    for (size_t cut = 0; cut < cuts_; ++cut) {
      for (size_t j = 0; j < block_.columns(); ++j) information(cuts_ + j, cut) = -border_(cut, j);
    }
  }

 private:
  [[gnu::noinline]] void LoadBlock(size_t begin) {
    const DesignMatrix& design = likelihood_.design();
    block_.Load(begin);
    eta_ = eta_variance_ = eta_gradient_ = eta_information_ = weights_ = {};
    for (size_t i = 0; i < block_.rows(); ++i) {
      eta_[i] = design.OffsetAt(begin + i);
      weights_[i] = likelihood_.weights()[begin + i];
      category_[i] = std::min<size_t>(likelihood_.brackets().upper[begin + i], cuts_);
      if (covariance_ == nullptr) continue;
      x_.clear();
      design.AppendRow(begin + i, cuts_, x_);
      for (const auto& [j, left] : x_) {
        double sum = 0;
        for (const auto& [k, right] : x_) sum += (*covariance_)(j, k) * right;
        eta_variance_[i] += left * sum;
      }
    }
    block_.AddProduct(parameters_.data() + cuts_, eta_.data());
  }

  [[gnu::noinline]] void EvaluateCategory(size_t category) {
    const double lower = category > 0 ? parameters_[category - 1] : -kInfinity;
    const double upper = category < cuts_ ? parameters_[category] : kInfinity;
    for (size_t i = 0; i < block_.rows(); i += 2) {
      Store(&rows_.lower[i], lower - Load(&eta_[i]));
      Store(&rows_.upper[i], upper - Load(&eta_[i]));
    }
    rows_.weights.fill(1);
    rows_.Evaluate(likelihood_.link(), 1, block_.rows());
    lower_with_eta_ = std::exchange(upper_with_eta_, {});
    if (covariance_ == nullptr || category == cuts_) return;
    block_.AddProduct(covariance_->row(category) + cuts_, upper_with_eta_.data());
  }

  // Replaces the derivatives of the category's log-probability by what it adds to the total.
  [[gnu::noinline]] void Weigh(size_t category) {
    IntervalBlock::BoundTerms& lower = rows_.lower_terms;
    IntervalBlock::BoundTerms& upper = rows_.upper_terms;
    // An open side has no gradient, so any cut can stand for it.
    const size_t l = category > 0 ? category - 1 : 0;
    const size_t u = std::min(category, cuts_ - 1);
    const double to_all_categories = 1 + 1 / static_cast<double>(cuts_);
    for (size_t i = 0; i < block_.rows(); i += 2) {
      const Pair p = simd::Exp(Load(&rows_.log_probability[i]));
      const simd::Mask observed = Load(&category_[i]) == static_cast<double>(category);
      const auto possible = [&](const BlockArray& values) {
        return simd::Keep((p > Pair{}) | observed, Load(&values[i]));
      };
      const Pair weight = Load(&weights_[i]);
      const Pair own = simd::Keep(observed, weight);
      const Pair mass = weight * p;
      std::array g{possible(lower.gradient), possible(upper.gradient)};
      std::array h{mass * g[0] * g[0], mass * g[0] * g[1], mass * g[1] * g[1]};
      if (covariance_ != nullptr) {
        h = {possible(lower.information), possible(rows_.between_bounds),
             possible(upper.information)};
        const Pair shared = Load(&eta_variance_[i]) * (g[0] + g[1]) -
                            Load(&lower_with_eta_[i]) * g[0] - Load(&upper_with_eta_[i]) * g[1];
        const auto moved = [&](size_t cut, const BlockArray& with_eta) {
          return shared - Load(&with_eta[i]) * (g[0] + g[1]) + (*covariance_)(cut, l) * g[0] +
                 (*covariance_)(cut, u) * g[1];
        };
        const std::array m{moved(l, lower_with_eta_), moved(u, upper_with_eta_)};
        const Pair added = 0.5 * (mass * g[0] * m[0] + mass * g[1] * m[1]);
        g = {(own + added) * g[0] - (mass * h[0] * m[0] + mass * h[1] * m[1]),
             (own + added) * g[1] - (mass * h[1] * m[0] + mass * h[2] * m[1])};
        for (Pair& entry : h) entry *= own + added * to_all_categories;
      } else {
        g = {own * g[0], own * g[1]};
      }
      Store(&lower.gradient[i], g[0]);
      Store(&upper.gradient[i], g[1]);
      Store(&lower.information[i], h[0]);
      Store(&rows_.between_bounds[i], h[1]);
      Store(&upper.information[i], h[2]);
      Store(&lower.with_eta[i], h[0] + h[1]);
      Store(&upper.with_eta[i], h[1] + h[2]);
      simd::AddTo(&eta_gradient_[i], -(g[0] + g[1]));
      simd::AddTo(&eta_information_[i], (h[0] + h[1]) + (h[1] + h[2]));
    }
  }

  void AddSide(size_t cut, const IntervalBlock::BoundTerms& terms) {
    total_.gradient[cut] += Total(terms.gradient);
    total_.information.corner(cut, cut) += Total(terms.information);
    block_.AddTransposedProduct(terms.with_eta.data(), border_.row(cut));
  }

  double Total(const BlockArray& values) const {
    return Dot(values.data(), rows_.weights.data(), block_.rows());
  }

  const ThresholdLikelihood& likelihood_;
  const Vector& parameters_;
  const Matrix* covariance_;
  Derivatives& total_;
  size_t cuts_;
  DesignBlock block_;
  Matrix border_;
  SparseVector x_;

  IntervalBlock rows_;
  BlockArray category_{};
  BlockArray weights_{};
  BlockArray eta_{};
  BlockArray eta_gradient_{};
  BlockArray eta_information_{};
  // The variance of eta, and its covariance with the category's thresholds.
  BlockArray eta_variance_{};
  BlockArray lower_with_eta_{};
  BlockArray upper_with_eta_{};
};

}  // namespace

void SumOverCategories(const ThresholdLikelihood& likelihood, const Vector& parameters,
                       const Matrix* covariance, Derivatives& total) {
  CategorySums(likelihood, parameters, covariance, total).Run();
}

}  // namespace ogive
