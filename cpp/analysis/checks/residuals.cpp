// Optimise for balance.
#include "analysis/checks/residuals.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/checks/describe.h"
#include "analysis/checks/influence.h"
#include "analysis/checks/outcome_residuals.h"
#include "analysis/checks/risk_set_residuals.h"
#include "analysis/imputation/imputation.h"
#include "analysis/imputation/imputer.h"
#include "core/limits.h"
#include "design/evaluate.h"
#include "formula/parser.h"
#include "formula/surv_call.h"
#include "numeric/checksum.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

bool IsSchoenfeld(const std::string& type) { return type.ends_with("schoenfeld"); }
bool IsScore(const std::string& type) { return type == "score" || type == "dfbeta"; }

// One fit to one table.
class Study {
 public:
  Study(Fitting& fitting, std::string type) : fitting_(fitting), input_(fitting.input()) {
    result.type = type.empty() ? UsualResidual(input_.traits) : std::move(type);
    fitting.Require(Cat("residuals.", result.type));
    solution_ = fitting.Solve();
    fit = fitting.Report(solution_);
    result.warnings = fit.warnings;
    coefficients_ = fitting.model().Coefficients(solution_.parameters);
    ReadRows();
    if (IsScore(result.type)) {
      NameSlopes(FindSlopes(coefficients_));
      Place(FindInfluence(fitting.model(), solution_, result.type == "dfbeta", input_),
            input_.frame.TableRows());
      return;
    }
    const FittedRows fitted(fit, input_.frame.table(), {Quantity::kHazard}, seen, result.warnings);
    const Matrix values = IsSchoenfeld(result.type) ? Schoenfeld(fitted) : OfOutcomes(fitted);
    Place(values, seen.rows);
  }

  // With a row for each of the table's.
  Residuals result;
  Fit fit;
  Observed seen;
  // For each row of the table.
  Weights weights;

 private:
  void ReadRows() {
    Frame& frame = input_.frame;
    weights = {Vector(frame.table().rows()), frame.weighting().kind};
    const std::vector<size_t> used = frame.TableRows();
    for (size_t i = 0; i < used.size(); ++i) weights.values[used[i]] = frame.weights()[i];
    // The fit has given these warnings already.
    Warnings repeated;
    seen =
        Observed::Read(fit, frame.table(), {fit.spec.frame, weights, GroupingsOf(fit)}, repeated);
    if (seen.size() == used.size() || IsScore(result.type)) return;
    result.warnings.Add("rows-dropped", Cat("A predictor is missing in ", used.size() - seen.size(),
                                            " of the rows used, which have no such residual."));
  }

  void NameSlopes(const std::vector<size_t>& slopes) {
    if (slopes.empty()) {
      Fail(kBadFormula, "Residuals of type ", Quote(result.type), " have a column for each slope, ",
           "and this model has none.");
    }
    if (static_cast<double>(slopes.size()) * static_cast<double>(weights.values.size()) >
        limits::kPredictionCells) {
      Fail(kTooLarge, weights.values.size(), " rows by ", slopes.size(), " slopes is more than ",
           limits::kPredictionCells, " residuals. Use fewer rows or terms.");
    }
    for (const size_t c : slopes) {
      const WaldRow& row = result.coefficients.emplace_back(fit.coefficients[c]);
      result.columns.push_back(Cat(row.part == "location" ? "" : Cat(row.part, "/"), row.category,
                                   row.category.empty() ? "" : "/", row.term));
    }
  }

  void Place(const Matrix& values, const std::vector<size_t>& rows) {
    const size_t width = values.columns();
    const size_t height = weights.values.size();
    result.values = Matrix(height, width, Vector(height * width, kNaN));
    for (size_t i = 0; i < rows.size(); ++i)
      std::copy_n(values.row(i), width, result.values.row(rows[i]));
  }

