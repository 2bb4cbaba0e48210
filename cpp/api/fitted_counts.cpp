// Observed against fitted counts of each category, in groups of rows.
#include "api/fitted_rows.h"
#include "api/operations.h"
#include "api/spec_formulas.h"
#include "design/binned_groups.h"
#include "design/variable.h"
#include "inference/score_test.h"

namespace ogive {
namespace {

constexpr size_t kMostPatterns = 100;

Matrix FittedProbabilities(Analysis& analysis, size_t categories) {
  Options options(Value::Record({{"type", "probability"}}));
  FittedRows rows(analysis, options);
  const std::unique_ptr<Predictor> predictor = rows.Predict(rows.table());
  Matrix probabilities(rows.table().rows(), categories);
  for (size_t row = 0; row < probabilities.rows(); ++row) {
    const std::vector<Dual> location = predictor->Location(row);
    for (size_t k = 0; k < categories; ++k) {
      probabilities(row, k) = Predicted(*predictor, row, k, location).value;
    }
  }
  return probabilities;
}

// By the expected rank of the category, counted from zero. With two, that is the second's chance.
Groups GroupByScore(const Matrix& probabilities, size_t bins, const Vector& weights,
                    Value::List& descriptions) {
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
    descriptions.push_back(Value::Record(
        {{"label", groups.Label(g)}, {"at", Value::Record({})}, {"count", counts(g, 0)}}));
  }
  return groups;
}

// Against the model that gives each pattern of the predictors its own probabilities.
Value TestFit(const Matrix& observed, const Matrix& fitted, size_t df) {
  double pearson = 0;
  double deviance = 0;
  for (size_t cell = 0; cell < observed.values().size(); ++cell) {
    const double count = observed.values()[cell];
    const double expected = fitted.values()[cell];
    if (count != expected) pearson += (count - expected) * (count - expected) / expected;
    if (count > 0) deviance += 2 * count * std::log(count / expected);
  }
  return Value::Record(
      {{"pearson", ChiSquareTest(pearson, df)}, {"deviance", ChiSquareTest(deviance, df)}});
}

std::vector<Expression> ColumnsNamed(const Strings& names) {
  std::vector<Expression> columns;
  for (const std::string& name : names) columns.push_back(Expression::ColumnNamed(name));
  return columns;
}

}  // namespace

Value FittedCounts(const Table& table, const Value& spec, const Value& given_options,
                   const Monitor& monitor) {
  Options options(given_options);
  const std::optional<Strings> by = options.Labels("by");
  const size_t bins = options.Integer("bins", 10, 2, 1000);
  options.RejectUnused("fitted counts");
  Analysis analysis(table, spec, monitor);
  const Value& fit = analysis.fit();
  Frame& frame = analysis.frame();
  const Expression& response = analysis.fitting().input().formula.response;
  const Value& saved_levels = fit["response"]["levels"];
  const Levels levels = saved_levels.is_null() ? Levels() : Levels::Load(saved_levels);
  if (levels.size() < 2 || levels.size() > Levels::kMostListed || response.is_call("Interval")) {
    Fail(kBadOption, "Fitted counts need an outcome that is one of up to ", Levels::kMostListed,
         " categories in every row. For times, set predictions beside kaplanMeier.");
  }
  const Matrix probabilities = FittedProbabilities(analysis, levels.size());

  Strings predictors;
  for (const Value& summary : fit["predictors"].items())
    predictors.push_back(summary["name"].AsText());
  const bool patterns = !by && !options.Has("bins") &&
                        ReadGroups(ColumnsNamed(predictors), frame).size() <= kMostPatterns;
  Value::List rows;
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
  for (size_t g = 0; g < groups.size(); ++g) {
    const Vector counts(observed.row(g), observed.row(g + 1));
    const Vector expected(fitted.row(g), fitted.row(g + 1));
    Vector residuals = Moved(counts, -1, expected);
    for (size_t k = 0; k < levels.size(); ++k) residuals[k] /= std::sqrt(expected[k]);
    rows[g].Set("observed", counts).Set("fitted", expected).Set("residual", residuals);
  }

  Value result = Value::Record({{"categories", levels.Labels()}, {"groups", rows}});
  const size_t free = groups.size() * (levels.size() - 1);
  const auto used = static_cast<size_t>(fit["df"].AsNumber());
  const bool independent = fit["random"].items().empty() && spec["serial"].is_null();
  if (patterns && independent && analysis.trusts_likelihood() && free > used) {
    result.Set("tests", TestFit(observed, fitted, free - used));
  }
  result.Set("warnings", analysis.warnings()).MakeJsonSafe();
  return result;
}

}  // namespace ogive
