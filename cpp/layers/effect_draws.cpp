#include "layers/effect_draws.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/parser.h"

namespace ogive {
namespace {

constexpr int kMostAttempts = 100000;

std::vector<Expression> ColumnsOf(const Value& factor) {
  std::vector<Expression> columns;
  for (const Value& column : factor["columns"].items()) {
    columns.push_back(Parse(column["expression"].AsText()));
  }
  return columns;
}

}  // namespace

void EffectDraws::AddFactor(Codes codes, size_t effects) {
  const size_t levels = codes.empty() ? 0 : *std::max_element(codes.begin(), codes.end()) + 1;
  factors_.push_back({std::move(codes), Matrix(levels, effects), std::vector<uint64_t>(levels, 0)});
}

Vector EffectDraws::Of(size_t row, const std::function<double()>& draw) {
  Vector effects;
  for (DrawnFactor& factor : factors_) {
    const size_t level = factor.codes[row];
    for (size_t j = 0; j < factor.effects.columns(); ++j) {
      if (factor.drawn_in[level] != round_) factor.effects(level, j) = draw();
      effects.push_back(factor.effects(level, j));
    }
    factor.drawn_in[level] = round_;
  }
  return effects;
}

Buckets EffectDraws::Clusters(size_t rows) const {
  Codes parent(rows);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int32_t row) {
    while (parent[row] != row) row = parent[row] = parent[parent[row]];
    return row;
  };
  for (const DrawnFactor& factor : factors_) {
    Codes first_row(factor.drawn_in.size(), -1);
    for (int32_t row = 0; row < std::ssize(parent); ++row) {
      int32_t& first = first_row[factor.codes[row]];
      if (first < 0) first = row;
      parent[root(row)] = root(first);
    }
  }
  for (int32_t row = 0; row < std::ssize(parent); ++row) parent[row] = root(row);
  return SortIntoBuckets(parent, rows);
}

void EffectDraws::AddToLocations(const Law& conditional, bool selects, Draws& draws,
                                 const std::function<void(size_t row, Vector& location)>& add) {
  const std::vector<Vector> fixed = draws.locations;
  const Buckets clusters = Clusters(fixed.size());
  const auto all_enter = [&](size_t cluster) {
    ++round_;
    for (int32_t i = clusters.starts[cluster]; i < clusters.starts[cluster + 1]; ++i) {
      const size_t row = clusters.items[i];
      add(row, draws.locations[row] = fixed[row]);
      if (!selects || std::isnan(draws.locations[row][0])) continue;
      if (draws.random.Uniform() > ChanceOfEntry(conditional, draws, row)) return false;
    }
    return true;
  };
  for (size_t cluster = 0; cluster < fixed.size(); ++cluster) {
    for (int attempt = 1; !all_enter(cluster); ++attempt) {
      if (attempt < kMostAttempts) continue;
      const size_t row = clusters.items[clusters.starts[cluster]];
      Fail(kTooLarge, "In ", kMostAttempts, " attempts, the cluster of ",
           draws.frame.table().NameRows({row}), " never lasted until all its rows entered. Use ",
           "earlier entry times, or a fit with random.truncation \"conditional\".");
    }
  }
}

Groups ReadSavedGroups(const Value& factor, Frame& frame) {
  return ReadGroups(ColumnsOf(factor), frame);
}

void AppendGroupingColumns(const Value& factor, Strings& names) {
  for (const Expression& column : ColumnsOf(factor)) {
    for (std::string& name : ColumnsIn(column)) names.push_back(std::move(name));
  }
}

}  // namespace ogive
