// Optimise for balance.
#include "design/frame.h"

#include <algorithm>
#include <set>
#include <utility>

#include "design/evaluate.h"
#include "design/subset.h"
#include "numeric/checksum.h"
#include "table/edited_table.h"
#include "table/labelled.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// The sum of squares settles nearly every case without a branch for each value.
bool AllFinite(const Vector& values) {
  return std::isfinite(Dot(values, values)) ||
         std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

}  // namespace

Frame::Frame(const Table& table, const FrameSpec& spec, Warnings& warnings,
             const std::optional<Weights>& weights)
    : table_(table), warnings_(warnings), dropped_(table.rows()) {
  if (table.rows() == 0) Fail(kNoVariation, "The data has no rows.");
  for (const auto& [name, given] : spec.levels) {
    const Strings& labels = declared_levels_[name] = CodesToLabels(table.Read(name), given);
    if (std::set(labels.begin(), labels.end()).size() < labels.size()) {
      Fail(kBadOption, "Option \"levels\" lists a level of ", Quote(name), " twice.");
    }
  }
  if (spec.weights && spec.survey) {
    Fail(kBadOption,
         "Option \"weights\" counts observations, and does not go with \"survey\". Give sampling "
         "weights as \"survey.weights\".");
  }
  if (spec.subset) subset_ = ReadSubset(*spec.subset, table, warnings);
  if (weights) {
    weights_ = *weights;
  } else if (spec.survey && spec.survey->weights) {
    ReadSamplingWeights(*spec.survey->weights);
  } else if (spec.weights) {
    ReadFrequencies(*spec.weights);
  } else {
    weights_.values.assign(table.rows(), 1);
  }
  ZeroOutsideSubset();
  if (spec.survey) weights_.kind = Weights::Kind::kSampling;
}

Strings Frame::DotColumns(const Table& table, const FrameSpec& spec,
                          std::vector<std::optional<std::string>> named) {
  const SurveySpec survey = spec.survey.value_or(SurveySpec());
  named.insert(named.end(),
               {spec.weights, survey.weights, survey.strata, survey.cluster, survey.fpc});
  Strings names = table.names();
  for (const auto& name : named) {
    if (name) std::erase(names, *name);
  }
  return names;
}

std::optional<size_t> Frame::rows_in_subset() const {
  return subset_.empty() ? std::nullopt : std::optional(subset_.size());
}

void Frame::ZeroOutsideSubset() {
  if (subset_.empty()) return;
  Vector kept(table_.rows());
  for (const size_t row : subset_) kept[row] = weights_.values[row];
  weights_.values = std::move(kept);
}

void Frame::ReadSamplingWeights(const std::string& name) {
  const Vector& values = weights_.values = ToNumbers(table_.Read(name), table_, "weights");
  ZeroOutsideSubset();
  const auto invalid = RowsWhere(
      values.size(), [&](size_t row) { return !(values[row] >= 0) || std::isinf(values[row]); });
  if (invalid.empty()) return;
  Fail(kBadValue, "The sampling weights in ", Quote(name), " are missing, negative or infinite in ",
       table_.NameRows(invalid),
       ". Correct them, or leave those rows out with \"subset\", which keeps them in the design.");
}

void Frame::ReadFrequencies(const std::string& name) {
  weights_.values = ToNumbers(table_.Read(name), table_, "weights");
  ZeroOutsideSubset();
  const auto invalid = RowsWhere(weights_.values.size(), [&](size_t row) {
    return weights_.values[row] < 0 || std::isinf(weights_.values[row]);
  });
  if (!invalid.empty()) {
    Fail(kBadValue, "The weights in ", Quote(name), " are negative or infinite in ",
         table_.NameRows(invalid), ". A weight counts observations, so it must be zero or more.");
  }
  Drop(name, RowsWhere(weights_.values.size(),
                       [&](size_t row) { return std::isnan(weights_.values[row]); }));
  const auto is_fraction = [](double weight) {
    return std::abs(weight - std::nearbyint(weight)) > 1e-9 * weight;
  };
  if (std::none_of(weights_.values.begin(), weights_.values.end(), is_fraction)) return;
  warnings_.Add("assumed",
                Cat("The weights in ", Quote(name), " are not all whole numbers, but are taken as ",
                    "counts of observations. If they are survey or inverse-probability weights, ",
                    "these standard errors, intervals and tests do not hold: give them as ",
                    "\"survey\": { \"weights\": ", Quote(name), " } in place of \"weights\"."));
}

void Frame::Require(const Expression& expression) {
  if (settled_) Fail(kInternal, Label(expression), " was required after the rows were settled.");
  const auto [place, is_new] = evaluated_.try_emplace(Deparse(expression));
  if (!is_new) return;
  const Column& column = place->second = Learn(expression);
  if (!column.is_text && AllFinite(column.numbers)) return;
  if (Contains(tolerated_, place->first)) return;
  Drop(column.name, RowsWhere(column.size(), [&](size_t row) { return column.is_missing(row); }));
}

