// Optimise for balance.
#include "response/categorical_response.h"

#include "numeric/checksum.h"

namespace ogive {
namespace {

// Labels that the column has, but only in rows that were left out.
void WarnOfLostLabels(const Column& column, const Levels& levels, Warnings& warnings) {
  const Codes found = levels.Find(column.labels);
  Strings lost;
  for (size_t i = 0; i < found.size(); ++i) {
    if (found[i] < 0) lost.push_back(column.labels[i]);
  }
  if (lost.empty()) return;
  warnings.Add("empty-level", Cat("No row used has ", Quote(column.name), " equal to ",
                                  QuotedList(lost, "or"), ", so the model leaves that out."));
}

CategoricalResponse ReadCategories(const Expression& response, Frame& frame, bool ordered) {
  const Column column = frame.Take(response);
  const bool declared = frame.DeclaredLevels(response) != nullptr;
  CategoricalResponse result{column.name, frame.Categorise(response, column, /*complete=*/ordered)};
  const Levels& levels = result.factor.levels;
  if (!levels.values().empty() && std::isinf(MaxAbs(levels.values()))) {
    frame.RejectRows(
        RowsWhere(column.size(), [&](size_t row) { return std::isinf(column.numbers[row]); }),
        column.name, "is infinite", "An outcome must be finite.");
  }
  if (levels.size() < 2) {
    Fail(kNoVariation, "The outcome ", Quote(column.name), " is ", column.Show(0),
         " in every row used. It needs at least two different values.");
  }
  if (column.is_text && !declared) {
    if (ordered && levels.size() > 2 && !column.ordered) RefuseUnknownOrder(column.name, levels);
    WarnOfLostLabels(column, levels, frame.warnings());
  }
  result.counts = CountLevels(result.factor, frame.weights());
  return result;
}

}  // namespace

ResponseSummary CategoricalResponse::Summary(const Vector& weights) const {
  const Levels& levels = factor.levels;
  std::vector<uint64_t> hashes(levels.size());
  for (size_t k = 0; k < hashes.size(); ++k) {
    const auto value = levels.values().empty() ? LabelValue(levels.Label(k)) : levels.values()[k];
    hashes[k] = value ? HashNumber(*value) : HashText(levels.Label(k));
  }
  Checksum checksum;
  Vector exact_counts(hashes.size());
  double partly_classified = 0;
  for (size_t row = 0; row < weights.size(); ++row) {
    const CategoryRange range = At(row);
    const uint64_t hash = hashes[range.lowest];
    checksum.Add(range.is_exact() ? hash : Scramble(hash) + hashes[range.highest], weights[row]);
    (range.is_exact() ? exact_counts[range.lowest] : partly_classified) += weights[row];
  }
  return {name, checksum.Text(), levels.AsReported(), std::move(exact_counts), partly_classified};
}

void RequireCategories(const Expression& response, Frame& frame) {
  if (response.is_call("Surv")) {
    Fail(kBadFormula, "Surv() is a time to an event. Fit it with model \"survival\", or give one ",
         "column of categories as the outcome.");
  }
  frame.Require(response);
}

CategoricalResponse ReadOrderedCategories(const Expression& response, Frame& frame) {
  return ReadCategories(response, frame, /*ordered=*/true);
}

CategoricalResponse ReadUnorderedCategories(const Expression& response, Frame& frame) {
  return ReadCategories(response, frame, /*ordered=*/false);
}

void RefuseUnknownOrder(const std::string& name, const Levels& levels) {
  Fail(kAmbiguous, "The order of the categories of ", Quote(name), " is unknown. They are ",
       QuotedList(levels.Labels()), ". List them from lowest to highest in the option \"levels\".");
}

}  // namespace ogive
