#include "analysis/baseline_table.h"

#include <algorithm>
#include <cmath>

#include "analysis/standardised_difference.h"
#include "design/evaluate.h"
#include "design/survey_design.h"
#include "formula/parser.h"
#include "numeric/distributions.h"
#include "numeric/moments.h"
#include "numeric/quantiles.h"

namespace ogive {
namespace {

// Text with more different values than this is taken for an identifier or free text.
constexpr size_t kMostLevels = 50;

// The least value at or below which each quarter of the weight lies. Unlike an interpolation, that
// does not depend on the scale of the weights.
Vector SampledQuartiles(const Vector& values, const Vector& weights) {
  std::vector<size_t> order = RowsWhere(values.size(), [](size_t) { return true; });
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return values[a] < values[b]; });
  const double quarter = Sum(weights) / 4 * (1 - 1e-12);
  Vector quartiles;
  double below = 0;
  for (const size_t row : order) {
    below += weights[row];
    while (quartiles.size() < 3 && below >= quarter * static_cast<double>(quartiles.size() + 1))
      quartiles.push_back(values[row]);
  }
  return quartiles;
}

class Describer {
 public:
  Describer(Frame& frame, const BaselineSpec& spec)
      : weights_(frame.weights()), level_(spec.level) {
    if (spec.frame.survey) design_ = SurveyDesign::Read(*spec.frame.survey, frame);
  }

  double Count(const std::vector<size_t>& rows) const {
    return design_ ? static_cast<double>(rows.size()) : Sum(Gather(weights_, rows));
  }

  // `values` has one for each row used: a number, or one of `levels` codes. NaN is missing.
  CellSummary Summarise(const Vector& values, std::optional<size_t> levels,
                        std::vector<size_t> rows) const {
    const double all = Count(rows);
    std::erase_if(rows, [&](size_t row) { return std::isnan(values[row]); });
    CellSummary cell{.count = Count(rows), .missing = all - Count(rows)};
    const Vector seen = Gather(values, rows);
    if (levels) {
      for (size_t k = 0; k < *levels; ++k) AddShare(static_cast<double>(k), seen, rows, cell);
    } else {
      AddNumbers(seen, rows, cell);
    }
    return cell;
  }

 private:
  static Vector Gather(const Vector& values, const std::vector<size_t>& rows) {
    Vector gathered;
    gathered.reserve(rows.size());
    for (const size_t row : rows) gathered.push_back(values[row]);
    return gathered;
  }

  // The mean of values in these rows, and its standard error.
  std::pair<double, double> Mean(const Vector& seen, const std::vector<size_t>& rows) const {
    if (rows.empty()) return {kNaN, kNaN};
    const Vector weights = Gather(weights_, rows);
    const double total = Sum(weights);
    const double mean = Dot(seen, weights) / total;
    if (!design_) return {mean, std::sqrt(VarianceOf(seen, weights) / (total - 1))};
    Vector influence(design_->clusters());
    for (size_t i = 0; i < rows.size(); ++i)
      influence[design_->cluster_of_row[rows[i]]] += weights[i] * (seen[i] - mean) / total;
    return {mean, std::sqrt(design_->VarianceOfTotal(influence))};
  }

  double Critical(const CellSummary& cell) const {
    const double df = design_ ? design_->df() : cell.count - 1;
    return df > 0 ? CriticalValue(level_, df) : kNaN;
  }

  void AddNumbers(const Vector& seen, const std::vector<size_t>& rows, CellSummary& cell) const {
    const auto [mean, error] = Mean(seen, rows);
    const double margin = Critical(cell) * error;
    cell.averages = {{mean, mean - margin, mean + margin, error}};
    if (rows.empty()) return;
    const Vector weights = Gather(weights_, rows);
    cell.sd = std::sqrt(VarianceOf(seen, weights) * cell.count / (cell.count - 1));
    const Moments range = MomentsOf(seen, weights);
    const Vector quartiles =
        design_ ? SampledQuartiles(seen, weights) : EvenQuantiles(seen, weights, 3);
    cell.quantiles = {range.least, quartiles[0], quartiles[1], quartiles[2], range.most};
  }