Column Frame::Learn(const Expression& expression) {
  const Expression& source = WithoutFactorCalls(expression);
  if (DeclaredLevels(source) != nullptr && DeclaredLevels(expression) == nullptr) {
    Fail(kBadOption, "Both ", Deparse(expression),
         " and the option \"levels\" order the levels of ", Quote(source.text),
         ". Keep one of them.");
  }
  Expression& learnt = learnt_[Deparse(expression)] = expression;
  if (subset_.empty()) return EvaluateAndLearn(learnt, table_, warnings_);
  // As in R, a term learns from every row. But it need have a value only in the subset.
  try {
    return EvaluateAndLearn(learnt, table_, warnings_);
  } catch (const Error&) {
    return EvaluateInSubset(learnt = expression);
  }
}

Column Frame::EvaluateInSubset(Expression& learnt) {
  Column column = EvaluateAndLearn(learnt, EditedTable(table_, subset_), warnings_);
  const auto spread = [&](auto& values, auto missing) {
    if (values.empty()) return;
    const auto known = std::exchange(values, {});
    values.resize(table_.rows(), missing);
    for (size_t i = 0; i < known.size(); ++i) values[subset_[i]] = known[i];
  };
  spread(column.numbers, kNaN);
  spread(column.codes, -1);
  return column;
}

Expression Frame::Learnt(const Expression& expression) {
  if (!learnt_.contains(Deparse(expression))) Learn(expression);
  return learnt_[Deparse(expression)];
}

void Frame::Tolerate(const Expression& expression) {
  tolerated_.push_back(Deparse(expression));
  for (const std::string& name : ColumnsIn(expression))
    tolerated_.push_back(Deparse(Expression::ColumnNamed(name)));
}

// The median is a value that occurs, and does not depend on the order of the rows.
void Frame::FillGaps(Column& column) const {
  std::vector<size_t> seen = RowsWhere(
      column.size(), [&](size_t row) { return !dropped_[row] && !column.is_missing(row); });
  if (seen.empty()) {
    Fail(kNoVariation, Quote(column.name), " is missing in every row used. Leave it out.");
  }
  const auto middle = seen.begin() + std::ssize(seen) / 2;
  std::nth_element(seen.begin(), middle, seen.end(), [&](size_t a, size_t b) {
    return column.is_text ? column.labels[column.codes[a]] < column.labels[column.codes[b]]
                          : column.numbers[a] < column.numbers[b];
  });
  for (int32_t& code : column.codes) code = code < 0 ? column.codes[*middle] : code;
  for (double& number : column.numbers)
    number = std::isnan(number) ? column.numbers[*middle] : number;
}

void Frame::Drop(const std::string& name, const std::vector<size_t>& unusable) {
  size_t count = 0;
  for (const size_t row : unusable) {
    if (weights_.values[row] == 0) continue;
    dropped_[row] = true;
    ++count;
  }
  if (count > 0) incomplete_.push_back(Cat(Quote(name), " (", count, ")"));
}

template <class Item>
void Frame::KeepUsedRows(std::vector<Item>& values) const {
  size_t kept = 0;
  for (size_t row = 0; row < values.size(); ++row) {
    if (!dropped_[row]) values[kept++] = values[row];
  }
  values.resize(kept);
}

void Frame::Settle() {
  if (settled_) return;
  settled_ = true;
  std::vector<size_t> missing;
  if (!incomplete_.empty()) {
    missing = RowsWhere(dropped_.size(), [&](size_t row) { return dropped_[row]; });
  }
  const auto empty =
      RowsWhere(weights_.values.size(), [&](size_t row) { return weights_.values[row] == 0; });
  for (const size_t row : empty) dropped_[row] = true;
  if (!missing.empty() || !empty.empty()) KeepUsedRows(weights_.values);

  if (weights_.values.empty() && missing.empty())
    Fail(kNoVariation, "Every row has a weight of zero.");
  if (weights_.values.empty()) {
    Fail(kNoVariation, "No row is complete. Values are missing in ", Join(incomplete_, ", "),
         ". Leave out the columns that are mostly empty.");
  }
  if (weights_.kind == Weights::Kind::kSampling) {
    const double mean = Sum(weights_.values) / static_cast<double>(weights_.values.size());
    for (double& weight : weights_.values) weight /= mean;
  }
  if (missing.empty()) return;
  warnings_.Add("rows-dropped",
                Cat(missing.size(), " of ", rows_in_subset().value_or(table_.rows()),
                    missing.size() == 1 ? " rows was" : " rows were",
                    " left out for missing values in ", Join(incomplete_, ", "), "."),
                table_.FirstRowNumbers(missing));
}

size_t Frame::rows() { return weights().size(); }

const Vector& Frame::weights() { return weighting().values; }

const Weights& Frame::weighting() {
  Settle();
  return weights_;
}