  Matrix OfOutcomes(const FittedRows& fitted) {
    const bool is_marginal = fit.frailty && !fit.frailty->shared;
    if (!UsesRiskSets(fit.spec) || is_marginal || result.type == "probability-scale")
      return OutcomeResiduals(result.type, fit, fitted, seen, result.columns);
    result.columns = {result.type};
    Vector values = CompareWithRiskSets(fit, fitted, seen, {}).expected;
    for (size_t i = 0; i < values.size(); ++i) {
      const double count = seen.IsExact(i) ? 1 : 0;
      values[i] = result.type == "deviance" ? DevianceOfCount(count, values[i]) : count - values[i];
    }
    return {seen.size(), 1, std::move(values)};
  }

  Matrix Schoenfeld(const FittedRows& fitted) {
    const Encoding encoding = Encoding::Load(fit.state["location"]);
    const DesignMatrix design = encoding.Apply(EditedTable(input_.frame.table(), seen.rows));
    std::vector<size_t> slopes;
    std::vector<Vector> columns;
    for (const size_t c : FindSlopes(coefficients_)) {
      const Coefficient& slope = coefficients_[c];
      if (slope.part != "location" || !slope.category.empty()) continue;
      for (size_t j = 0; j < encoding.size(); ++j) {
        if (slope.term != encoding.ColumnName(j)) continue;
        Vector unit(encoding.size());
        unit[j] = encoding.columns[j].scale;
        design.AddProduct(unit.data(), columns.emplace_back(seen.size()));
        slopes.push_back(c);
        break;
      }
    }
    NameSlopes(slopes);
    Matrix values = CompareWithRiskSets(fit, fitted, seen, columns).schoenfeld;
    if (result.type != "schoenfeld") Scale(Picked(coefficients_, slopes), values);
    return values;
  }

  // Grambsch and Therneau (1994): the mean of these at a time is about the slope then.
  void Scale(const std::vector<Coefficient>& slopes, Matrix& values) const {
    const Matrix covariance = ModelCovariance(fitting_.model(), solution_, slopes);
    double events = 0;
    for (size_t i = 0; i < seen.size(); ++i)
      events += seen.IsExact(i) ? weights.values[seen.rows[i]] : 0;
    Vector plain(slopes.size());
    for (size_t i = 0; i < values.rows(); ++i) {
      std::copy_n(values.row(i), plain.size(), plain.begin());
      for (size_t j = 0; j < plain.size(); ++j) {
        values(i, j) =
            slopes[j].estimate.value + events * Dot(covariance.row(j), plain.data(), plain.size());
      }
    }
  }

  Fitting& fitting_;
  ModelInput& input_;
  Solution solution_;
  std::vector<Coefficient> coefficients_;
};

// Replaces the pilot's values by their means over the imputed copies.
void AverageOverCopies(const Imputer& imputer, Study& pilot) {
  Residuals& result = pilot.result;
  const std::vector<Vector> copies = imputer.StudyCopies([&](const Table& copy) {
    Fitting fitting(copy, imputer.frozen(), {}, {});
    Residuals own = Study(fitting, result.type).result;
    Vector& packed = own.values.values();
    for (const WaldRow& row : own.coefficients)
      packed.insert(packed.end(), {row.estimate, row.std_error});
    return std::move(packed);
  });
  Vector& means = result.values.values();
  means.assign(means.size(), 0);
  for (const Vector& copy : copies)
    AddScaled(1 / static_cast<double>(copies.size()), copy.data(), means.data(), means.size());
  size_t place = means.size();
  for (WaldRow& row : result.coefficients) {
    const PooledQuantity pooled =
        PooledQuantity::Of(Across(copies, place), Across(copies, place + 1), CompleteDf(pilot.fit));
    row.estimate = pooled.estimate;
    row.std_error = pooled.std_error;
    row.p_value = pooled.PValue();
    row.low = pooled.estimate - pooled.Margin(pilot.fit.spec.level);
    row.high = pooled.estimate + pooled.Margin(pilot.fit.spec.level);
    place += 2;
  }
  imputer.gaps().Report(pilot.fit);
  result.warnings = pilot.fit.warnings;
  result.warnings.Add("assumed",
                      Cat("Each value is a mean over ", copies.size(), " imputed copies. Imputed ",
                          "values follow the model, so they hide some of any misfit."));
}

