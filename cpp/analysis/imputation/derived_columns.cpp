#include "analysis/imputation/derived_columns.h"

#include <algorithm>

namespace ogive {
namespace {

// With fewer rows, a pattern may be chance.
constexpr size_t kLeastEvidence = 20;

// Whether equal values of x have equal y, and y turns at most twice as x rises.
bool IsFunctionOf(const SourceColumn& y, const SourceColumn& x) {
  std::vector<std::pair<double, double>> pairs;
  for (size_t row = 0; row < y.values.size(); ++row) {
    if (!std::isnan(x.values[row] + y.values[row]))
      pairs.emplace_back(x.values[row], y.values[row]);
  }
  std::sort(pairs.begin(), pairs.end());
  size_t turns = 0;
  size_t longest = 0;
  double last_step = 0;
  for (size_t i = 1, run = 1; i < pairs.size(); ++i) {
    const double step = pairs[i].second - pairs[i - 1].second;
    run = step == 0 ? run + 1 : 1;
    longest = std::max(longest, run);
    if (step == 0) continue;
    if (pairs[i].first == pairs[i - 1].first) return false;
    turns += step * last_step < 0 ? 1 : 0;
    last_step = step;
  }
  // One rare value amid a constant makes a turn or two in any order.
  const bool varies = pairs.size() - longest >= kLeastEvidence / 2;
  if (pairs.size() < kLeastEvidence || !varies) return false;
  return x.has_levels() || turns + 1 < (y.has_levels() ? y.examples.size() : 4);
}

bool IsProduct(const SourceColumn& y, const SourceColumn& a, const SourceColumn& b) {
  if (y.given.is_text || a.given.is_text || b.given.is_text) return false;
  size_t evidence = 0;
  for (size_t row = 0; row < y.values.size(); ++row) {
    const double product = a.given.numbers[row] * b.given.numbers[row];
    const double miss = std::abs(y.given.numbers[row] - product);
    if (miss > 0.01 * std::abs(product) + 0.005) return false;
    evidence += !std::isnan(miss) && std::abs(product) > 0.05 ? 1 : 0;
  }
  return evidence >= kLeastEvidence;
}

}  // namespace

void WarnOfDerivedColumns(const std::vector<SourceColumn>& columns, Warnings& warnings) {
  const auto warn = [&](const Strings& names, std::string_view example) {
    warnings.Add("derived-column",
                 Cat("One of ", QuotedList(names), " seems to have been computed from the ",
                     names.size() > 2 ? "others" : "other",
                     ". They are imputed as separate columns, which breaks that link and biases ",
                     "their effects. Write the calculation in the formula, as in ", example, "."));
  };
  for (size_t i = 0; i < columns.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      const SourceColumn& a = columns[j];
      const SourceColumn& b = columns[i];
      if (!a.has_gaps() && !b.has_gaps()) continue;
      if (IsFunctionOf(a, b) || IsFunctionOf(b, a))
        warn({a.given.name, b.given.name}, "x + I(x^2)");
      for (const SourceColumn& product : columns) {
        if (&product != &a && &product != &b && IsProduct(product, a, b))
          warn({a.given.name, b.given.name, product.given.name}, "x * z");
      }
    }
  }
}

}  // namespace ogive
