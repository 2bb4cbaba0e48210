// Optimise for speed.
#include "likelihood/sorted_rows.h"

#include <optional>

#include "numeric/buckets.h"

namespace ogive {
namespace {

// A border with fewer entries stays in the cache.
constexpr size_t kLeastBorder = 50000;
// This keeps the copy within a few times the memory that the border needs anyway.
constexpr size_t kMostRowsPerThreshold = 4;

template <class Item>
std::vector<Item> InOrder(const std::vector<Item>& values, const Codes& order) {
  std::vector<Item> sorted(values.size());
  for (size_t i = 0; i < sorted.size(); ++i) sorted[i] = values[order[i]];
  return sorted;
}

struct SortedCopy {
  DesignMatrix design;
  Vector weights;
  std::optional<ThresholdLikelihood> likelihood;
};

}  // namespace

std::shared_ptr<const ThresholdLikelihood> WithSortedRows(const ThresholdLikelihood& given) {
  const Brackets& brackets = given.brackets();
  const DesignMatrix& design = given.design();
  if (brackets.thresholds * design.columns.size() < kLeastBorder ||
      design.rows > kMostRowsPerThreshold * brackets.thresholds) {
    return nullptr;
  }
  const Codes order = SortIntoBuckets(brackets.lower, brackets.thresholds + 2).items;
  const auto copy = std::make_shared<SortedCopy>();
  copy->design = design.Rows(order);
  copy->weights = InOrder(given.weights(), order);
  copy->likelihood.emplace(given.WithRows(
      {brackets.thresholds, InOrder(brackets.lower, order), InOrder(brackets.upper, order)},
      copy->design, copy->weights));
  return {copy, &*copy->likelihood};
}

}  // namespace ogive
