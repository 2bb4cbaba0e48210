#include "families/ordinal/parallel_slopes.h"

#include <algorithm>

#include "core/limits.h"
#include "families/ordinal/score_moments.h"
#include "inference/efficient_score.h"
#include "likelihood/expected_information.h"
#include "likelihood/whole_row.h"

namespace ogive {
namespace {

std::vector<TestedTerm> ListDepartures(const OrdinalDesign& design) {
  const Encoding& encoding = design.location.encoding;
  if (design.cuts < 2) {
    Fail(kBadOption, "With two categories there is only one cut, so slopes cannot differ between ",
         "cuts. testParallel needs at least three.");
  }
  if (encoding.size() == 0) {
    Fail(kBadOption, "This model has no parallel slopes to test. Add a term to the formula, or ",
         "take one out of \"nonParallel\".");
  }
  if (encoding.size() * (design.cuts - 1) > limits::kDesignColumns) {
    Fail(kTooLarge, "A slope for each column at each cut makes more than ", limits::kDesignColumns,
         " to test. Use fewer predictors or categories.");
  }
  std::vector<TestedTerm> terms;
  size_t index = design.parameters();
  for (size_t j = 0; j < encoding.size(); ++j) {
    const std::string name = encoding.TermName(j);
    if (terms.empty() || terms.back().name != name) terms.push_back({name});
    for (size_t cut = 1; cut < design.cuts; ++cut) terms.back().parameters.push_back(index++);
  }
  return terms;
}

// The model says nothing of dependence between rows, of how they were sampled, or of which are only
// partly classified.
bool ImpliesVariance(const OrdinalLikelihood& likelihood, const Units& units) {
  return units.clusters.empty() && !units.survey &&
         units.weights->kind == Weights::Kind::kFrequency &&
         !likelihood.response().is_partly_classified();
}

// Otherwise the generalised test learns the variance of the scores from the rows, and so
// understates it where a rare outcome has hardly been seen.
void WarnIfSparse(const OrdinalLikelihood& likelihood, const Design& location, Warnings& warnings) {
  constexpr double kFewRows = 5;
  const CategoricalResponse& response = likelihood.response();
  const size_t categories = response.categories();
  for (size_t j = 0; j < location.encoding.size(); ++j) {
    const Vector column = location.matrix.columns[j].Unpacked();
    const auto [low, high] = std::minmax_element(column.begin(), column.end());
    Vector counts(2 * categories);
    size_t row = 0;
    for (; row < column.size() && (column[row] == *low || column[row] == *high); ++row) {
      counts[2 * response.factor.codes[row] + (column[row] == *low)] += likelihood.weights()[row];
    }
    const auto least = std::min_element(counts.begin(), counts.end());
    if (row < column.size() || *least >= kFewRows) continue;
    warnings.Add("weakly-identified",
                 Cat("At one value of ", Quote(location.encoding.ColumnName(j)), ", fewer than ",
                     kFewRows, " rows are in the category ",
                     Quote(response.factor.levels.Label((least - counts.begin()) / 2)),
                     ". The generalised score test can then reject far too often. Merge rare "
                     "categories or, if rows are independent, test without sandwich errors."));
    return;
  }
}

}  // namespace

Alternative WithSlopesByCut(const OrdinalLikelihood& likelihood, const OrdinalDesign& design,
                            Vector parameters) {
  RequireFewCategories(likelihood.response(), "testParallel");
  std::vector<TestedTerm> terms = ListDepartures(design);
  parameters.resize(terms.back().parameters.back() + 1);
  return {std::make_unique<OrdinalLikelihood>(likelihood.WithDepartures()), std::move(parameters),
          std::move(terms)};
}

ScoreTests TestParallelSlopes(const OrdinalLikelihood& likelihood, const OrdinalLikelihood* stacked,
                              const OrdinalDesign& design, Vector parameters, ModelInput& input) {
  RequireFewCategories(likelihood.response(), "testParallel");
  const std::vector<TestedTerm> terms = ListDepartures(design);
  const OrdinalLikelihood larger = (stacked != nullptr ? *stacked : likelihood).WithDepartures();
  Derivatives derivatives(DenseShape(larger));
  parameters.resize(derivatives.gradient.size());
  if (stacked != nullptr || likelihood.response().is_partly_classified()) {
    larger.Evaluate(parameters, &derivatives);
  } else {
    derivatives = ExpectedDerivatives(larger, parameters);
  }
  EfficientScore score(derivatives, design.parameters());
  const auto implied = [&](const Matrix* metric) {
    return ImpliedScoreMoments(larger, likelihood, parameters, metric);
  };
  if (input.units &&
      !(ImpliesVariance(likelihood, *input.units) && score.UseImpliedVarianceIfSparse(implied))) {
    score.UseVarianceOf(RowScores(larger, parameters), *input.units);
    WarnIfSparse(likelihood, design.location, input.warnings);
  }
  return score.Test(terms, input.warnings);
}

}  // namespace ogive