bool HasValues(const Matrix& values, size_t row) {
  return std::all_of(values.row(row), values.row(row + 1),
                     [](double x) { return std::isfinite(x); });
}

// True if its values are levels.
bool ReadAgainst(const std::string& text, const Table& table, Study& study) {
  Residuals& result = study.result;
  const Expression expression =
      Contains(table.names(), text) ? Expression::ColumnNamed(text) : Parse(text);
  const std::vector<size_t> used =
      RowsWhere(table.rows(), [&](size_t row) { return study.weights.values[row] > 0; });
  const EditedTable rows(table, used);
  Column column = Evaluate(expression, rows);
  result.against = Label(expression);
  const PredictorSummary* known = FindSummary(study.fit.predictors, result.against);
  const bool is_factor =
      column.is_text || column.is_factor || (known != nullptr && known->is_factor);
  if (is_factor) {
    const Factor factor = ToFactor(column);
    if (factor.levels.size() > limits::kFactorLevels) {
      Fail(kTooLarge, "Option \"against\" has ", factor.levels.size(), " levels, and may have ",
           limits::kFactorLevels, ".");
    }
    result.against_levels = factor.levels.Labels();
    column.numbers.clear();
    for (const int32_t code : factor.codes) column.numbers.push_back(code < 0 ? kNaN : code);
  }
  for (size_t i = 0; i < used.size(); ++i) result.against_values[used[i]] = column.numbers.at(i);
  return is_factor;
}

void AddSmooth(const Table& table, const ResidualSpec& wanted, Study& study) {
  Residuals& result = study.result;
  const Observed& seen = study.seen;
  if (!wanted.against && !IsSchoenfeld(result.type)) return;
  Vector& x = result.against_values = Vector(study.weights.values.size(), kNaN);
  const bool is_factor = wanted.against && ReadAgainst(*wanted.against, table, study);
  if (!wanted.against) {
    const Expression response = FormulaOf(study.fit).response;
    const SurvCall call = SurvCall::Read(response);
    result.against = Label(call.upper != nullptr ? *call.upper : *call.time);
    for (size_t i = 0; i < seen.size(); ++i) x[seen.rows[i]] = seen.lower[i];
  }
  const Observed part = seen.Part(RowsWhere(seen.size(), [&](size_t i) {
    return std::isfinite(x[seen.rows[i]]) && HasValues(result.values, seen.rows[i]);
  }));
  if (part.size() == 0)
    Fail(kNoVariation, Quote(result.against), " is missing in every row that has a residual.");
  std::vector<Vector> columns(result.columns.size());
  for (size_t c = 0; c < columns.size(); ++c) {
    for (const size_t row : part.rows) columns[c].push_back(result.values(row, c));
  }
  const Vector own = Picked(x, part.rows);
  result.smoothed = wanted.against ? SmoothAgainst(own, columns, part, is_factor, wanted.level)
                                   : SmoothByRank(own, columns, part, wanted.level);
}

void Weigh(const Vector& weights, Matrix& values) {
  for (size_t row = 0; row < values.rows(); ++row) {
    for (size_t c = 0; c < values.columns(); ++c) values(row, c) *= weights[row];
  }
}

void Collapse(const Groups& clusters, const std::vector<size_t>& used, Residuals& result) {
  Matrix totals(clusters.size(), result.columns.size());
  result.rows.assign(clusters.size(), 0);
  for (size_t i = used.size(); i-- > 0;) {
    result.rows[clusters.codes[i]] = used[i];
    if (!HasValues(result.values, used[i])) continue;
    AddScaled(1, result.values.row(used[i]), totals.row(clusters.codes[i]), totals.columns());
  }
  result.values = std::move(totals);
  result.unit = Join(clusters.names, ":");
  for (size_t g = 0; g < clusters.size(); ++g) result.clusters.push_back(clusters.Label(g));
}

