#include "analysis/fitted_counts.h"

#include <cmath>

#include "analysis/predictor.h"
#include "design/variable.h"
#include "inference/score_test.h"
#include "table/edited_table.h"

namespace ogive {
namespace {

constexpr size_t kMostPatterns = 100;

Matrix FittedProbabilities(Analysis& analysis, size_t categories) {
  const EditedTable rows(analysis.frame().table(), analysis.frame().TableRows());
  const Predictor predictor =
      PredictComplete(analysis.fit(), rows, {"probability"}, analysis.warnings());
  Matrix probabilities(rows.rows(), categories);
  for (size_t row = 0; row < probabilities.rows(); ++row) {
    const Location location = predictor.law().Locate(row);
    for (size_t k = 0; k < categories; ++k) {
      probabilities(row, k) = predictor.At(row, k, location).value;
    }
  }
  return probabilities;
}

// By the expected rank of the category, counted from zero. With two, that is the second's chance.
Groups GroupByScore(const Matrix& probabilities, size_t bins, const Vector& weights,
                    std::vector<GroupSummary>& descriptions) {
  Vector scores(probabilities.rows());
  for (size_t row = 0; row < scores.size(); ++row) {
    for (size_t k = 1; k < probabilities.columns(); ++k) {
      scores[row] += static_cast<double>(k) * probabilities(row, k);
    }
  }
  Groups groups = Groups::Whole(scores.size());
  groups.Split("fitted score", Bin(scores, weights, bins));
  const Matrix counts = CrossTabulate(groups, Codes(scores.size()), 1, weights);
  for (size_t g = 0; g < groups.size(); ++g) {
    descriptions.push_back({groups.Label(g), {}, counts(g, 0)});
  }
  return groups;
}

// Against the model that gives each pattern of the predictors its own probabilities.
std::vector<ChiSquareTest> TestFit(const Matrix& observed, const Matrix& fitted, size_t df) {
  double pearson = 0;
  double deviance = 0;
  for (size_t cell = 0; cell < observed.values().size(); ++cell) {
    const double count = observed.values()[cell];
    const double expected = fitted.values()[cell];
    if (count != expected) pearson += (count - expected) * (count - expected) / expected;
    if (count > 0) deviance += 2 * count * std::log(count / expected);
  }
  return {ChiSquareTest::Of(pearson, df), ChiSquareTest::Of(deviance, df)};
}

std::vector<Expression> ColumnsNamed(const Strings& names) {
  std::vector<Expression> columns;
  for (const std::string& name : names) columns.push_back(Expression::ColumnNamed(name));
  return columns;
}

}  // namespace

FittedCounts CountFitted(const Table& table, const Spec& spec, const std::optional<Strings>& by,
                         std::optional<size_t> given_bins, const Monitor& monitor) {
  const size_t bins = given_bins.value_or(10);
  Analysis analysis(table, spec, monitor, "fittedCounts");
  const Fit& fit = analysis.fit();
  Frame& frame = analysis.frame();
  const Expression& response = analysis.fitting().input().formula.response;
  const Levels& levels = fit.response.levels;
  if (levels.size() < 2 || levels.size() > Levels::kMostListed) {
    Fail(kBadOption, "Fitted counts need an outcome that is one of up to ", Levels::kMostListed,
         " categories in every row. For times, set predictions beside kaplanMeier.");
  }
  const Matrix probabilities = FittedProbabilities(analysis, levels.size());

  Strings predictors;
  for (const PredictorSummary& summary : fit.predictors) predictors.push_back(summary.name);
  const bool patterns =
      !by && !given_bins && ReadGroups(ColumnsNamed(predictors), frame).size() <= kMostPatterns;
  std::vector<GroupSummary> rows;
  const Groups groups = by || patterns ? ReadBinnedGroups(ColumnsNamed(by.value_or(predictors)),
                                                          by ? bins : kMostPatterns, frame, rows)
                                       : GroupByScore(probabilities, bins, frame.weights(), rows);
  const Matrix observed = CrossTabulate(groups, MatchLevels(frame.Take(response), levels, table),
                                        levels.size(), frame.weights());
  Matrix fitted(groups.size(), levels.size());
  for (size_t row = 0; row < frame.rows(); ++row) {
    AddScaled(frame.weights()[row], probabilities.row(row), fitted.row(groups.codes[row]),
              levels.size());
  }
  FittedCounts result{levels.Labels()};
  for (size_t g = 0; g < groups.size(); ++g) {
    const Vector counts(observed.row(g), observed.row(g + 1));
    const Vector expected(fitted.row(g), fitted.row(g + 1));
    Vector residuals = Moved(counts, -1, expected);
    for (size_t k = 0; k < levels.size(); ++k) residuals[k] /= std::sqrt(expected[k]);
    result.groups.push_back({rows[g], counts, expected, residuals});
  }

  const size_t free = groups.size() * (levels.size() - 1);
  const auto used = static_cast<size_t>(fit.df);

  if (patterns && !fit.traits.has_latent_effects && analysis.trusts_likelihood() && free > used) {
    result.tests = TestFit(observed, fitted, free - used);
  }
  result.warnings = analysis.warnings();
  return result;
}

}  // namespace ogive
