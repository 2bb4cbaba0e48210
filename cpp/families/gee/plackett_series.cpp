// Optimise for balance.
#include "families/gee/plackett_series.h"

#include <algorithm>

#include "families/gee/working.h"

namespace ogive {

// The function's nearest singularity makes the error fall by (√ψ - 1) / (√ψ + 1) with each point.
size_t PlackettSeries::RankFor(double odds_ratio) {
  constexpr double kLogError = -32;
  constexpr double kTooMany = 1e6;
  if (odds_ratio == 1) return 0;
  const double rank = kLogError / std::log(std::tanh(std::abs(std::log(odds_ratio)) / 4));
  return static_cast<size_t>(rank < kTooMany ? std::abs(rank) + 2 : kTooMany);
}

// At an odds ratio of one the slope is constant, and needs a point of its own.
PlackettSeries::PlackettSeries(double odds_ratio)
    : odds_ratio_(odds_ratio), points_(std::max<size_t>(RankFor(odds_ratio), 1)) {
  const size_t count = rank();
  std::vector<Component> at;
  for (size_t k = 0; k < count; ++k) {
    const double mean = points_.point(k);
    at.push_back({.mean = mean, .complement = 1 - mean, .variance = mean * (1 - mean)});
  }
  values_ = slopes_ = Matrix(count, count);
  for (size_t k = 0; k < count; ++k) {
    for (size_t l = 0; l < count; ++l) {
      const Taylor covariance = PlackettCovariance(odds_ratio, at[k], at[l]);
      values_(k, l) = covariance.value / (at[k].variance * at[l].variance);
      slopes_(k, l) = covariance.slope / (at[k].variance * at[l].variance);
    }
  }
}

void PlackettSeries::Expand(const Component& component, double* out) const {
  points_.WriteShares(component.mean, component.mean * component.complement, out);
}

Taylor PlackettSeries::Form(const Vector& u) const {
  Taylor form;
  for (size_t k = 0; k < rank(); ++k) {
    form.value += u[k] * Dot(values_.row(k), u.data(), rank());
    form.slope += u[k] * Dot(slopes_.row(k), u.data(), rank());
  }
  return form;
}

Taylor PlackettSeries::SumOverPairs(Block block, const Component* components, size_t cuts) const {
  Vector sum(rank());
  Vector u(rank());
  Taylor own;
  for (const Observation& observation : block) {
    for (size_t s = 0; s < cuts; ++s) {
      Expand(components[s], u.data());
      AddScaled(observation.copies, u.data(), sum.data(), rank());
      for (size_t t = 0; t <= s; ++t) {
        const Taylor pair = PlackettCovariance(odds_ratio_, components[s], components[t]);
        own.value += (t < s ? 2 : 1) * observation.copies * pair.value;
        own.slope += (t < s ? 2 : 1) * observation.copies * pair.slope;
      }
    }
    components += cuts;
  }
  const Taylor all = Form(sum);
  return {(all.value - own.value) / 2, (all.slope - own.slope) / 2};
}

// Cholesky's method, a component at a time. In a later observation's row, L holds u' g in the
// column of an earlier component with gain g. So all that went before is summed up in two small
// matrices: C less the sum of g g', and the sum of g times each whitened row.
bool PlackettSeries::Whiten(Block block, const Component* components, size_t cuts,
                            Matrix& rows) const {
  const size_t width = rows.columns();
  Matrix left = values_;
  Matrix carried(rank(), width);
  Matrix expanded(cuts, rank());
  Matrix gains(cuts, rank());
  Matrix lower(cuts, cuts);
  for (size_t i = 0; i < block.size(); ++i, components += cuts) {
    for (size_t s = 0; s < cuts; ++s) {
      double* u = expanded.row(s);
      double* row = rows.row(i * cuts + s);
      Expand(components[s], u);
      for (size_t k = 0; k < rank(); ++k) {
        gains(s, k) = Dot(left.row(k), u, rank());
        AddScaled(-u[k], carried.row(k), row, width);
      }
    }
    for (size_t s = 0; s < cuts; ++s) {
      for (size_t t = 0; t <= s; ++t) {
        const double own = OwnCovariance(components[s], components[t]) -
                           PlackettCovariance(odds_ratio_, components[s], components[t]).value;
        lower(s, t) = own / block[i].copies + Dot(expanded.row(t), gains.row(s), rank());
      }
    }
    for (size_t s = 0; s < cuts; ++s) {
      double* row = rows.row(i * cuts + s);
      for (size_t t = 0; t < s; ++t) {
        lower(s, t) = (lower(s, t) - Dot(lower.row(s), lower.row(t), t)) / lower(t, t);
        AddScaled(-lower(s, t), rows.row(i * cuts + t), row, width);
        AddScaled(-lower(s, t), gains.row(t), gains.row(s), rank());
      }
      const double pivot = lower(s, s) - Dot(lower.row(s), lower.row(s), s);
      if (!(pivot > 0)) return false;
      const double reciprocal = 1 / (lower(s, s) = std::sqrt(pivot));
      for (size_t j = 0; j < width; ++j) row[j] *= reciprocal;
      for (size_t k = 0; k < rank(); ++k) gains(s, k) *= reciprocal;
      for (size_t k = 0; k < rank(); ++k) {
        AddScaled(-gains(s, k), gains.row(s), left.row(k), rank());
        AddScaled(gains(s, k), row, carried.row(k), width);
      }
    }
  }
  return true;
}

}  // namespace ogive