// The most extreme of each column, and others at random.
std::vector<size_t> ChooseSample(const Matrix& values, std::vector<size_t> rows, size_t size) {
  if (rows.size() <= size) return rows;
  Vector keys;
  for (const size_t row : rows) keys.push_back(static_cast<double>(Scramble(row + 1)));
  const size_t extremes = std::clamp<size_t>(size / (4 * values.columns()), 1, 20);
  Vector column(rows.size());
  for (size_t c = 0; c < values.columns(); ++c) {
    for (size_t i = 0; i < rows.size(); ++i) column[i] = values(rows[i], c);
    const Codes order = SortedOrder(column);
    for (size_t k = 0; k < extremes; ++k) keys[order[k]] = keys[order[rows.size() - 1 - k]] = -1;
  }
  const Codes order = SortedOrder(keys);
  std::vector<size_t> places(order.begin(), order.begin() + static_cast<ptrdiff_t>(size));
  std::sort(places.begin(), places.end());
  return Picked(rows, places);
}

void KeepRows(const std::vector<size_t>& kept, Residuals& result) {
  Matrix values(kept.size(), result.columns.size());
  for (size_t i = 0; i < kept.size(); ++i)
    std::copy_n(result.values.row(kept[i]), values.columns(), values.row(i));
  result.values = std::move(values);
  result.rows = Picked(result.rows, kept);
  result.clusters = Picked(result.clusters, kept);
}

Residuals Finish(const Table& table, const ResidualSpec& wanted, Frame& frame, Study& study) {
  Residuals& result = study.result;
  if (wanted.collapse &&
      (wanted.against || (!IsScore(result.type) && result.type != "martingale"))) {
    Fail(kBadOption,
         "Option \"collapse\" adds up martingale, score or dfbeta residuals by cluster, ",
         "and does not go with another type or with \"against\".");
  }
  AddSmooth(table, wanted, study);
  const Groupings groupings = GroupingsOf(study.fit);
  const bool collapses = wanted.collapse && !groupings.empty();
  const bool is_sampled = study.weights.kind == Weights::Kind::kSampling;
  if (wanted.weighted.value_or(collapses || (is_sampled && result.type == "dfbeta")))
    Weigh(study.weights.values, result.values);
  result.rows.resize(result.values.rows());
  std::iota(result.rows.begin(), result.rows.end(), 0);
  if (collapses) {
    Collapse(ReadCoarsest(groupings, frame), frame.TableRows(), result);
  } else if (result.rows.size() > table.rows()) {
    // Imputation gives each further observation of a weighted row a row of its own.
    KeepRows(RowsWhere(table.rows(), [](size_t) { return true; }), result);
  }
  const std::vector<size_t> valued =
      RowsWhere(result.rows.size(), [&](size_t row) { return HasValues(result.values, row); });
  result.count = valued.size();
  if (wanted.sample > 0) KeepRows(ChooseSample(result.values, valued, wanted.sample), result);
  return std::move(result);
}

}  // namespace

Residuals FindResiduals(const Table& table, const Spec& spec, const ResidualSpec& wanted,
                        const Monitor& monitor) {
  std::optional<Imputer> imputer;
  if (Imputes(spec)) imputer.emplace(table, spec, monitor);
  const bool has_gaps = imputer && imputer->has_gaps();
  std::optional<Fitting> own;
  Fitting& fitting =
      has_gaps ? imputer->pilot() : own.emplace(table, imputer ? imputer->plain() : spec, monitor);
  Study study(fitting, wanted.type);
  if (has_gaps) AverageOverCopies(*imputer, study);
  return Finish(table, wanted, fitting.input().frame, study);
}

}  // namespace ogive
