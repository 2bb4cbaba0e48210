// Optimise for balance.
#include "families/cox/mean_products.h"

#include <cmath>

namespace ogive {
namespace {

// With late entry, changes that cancel may be this many times the information.
constexpr double kMostCancellation = 1e7;

}  // namespace

bool ShouldFollowChanges(const RiskSets& sets, const DesignMatrix& design, const RiskSweep& sweep) {
  if (!design.has_packs() || MaxAbs(sweep.shift()) != 0) return false;
  SparseVector x;
  design.AppendRow(0, 0, x);
  const double changes = static_cast<double>(sets.rows()) * (sets.has_entry() ? 2 : 1);
  return 3 * changes * static_cast<double>(x.size()) <
         static_cast<double>(sets.size()) * static_cast<double>(design.columns.size());
}

// A change d in S changes S S' by d (S + d / 2)' and its transpose, in this set and all before it.
bool AddByChanges(const RiskSets& sets, const DesignMatrix& design, const Vector& risk,
                  const std::vector<MeanProducts>& weights, const Vector& totals, Matrix& out) {
  Vector through(sets.size());
  const double most = kMostCancellation * Sum(sets.events);
  for (size_t set = 0; set < sets.size(); ++set) {
    through[set] = weights[set].all + (sets.OpensStratum(set) ? 0 : through[set - 1]);
    if (!(std::abs(through[set]) * totals[set] * totals[set] < most)) return false;
  }
  const size_t width = design.columns.size();
  Matrix half(width, width);
  Vector sum(width);
  Vector partner;
  SparseVector x;
  const auto load = [&](size_t position, double sign) {
    x.clear();
    design.AppendRow(position, 0, x);
    for (SparseEntry& entry : x) entry.value *= sign * risk[position];
  };
  const auto add_x = [&](double share, Vector& to) {
    for (const auto& [j, value] : x) to[j] += share * value;
  };
  const auto add_products = [&](double factor, const Vector& with) {
    for (const auto& [j, value] : x) AddScaled(factor * value, with.data(), half.row(j), width);
  };
  const auto change = [&](size_t position, double sign, size_t set) {
    load(position, sign);
    add_x(0.5, sum);
    add_products(through[set], sum);
    add_x(0.5, sum);
  };
  for (size_t set = sets.size(); set-- > 0;) {
    const size_t next = set + 1;
    if (next == sets.size() || sets.OpensStratum(next)) {
      sum.assign(width, 0);
    } else if (sets.has_entry()) {
      for (int32_t i = sets.first_entrant[next]; i < sets.first_entrant[next + 1]; ++i) {
        change(sets.entrants[i], -1, set);
      }
    }
    for (int32_t i = sets.first_row[set]; i < sets.first_row[next]; ++i) change(i, 1, set);
    if (weights[set].tied == 0 && weights[set].between == 0) continue;
    partner = Moved(Vector(width), weights[set].between, sum);
    for (int32_t i = sets.first_row[set]; i < sets.first_censored[set]; ++i) {
      load(i, 1);
      add_x(weights[set].tied / 2, partner);
    }
    for (int32_t i = sets.first_row[set]; i < sets.first_censored[set]; ++i) {
      load(i, 1);
      add_products(1, partner);
    }
  }
  for (size_t j = 0; j < width; ++j) {
    for (size_t k = 0; k <= j; ++k) out(j, k) += half(j, k) + half(k, j);
  }
  return true;
}

}  // namespace ogive
