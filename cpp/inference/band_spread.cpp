// Optimise for speed.
#include "inference/band_spread.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

// Sums s s' and solves once.
class WholeSpread final : public BandSpread {
 public:
  explicit WholeSpread(const EnvelopeFactor& precision)
      : precision_(precision), middle_(precision.size(), precision.size()) {}

  void Add(double count, std::span<const SparseEntry> score) override {
    for (size_t a = 0; a < score.size(); ++a) {
      const double scaled = count * score[a].value;
      double* row = middle_.row(score[a].index);
      for (size_t b = 0; b <= a; ++b) row[score[b].index] += scaled * score[b].value;
    }
  }

  EnvelopeMatrix Finish() override {
    const size_t size = precision_.size();
    for (size_t i = 0; i < size; ++i) {
      for (size_t j = 0; j < i; ++j) middle_(j, i) = middle_(i, j);
    }
    SolveAndTranspose();
    SolveAndTranspose();
    EnvelopeMatrix spread = EnvelopeMatrix::Banded(size, size);
    for (size_t i = 0; i < size; ++i) std::copy_n(middle_.row(i), i + 1, &spread(i, 0));
    return spread;
  }

 private:
  void SolveAndTranspose() {
    const size_t size = precision_.size();
    precision_.Forward(middle_.row(0), size);
    precision_.Backward(middle_.row(0), size);
    for (size_t i = 0; i < size; ++i) {
      for (size_t j = 0; j < i; ++j) std::swap(middle_(i, j), middle_(j, i));
    }
  }

  const EnvelopeFactor& precision_;
  Matrix middle_;
};

// For a tridiagonal A, in time linear in the number of entries of all scores.
//
// Let A = L D L', r_k = -L(k + 1, k), R(i, j) = r_i ... r_{j-1}, and z the diagonal of A⁻¹. Then
// A⁻¹(i, j) = R(i, j) z_j for i <= j, and e = A⁻¹ s splits at any k into
//
//     e_k = z_k f_k + q_k,   f_k = Σ_{j <= k} R(j, k) s_j,   q_k = Σ_{j > k} R(k, j) z_j s_j.
//
// Between two entries of s, f is only rescaled and f q is constant. So Σ f² and Σ f q over units
// need updating only at those entries, and Σ e² follows from e_k = f_k / d_k + r_k e_{k+1}.
class ChainSpread final : public BandSpread {
 public:
  explicit ChainSpread(const EnvelopeFactor& precision)
      : precision_(precision),
        inverse_(precision.SelectedInverse()),
        links_(precision.size()),
        squares_(precision.size()),
        products_(precision.size()) {
    const EnvelopeMatrix& packed = precision.packed();
    for (size_t k = 1; k < links_.size(); ++k) {
      const ChainLink& before = links_[k - 1];
      const double ratio = packed.first(k) < k ? -packed(k, k - 1) : 0;
      links_[k] = ratio == 0 ? ChainLink{.run = k}
                             : ChainLink{ratio, before.log_product + std::log(std::abs(ratio)),
                                         ratio < 0 ? -before.sign : before.sign, before.run};
    }
  }

  void Add(double count, std::span<const SparseEntry> score) override {
    if (score.empty()) return;
    if (carried_.size() < score.size()) carried_ = forward_ = Vector(score.size());
    for (size_t t = 0; t < score.size(); ++t) {
      const auto [k, value] = score[t];
      if (t > 0) carried_[t] = Product(score[t - 1].index, k);
      const double arriving = t > 0 ? carried_[t] * forward_[t - 1] : 0;
      forward_[t] = arriving + value;
      squares_[k] += count * value * (value + 2 * arriving);
    }
    double ahead = 0;
    for (size_t t = score.size() - 1; t > 0; --t) {
      const auto [k, value] = score[t];
      ahead = carried_[t] * (inverse_(k, k) * value + ahead);
      products_[score[t - 1].index] += count * forward_[t - 1] * ahead;
      products_[k] -= count * forward_[t - 1] * ahead;
    }
  }

  EnvelopeMatrix Finish() override {
    const size_t size = links_.size();
    for (size_t k = 1; k < size; ++k) {
      squares_[k] += links_[k].ratio * links_[k].ratio * squares_[k - 1];
      if (links_[k].ratio != 0) products_[k] += products_[k - 1];
    }
    EnvelopeMatrix spread = EnvelopeMatrix::Banded(size, 1);
    for (size_t k = size; k-- > 0;) {
      const double pivot = precision_.pivot(k);
      spread(k, k) = squares_[k] / (pivot * pivot);
      if (k + 1 == size) continue;
      const double ratio = links_[k + 1].ratio;
      if (ratio == 0) {
        spread(k + 1, k) = kNaN;
        continue;
      }
      // Σ f_k e_{k+1} / d_k
      const double mixed =
          (ratio * inverse_(k + 1, k + 1) * squares_[k] + products_[k] / ratio) / pivot;
      spread(k + 1, k) = mixed + ratio * spread(k + 1, k + 1);
      spread(k, k) += ratio * (mixed + spread(k + 1, k));
    }
    return spread;
  }

 private:
  // How parameter k hangs on the one before it, and on the first of its unbroken run.
  struct ChainLink {
    double ratio = 0;
    double log_product = 0;
    double sign = 1;
    size_t run = 0;
  };

  double Product(size_t i, size_t j) const {
    const ChainLink& from = links_[i];
    const ChainLink& to = links_[j];
    if (j == i + 1) return to.ratio;
    if (from.run != to.run) return 0;
    return from.sign * to.sign * std::exp(to.log_product - from.log_product);
  }

  const EnvelopeFactor& precision_;
  EnvelopeMatrix inverse_;
  std::vector<ChainLink> links_;
  // The changes at each k in Σ f² and Σ f q.
  Vector squares_;
  Vector products_;
  // Work space for one unit.
  Vector carried_;
  Vector forward_;
};

// One solve for each unit, unless that would take too long.
class SolvedSpread final : public BandSpread {
 public:
  SolvedSpread(const EnvelopeFactor& precision, double units)
      : precision_(precision),
        affordable_(units * static_cast<double>(precision.packed().values().size()) < kMostWork),
        spread_(EnvelopeMatrix::Banded(precision.size(), 1)) {
    if (!affordable_) spread_.values().assign(spread_.values().size(), kNaN);
  }

  void Add(double count, std::span<const SparseEntry> score) override {
    if (!affordable_) return;
    solved_.assign(precision_.size(), 0);
    for (const auto& [index, value] : score) solved_[index] = value;
    precision_.Forward(solved_.data(), 1);
    precision_.Backward(solved_.data(), 1);
    for (size_t k = 0; k < solved_.size(); ++k) {
      spread_(k, k) += count * solved_[k] * solved_[k];
      if (k > 0) spread_(k, k - 1) += count * solved_[k] * solved_[k - 1];
    }
  }

  EnvelopeMatrix Finish() override { return std::move(spread_); }

 private:
  static constexpr double kMostWork = 1e9;

  const EnvelopeFactor& precision_;
  bool affordable_;
  EnvelopeMatrix spread_;
  Vector solved_;
};

}  // namespace

std::unique_ptr<BandSpread> BandSpread::For(const EnvelopeFactor& precision, double units) {
  if (precision.size() <= kShortBand) return std::make_unique<WholeSpread>(precision);
  for (size_t k = 0; k < precision.size(); ++k) {
    if (precision.packed().first(k) + 1 < k)
      return std::make_unique<SolvedSpread>(precision, units);
  }
  return std::make_unique<ChainSpread>(precision);
}

}  // namespace ogive