Column Frame::TakeAllRows(const Expression& expression) {
  Settle();
  auto stored = evaluated_.extract(Deparse(expression));
  Column column = stored ? std::move(stored.mapped()) : Learn(expression);
  if (Contains(tolerated_, Deparse(expression))) FillGaps(column);
  return column;
}

Column Frame::Take(const Expression& expression) {
  Column column = TakeAllRows(expression);
  if (rows() == table_.rows()) return column;
  KeepUsedRows(column.numbers);
  KeepUsedRows(column.codes);
  return column;
}

Vector Frame::TakeNumbers(const Expression& expression, std::string_view purpose) {
  Vector numbers = ToNumbers(TakeAllRows(expression), table_, purpose);
  if (rows() < table_.rows()) KeepUsedRows(numbers);
  if (!AllFinite(numbers)) {
    RejectRows(
        RowsWhere(rows(), [&](size_t row) { return std::isinf(numbers[row]); }), Label(expression),
        "is infinite",
        Cat("It must be finite to serve as ", purpose, "; the log of zero is a common cause."));
  }
  return numbers;
}

bool Frame::IsCategorical(const Expression& expression) const {
  if (DeclaredLevels(expression) != nullptr) return true;
  const auto has_levels = [](const Column& column) { return column.is_text || column.is_factor; };
  const auto stored = evaluated_.find(Deparse(expression));
  return stored != evaluated_.end()
             ? has_levels(stored->second)
             : has_levels(subset_.empty() ? Evaluate(expression, table_)
                                          : Evaluate(expression, EditedTable(table_, subset_)));
}

const Strings* Frame::DeclaredLevels(const Expression& expression) const {
  if (expression.arguments.size() == 1 &&
      (expression.is_call("strata") || &WithoutFactorCalls(expression) != &expression)) {
    return DeclaredLevels(expression.arguments[0]);
  }
  const auto found = declared_levels_.find(expression.text);
  return expression.is_column() && found != declared_levels_.end() ? &found->second : nullptr;
}

Factor Frame::Categorise(const Expression& expression, const Column& column, bool complete) {
  Factor found = ToFactor(column);
  if (found.has_near_ties) WarnOfNearTies(column.name, warnings_);
  const Strings* declared = DeclaredLevels(expression);
  if (declared == nullptr) return found;

  Strings labels;
  Strings empty;
  Codes new_codes(found.levels.size(), -1);
  const auto append = [&](size_t level) {
    new_codes[level] = static_cast<int32_t>(labels.size());
    labels.push_back(found.levels.Label(level));
  };
  const Codes places = found.levels.Find(*declared);
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i] < 0) {
      empty.push_back((*declared)[i]);
    } else if (new_codes[places[i]] < 0) {
      append(places[i]);
    }
  }
  if (complete) {
    const auto unlisted = RowsWhere(found.codes.size(), [&](size_t row) {
      return found.codes[row] >= 0 && new_codes[found.codes[row]] < 0;
    });
    if (!unlisted.empty()) {
      RejectRows(
          unlisted, column.name,
          Cat("has values that \"levels\" does not list, such as ", column.Show(unlisted[0]), ","),
          "List every category in order, or correct those cells.");
    }
  }
  for (size_t level = 0; level < new_codes.size(); ++level) {
    if (new_codes[level] < 0) append(level);
  }
  if (!empty.empty()) {
    warnings_.Add("empty-level",
                  Cat("No row used has ", Quote(column.name), " equal to ", QuotedList(empty, "or"),
                      ", so the model leaves that out. Its levels are ", QuotedList(labels), "."));
  }
  return {Levels(std::move(labels)), Recode(std::move(found.codes), new_codes)};
}

std::vector<size_t> Frame::TableRows() {
  Settle();
  return RowsWhere(dropped_.size(), [&](size_t row) { return !dropped_[row]; });
}

std::vector<size_t> Frame::InTable(std::vector<size_t> rows) {
  const std::vector<size_t> table_rows = TableRows();
  for (size_t& row : rows) row = table_rows[row];
  return rows;
}

std::string Frame::NameRows(std::vector<size_t> rows) {
  return table_.NameRows(InTable(std::move(rows)));
}

Vector Frame::FirstRowNumbers(std::vector<size_t> rows) {
  return table_.FirstRowNumbers(InTable(std::move(rows)));
}

void Frame::RejectRows(const std::vector<size_t>& rows, const std::string& name,
                       std::string_view problem, std::string_view remedy) {
  if (!rows.empty())
    Fail(kBadValue, Quote(name), " ", problem, " in ", NameRows(rows), ". ", remedy);
}

uint64_t Frame::DroppedChecksum() {
  uint64_t checksum = 0;
  if (rows() == table_.rows()) return checksum;
  for (size_t row = 0; row < dropped_.size(); ++row) {
    if (dropped_[row]) checksum += Scramble(row + 1);
  }
  return checksum;
}

}  // namespace ogive
