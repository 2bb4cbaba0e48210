// Optimise for balance.
#include "families/cox/exact_ties.h"

#include <algorithm>
#include <cmath>

#include "design/linear_predictors.h"
#include "numeric/elementary.h"

namespace ogive {
namespace {

// In multiplications, for one evaluation.
constexpr double kMostWork = 3e9;
constexpr double kMostStored = 2e7;

// For each size of subset: log e, and the mean and variance of the sum of x.
class Subsets {
 public:
  // Means and variances are kept for `width` columns.
  explicit Subsets(size_t width) : width_(width), gap_(width) {}

  void Restart(size_t largest) {
    log_sums_.assign(largest + 1, -kInfinity);
    log_sums_[0] = 0;
    means_.Reset(largest + 1, width_);
    variances_.Reset(largest + 1, width_ * (width_ + 1) / 2);
    members_ = 0;
  }

  void Add(double eta, const Vector& x) {
    for (size_t k = std::min(++members_, log_sums_.size() - 1); k > 0; --k) {
      const double with = eta + log_sums_[k - 1];
      const Taylor mix = k == members_ ? Taylor{0, 1} : Log1pExpAt(with - log_sums_[k]);
      log_sums_[k] = k == members_ ? with : log_sums_[k] + mix.value;
      double* variance = variances_.row(k);
      const double* smaller = variances_.row(k - 1);
      for (size_t i = 0; i < width_; ++i) {
        gap_[i] = means_(k - 1, i) + x[i] - means_(k, i);
        means_(k, i) += mix.slope * gap_[i];
        for (size_t j = 0; j <= i; ++j, ++variance, ++smaller) {
          *variance += mix.slope * (*smaller - *variance) + mix.curvature * gap_[i] * gap_[j];
        }
      }
    }
  }

  // Takes `factor` times log e off the derivatives, and returns it.
  double Charge(size_t size, double factor, Derivatives* derivatives) const {
    const double* variance = variances_.row(size);
    for (size_t i = 0; i < width_; ++i) {
      derivatives->gradient[i] -= factor * means_(size, i);
      for (size_t j = 0; j <= i; ++j) derivatives->information.corner(i, j) += factor * *variance++;
    }
    return factor * log_sums_[size];
  }

 private:
  size_t width_;
  size_t members_ = 0;
  Vector log_sums_;
  Matrix means_;
  // Lower triangles, by rows.
  Matrix variances_;
  Vector gap_;
};

// Goes back through the tied sets. Without late entry each holds the one after it, so a stratum's
// rows are added once.
template <class Restart, class Add, class Finish>
void VisitTiedSets(const RiskSets& sets, Restart restart, Add add, Finish finish) {
  for (size_t end = sets.size(), begin = end; end > 0; end = begin) {
    while (!sets.OpensStratum(--begin)) {
    }
    const double largest = *std::max_element(&sets.events[begin], sets.events.data() + end);
    int32_t next = sets.first_row[end];
    if (!sets.has_entry()) restart(largest);
    for (size_t set = end; set-- > begin;) {
      if (sets.events[set] <= 1) continue;
      if (sets.has_entry()) {
        restart(sets.events[set]);
        next = sets.first_row[end];
      }
      while (next > sets.first_row[set]) {
        --next;
        if (!sets.has_entry() || static_cast<size_t>(sets.first_set[next]) <= set) add(next);
      }
      finish(set);
    }
  }
}

}  // namespace

void RequireExactTies(const RiskSets& sets, size_t columns) {
  if (std::any_of(sets.weights.begin(), sets.weights.end(),
                  [](double weight) { return weight != std::floor(weight); })) {
    Fail(kBadOption, "Exact ties count subsets of the rows, so weights must be whole numbers. Set ",
         "\"ties\" to \"efron\".");
  }
  const auto entries = static_cast<double>((columns + 1) * (columns + 2)) / 2;
  double size = 0;
  double work = 0;
  const auto require = [](bool fits) {
    if (fits) return;
    Fail(kTooLarge, "So many events are tied that the exact likelihood would take too long. Set ",
         "\"ties\" to \"efron\", or use model \"discrete-hazard\", which estimates the same odds ",
         "ratios.");
  };
  VisitTiedSets(
      sets, [&](double largest) { require((size = largest) * entries < kMostStored); },
      [&](int32_t i) { require((work += sets.weights[i] * size * (entries + 30)) < kMostWork); },
      [](size_t /*set*/) {});
}

double AddTiedSets(const RiskSets& sets, const DesignMatrix& design, const Vector& slopes,
                   const Vector& scale, Derivatives* derivatives) {
  const Vector eta = LinearPredictors(design, slopes.data());
  Vector x(derivatives != nullptr ? slopes.size() : 0);
  Subsets subsets(x.size());
  double log_lik = 0;
  const auto add = [&](int32_t i) {
    for (size_t j = 0; j < x.size(); ++j) x[j] = design.columns[j][i];
    for (auto copies = static_cast<size_t>(sets.weights[i]); copies > 0; --copies) {
      subsets.Add(eta[i], x);
    }
  };
  const auto finish = [&](size_t set) {
    log_lik -= subsets.Charge(static_cast<size_t>(sets.events[set]), scale[set], derivatives);
    for (int32_t i = sets.first_row[set]; i < sets.first_censored[set]; ++i) {
      const double weight = scale[set] * sets.weights[i];
      log_lik += weight * eta[i];
      for (size_t j = 0; j < x.size(); ++j)
        derivatives->gradient[j] += weight * design.columns[j][i];
    }
  };
  VisitTiedSets(
      sets, [&](double largest) { subsets.Restart(static_cast<size_t>(largest)); }, add, finish);
  return log_lik;
}

}  // namespace ogive