  // Wilson's interval. In a survey, it takes the sample size that would give the same error.
  void AddShare(double level, Vector seen, const std::vector<size_t>& rows,
                CellSummary& cell) const {
    std::vector<size_t> members;
    for (size_t i = 0; i < rows.size(); ++i) {
      seen[i] = seen[i] == level ? 1 : 0;
      if (seen[i] == 1) members.push_back(rows[i]);
    }
    cell.counts.push_back(Count(members));
    auto [share, error] = Mean(seen, rows);
    const double spread = share * (1 - share);
    if (!design_) error = std::sqrt(spread / cell.count);
    const double critical = design_ ? Critical(cell) : CriticalValue(level_);
    const bool is_constant = members.empty() || members.size() == rows.size();
    const double pull =
        critical * critical * (is_constant ? 1 / cell.count : error * error / spread);
    const double centre = (share + pull / 2) / (1 + pull);
    const double margin = std::sqrt(std::max(spread, 0.0) * pull + pull * pull / 4) / (1 + pull);
    cell.averages.push_back(
        {share, std::max(centre - margin, 0.0), std::min(centre + margin, 1.0), error});
  }

  const Vector& weights_;
  double level_;
  std::optional<SurveyDesign> design_;
};

// A name that is a column's needs no backticks.
Expression ReadVariable(const std::string& text, const Table& table) {
  const bool is_call = text.find('(') != std::string::npos && !Contains(table.names(), text);
  return is_call ? Parse(text) : Expression::ColumnNamed(text);
}

// Its values are numbers, or else codes among `levels`.
struct Values {
  Vector numbers;
  std::optional<Levels> levels;
};

Values ReadValues(const Expression& variable, Frame& frame) {
  const bool is_categorical = frame.IsCategorical(variable);
  const Column column = frame.Take(variable);
  const auto is_flag = [](double x) { return x == 0 || x == 1 || std::isnan(x); };
  if (!is_categorical && !std::all_of(column.numbers.begin(), column.numbers.end(), is_flag)) {
    frame.RejectRows(
        RowsWhere(column.size(), [&](size_t row) { return std::isinf(column.numbers[row]); }),
        column.name, "is infinite", "Mark those cells as missing.");
    return {column.numbers};
  }
  const Factor factor = frame.Categorise(variable, column);
  Values values{{}, factor.levels};
  for (const int32_t code : factor.codes) values.numbers.push_back(code < 0 ? kNaN : code);
  return values;
}

}  // namespace

BaselineTable DescribeRows(const Table& table, const BaselineSpec& spec) {
  BaselineTable result;
  Frame frame(table, spec.frame, result.warnings);
  std::vector<std::vector<size_t>> members;
  if (spec.by) {
    const Expression by = ReadVariable(*spec.by, table);
    frame.Require(by);
    const Factor groups = frame.Categorise(by, frame.Take(by));
    if (groups.levels.size() > kMostLevels) {
      Fail(kTooLarge, Quote(*spec.by), " would make ", groups.levels.size(),
           " groups, and the limit is ", kMostLevels,
           ". Band it first, as in cut(age, c(0, 50, 120)).");
    }
    result.groups = groups.levels.Labels();
    members.resize(result.groups.size());
    for (size_t row = 0; row < frame.rows(); ++row) members[groups.codes[row]].push_back(row);
  }
  const Describer describer(frame, spec);
  const std::vector<size_t> all = RowsWhere(frame.rows(), [](size_t) { return true; });
  result.count = describer.Count(all);
  for (const std::vector<size_t>& rows : members)
    result.group_counts.push_back(describer.Count(rows));

  Strings skipped;
  for (const std::string& name :
       spec.variables.value_or(Frame::DotColumns(table, spec.frame, {spec.by}))) {
    const auto [numbers, levels] = ReadValues(ReadVariable(name, table), frame);
    const std::optional<size_t> size = levels ? std::optional(levels->size()) : std::nullopt;
    if (size > kMostLevels && spec.variables) {
      Fail(kTooLarge, Quote(name), " has ", *size, " different values, and a table lists at most ",
           kMostLevels, ". Merge some, or leave it out.");
    }
    if (size > kMostLevels) {
      skipped.push_back(name);
      continue;
    }
    VariableSummary variable{name, size.has_value(), levels ? levels->Labels() : Strings(),
                             describer.Summarise(numbers, size, all)};
    for (const std::vector<size_t>& rows : members)
      variable.groups.push_back(describer.Summarise(numbers, size, rows));
    if (members.size() > 1) variable.standardised_difference = StandardisedDifference(variable);
    result.variables.push_back(std::move(variable));
  }
  if (!skipped.empty()) {
    result.warnings.Add(
        "assumed", Cat("The table leaves out ", QuotedList(skipped), ", whose text has more than ",
                       kMostLevels, " different values."));
  }
  return result;
}

}  // namespace ogive
