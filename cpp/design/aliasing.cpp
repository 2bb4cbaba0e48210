#include "design/aliasing.h"

#include <algorithm>
#include <cmath>

#include "design/design_block.h"

namespace ogive {
namespace {

// A column is aliased when the share of its sum of squares that the earlier columns leave
// unexplained is below this. Rounding in the cross-products is a thousand times smaller.
constexpr double kUnexplainedShare = 1e-11;

// Takes out of the cross-products what each group's own mean explains.
void AbsorbGroups(const DesignMatrix& matrix, const Vector& weights, const Codes* groups,
                  Matrix& products) {
  const size_t count =
      groups != nullptr ? *std::max_element(groups->begin(), groups->end()) + 1 : 1;
  const size_t width = matrix.columns.size();
  Matrix sums(count, width);
  Vector totals(count);
  if (groups == nullptr) {
    totals[0] = Sum(weights);
    sums.values() = matrix.TransposedProduct(weights);
  } else {
    SparseVector x;
    for (size_t row = 0; row < matrix.rows; ++row) {
      const int32_t group = (*groups)[row];
      totals[group] += weights[row];
      x.clear();
      matrix.AppendRow(row, 0, x);
      for (const auto& [j, value] : x) sums(group, j) += weights[row] * value;
    }
  }
  for (size_t group = 0; group < count; ++group) {
    if (totals[group] == 0) continue;
    for (size_t j = 0; j < width; ++j) {
      if (sums(group, j) == 0) continue;
      AddScaled(-sums(group, j) / totals[group], sums.row(group), products.row(j), j + 1);
    }
  }
}

bool HasGroups(const DesignOptions& options) {
  const Codes* groups = options.strata;
  return groups != nullptr &&
         std::any_of(groups->begin(), groups->end(), [](int32_t code) { return code > 0; });
}

}  // namespace

std::vector<bool> FindAliased(Matrix products, const Vector& sizes) {
  std::vector<bool> aliased(sizes.size());
  for (size_t j = 0; j < sizes.size(); ++j) {
    double* row = products.row(j);
    for (size_t k = 0; k < j; ++k) {
      row[k] = aliased[k] ? 0 : (row[k] - Dot(row, products.row(k), k)) / products(k, k);
    }
    const double unexplained = row[j] - Dot(row, row, j);
    aliased[j] = !(unexplained > kUnexplainedShare * sizes[j]);
    if (!aliased[j]) row[j] = std::sqrt(unexplained);
  }
  return aliased;
}

Matrix CrossProducts(const DesignMatrix& matrix, const Vector& weights) {
  Matrix products(matrix.columns.size(), matrix.columns.size());
  DesignBlock block(matrix);
  BlockArray block_weights{};
  for (size_t begin = 0; begin < matrix.rows; begin += kBlockRows) {
    block.Load(begin);
    std::copy_n(&weights[begin], block.rows(), block_weights.begin());
    block.AddCrossProduct(block_weights.data(), products);
  }
  return products;
}

void DropAliased(Design& design, Frame& frame, const DesignOptions& options) {
  const Vector& weights =
      options.informative_weights != nullptr ? *options.informative_weights : frame.weights();
  Matrix products = CrossProducts(design.matrix, weights);
  Vector sizes(products.rows());
  for (size_t j = 0; j < sizes.size(); ++j) sizes[j] = products(j, j);
  // Centring has already absorbed a single baseline, unless the weights differ from the frame's.
  const bool is_centred = !design.matrix.has_packs() && &weights == &frame.weights();
  if (!options.own_intercept && (options.strata != nullptr || !is_centred)) {
    AbsorbGroups(design.matrix, weights, options.strata, products);
  }

  const std::vector<bool> aliased = FindAliased(std::move(products), sizes);
  Strings names;
  std::vector<DesignColumn> kept;
  for (size_t j = 0; j < aliased.size(); ++j) {
    if (aliased[j]) {
      names.push_back(design.encoding.ColumnName(j));
    } else {
      kept.push_back(design.encoding.columns[j]);
    }
  }
  design.encoding.columns = std::move(kept);
  if (names.empty()) return;
  design.matrix.DropColumns(aliased);
  frame.warnings().Add(
      "aliased",
      Cat(QuotedList(names), names.size() == 1 ? " was left out: it" : " were left out: each",
          " is constant",
          HasGroups(options) ? " within strata or among the rows at risk together" : "",
          ", or follows exactly from earlier predictors, so it has no effect ",
          "of its own to estimate. Remove it, or the predictor that it repeats."));
}

}  // namespace ogive
