#include "analysis/imputation/gaps.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "analysis/fitting.h"
#include "analysis/imputation/derived_columns.h"
#include "analysis/imputation/tied_outcomes.h"
#include "design/cluster_level.h"

namespace ogive {
namespace {

constexpr double kMostSplitRows = 1e6;
constexpr size_t kMostImputedLevels = 50;

std::vector<size_t> AllRows(size_t count) {
  std::vector<size_t> rows(count);
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

// Each gap takes the value of one of the `donors` that has one.
EditedTable FillFrom(const Table& table, const Strings& names, const std::vector<size_t>& donors,
                     Random& random) {
  EditedTable filled(table, AllRows(table.rows()));
  for (const std::string& name : names) {
    Column column = table.Read(name);
    std::vector<size_t> seen = donors;
    std::erase_if(seen, [&](size_t row) { return column.is_missing(row); });
    if (seen.empty())
      Fail(kNoVariation, Quote(name), " is missing in every row used. Leave it out.");
    for (size_t row = 0; row < column.size(); ++row) {
      if (!column.is_missing(row)) continue;
      const size_t donor = seen[random.Below(static_cast<int>(seen.size()))];
      if (column.is_text) {
        column.codes[row] = column.codes[donor];
      } else {
        column.numbers[row] = column.numbers[donor];
      }
    }
    filled.Put(std::move(column));
  }
  return filled;
}

std::vector<size_t> RowsLacking(const Table& table, const Strings& names) {
  std::vector<bool> lacks(table.rows());
  for (const std::string& name : names) {
    const Column column = table.Read(name);
    for (size_t row = 0; row < lacks.size(); ++row)
      lacks[row] = lacks[row] || column.is_missing(row);
  }
  return RowsWhere(lacks.size(), [&](size_t row) { return lacks[row]; });
}

Groups InRows(Groups groups, const std::vector<size_t>& places) {
  const Codes codes = std::exchange(groups.codes, {});
  for (const size_t place : places) groups.codes.push_back(codes[place]);
  return groups;
}

}  // namespace

Gaps::Gaps(const Table& table, const Spec& spec) : origins_(AllRows(table.rows())) {
  const SourceNames names =
      SourceNames::Find(ModelInput(table, DescribeHopefully(spec), {}).formula, spec);
  Strings incomplete = names.open;
  std::erase_if(incomplete, [&](const auto& name) { return RowsLacking(table, {name}).empty(); });
  if (incomplete.empty()) return;

  // The model says which rows it would use if they were complete. Only those give their values.
  Random random(spec.seed);
  EditedTable filled = FillFrom(table, incomplete, origins_, random);
  std::optional<Fitting> probe(std::in_place, filled, spec, Monitor());
  rows_ = probe->input().frame.TableRows();
  std::optional<EditedTable> refilled;
  if (rows_.size() < table.rows()) {
    refilled.emplace(FillFrom(table, incomplete, rows_, random));
    probe.emplace(*refilled, spec, Monitor());
  }
  ModelInput& input = probe->input();
  rows_ = input.frame.TableRows();
  weights_ = input.frame.weights();
  if (RowsLacking(EditedTable(table, rows_), incomplete).empty()) return;
  counts_ = {.rows_given = table.rows(),
             .rows_used = rows_.size(),
             .dropped_rows = std::to_string(input.frame.DroppedChecksum())};
  counts_.rows_in_subset = input.frame.rows_in_subset();
  for (const auto& [code, message, listed] : input.warnings.list()) {
    if (code == "rows-dropped") counts_.warnings.Add(code, message, listed);
  }

  if (spec.frame.weights) SplitFrequencies(table, *spec.frame.weights, incomplete);
  table_ = std::make_unique<EditedTable>(table, origins_);
  const EditedTable stand_ins(input.frame.table(), origins_);
  for (const std::string& name : incomplete) table_->Put(stand_ins.Read(name));
  if (spec.frame.weights) {
    Vector counts = ToNumbers(table_->Read(*spec.frame.weights), *table_, "weights");
    for (size_t i = 0; i < rows_.size(); ++i) counts[rows_[i]] = weights_[i];
    table_->Put(Column::OfNumbers(*spec.frame.weights, std::move(counts)));
  }
  ReadColumns(table, names, input);
  for (SourceColumn& column : columns_) {
    Vector seen = column.values;
    std::erase_if(seen, [](double value) { return std::isnan(value); });
    for (const std::vector<size_t>& gap : column.gaps) {
      const double value = seen[random.Below(static_cast<int>(seen.size()))];
      for (const size_t row : gap) column.values[row] = value;
    }
  }
}

// A row of weight w is w observations, each of which lacks a value of its own.
void Gaps::SplitFrequencies(const Table& table, const std::string& name,
                            const Strings& incomplete) {
  double added = 0;
  for (const size_t i : RowsLacking(EditedTable(table, rows_), incomplete)) {
    const double count = std::nearbyint(weights_[i]);
    if (std::abs(weights_[i] - count) > 1e-9 * count) {
      Fail(kBadValue, "The weight in ", Quote(name), " is not a whole number in ",
           table.NameRows({rows_[i]}), ", so its observations cannot be imputed one by one. Give ",
           "sampling weights as \"survey.weights\".");
    }
    if ((added += count - 1) > kMostSplitRows) {
      Fail(kTooLarge, "The incomplete rows stand for more than ", kMostSplitRows,
           " observations, which is too many to impute one by one. Set \"missing\" to \"model\".");
    }
    weights_[i] = 1;
    for (auto copy = static_cast<size_t>(count); copy > 1; --copy) {
      rows_.push_back(origins_.size());
      origins_.push_back(rows_[i]);
      weights_.push_back(1);
    }
  }
}

void Gaps::ReadColumns(const Table& table, const SourceNames& names, ModelInput& input) {
  std::vector<size_t> origins;
  // Each row's place in the frame, which knows only the user's rows.
  std::vector<size_t> places;
  for (const size_t row : rows_) {
    origins.push_back(origins_[row]);
    places.push_back(std::lower_bound(rows_.begin(), rows_.end(), origins_[row]) - rows_.begin());
  }
  const EditedTable used(table, origins);
  incomplete_share_ = static_cast<double>(RowsLacking(used, names.open).size()) / Sum(weights_);
  const Spec& spec = input.spec;
  for (Groups& groups :
       ReadRandomGroups(ParseFormula(spec.formula, table.names()).right, input.frame))
    clusters_.push_back(InRows(std::move(groups), places));

  Strings all = names.open;
  all.insert(all.end(), names.required.begin(), names.required.end());
  for (const std::string& name : all) {
    const PredictorSummary* summary = FindSummary(input.frame.predictor_summaries(), name);
    SourceColumn& column = columns_.emplace_back(
        SourceColumn::Read(used.Read(name), summary != nullptr && summary->is_factor, names));
    for (size_t row = 0; row < used.rows() && Contains(names.open, name); ++row) {
      if (std::isnan(column.values[row])) column.gaps.push_back({row});
    }
    if (!column.has_gaps()) continue;
    if (column.examples.size() > kMostImputedLevels) {
      Fail(kTooLarge, Quote(name), " has ", column.examples.size(), " levels, and at most ",
           kMostImputedLevels, " can be imputed. Group them, or set \"missing\" to \"drop\".");
    }
    if (!counts_.imputation) counts_.imputation.emplace();
    counts_.imputation->columns.push_back(
        {name, static_cast<double>(column.gaps.size()), column.ModelName()});
  }
  WarnOfDerivedColumns(columns_, counts_.warnings);

  std::vector<Groups> groupings = clusters_;
  if (spec.cluster) {
    groupings.push_back(
        InRows(ReadGroups({Expression::ColumnNamed(*spec.cluster)}, input.frame), places));
    if (clusters_.empty() && TiedOutcomes::AppliesTo(spec)) clusters_ = groupings;
  }
  // Start-stop rows are one subject's, whose likelihood is their product.
  const bool has_subjects = clusters_.empty() && Outline::Of(spec).facts.late_entry;
  for (SourceColumn& column : columns_) {
    for (const Groups& groups : groupings) {
      if (column.has_gaps() && IsClusterLevel(column.values, groups))
        ShareWithinClusters(column, groups, has_subjects);
    }
  }
}

void Gaps::ShareWithinClusters(SourceColumn& column, const Groups& groups, bool is_subject) const {
  std::vector<std::vector<size_t>> members(groups.size());
  Vector known(groups.size(), kNaN);
  for (size_t row = 0; row < column.values.size(); ++row) {
    members[groups.codes[row]].push_back(row);
    if (!std::isnan(column.values[row])) known[groups.codes[row]] = column.values[row];
  }
  column.gaps.clear();
  column.counted.assign(column.values.size(), 0);
  for (size_t group = 0; group < groups.size(); ++group) {
    for (const size_t row : members[group]) column.values[row] = known[group];
    column.counted[members[group].front()] = 1;
    if (std::isnan(known[group])) column.gaps.push_back(members[group]);
  }
  if (is_subject || !column.has_gaps()) return;
  std::vector<size_t> lacking;
  for (const size_t row : column.gaps.front()) lacking.push_back(rows_[row]);
  Fail(kBadValue, Quote(column.given.name), " has one value for each ",
       Quote(Join(groups.names, ":")), ", and some have it in no row, such as the one in ",
       table_->NameRows(lacking), ". A whole cluster's covariate cannot be imputed. Leave out ",
       "those clusters with \"subset\", or set \"missing\" to \"drop\".");
}

EditedTable Gaps::Complete(const std::vector<SourceColumn>& columns) const {
  EditedTable completed(*table_, AllRows(table_->rows()));
  for (const SourceColumn& column : columns) {
    // A cluster may have filled in all its own gaps.
    if (!column.has_gaps() && column.counted.empty()) continue;
    Column whole = table_->Read(column.given.name);
    const Column drawn = column.Write(column.values);
    for (size_t i = 0; i < rows_.size(); ++i) {
      if (!column.given.is_missing(i)) continue;
      if (whole.is_text) {
        whole.codes[rows_[i]] = drawn.codes[i];
      } else {
        whole.numbers[rows_[i]] = drawn.numbers[i];
      }
    }
    completed.Put(std::move(whole));
  }
  return completed;
}

void Gaps::Report(Fit& fit) const {
  fit.rows_given = counts_.rows_given;
  fit.rows_used = counts_.rows_used;
  fit.rows_in_subset = counts_.rows_in_subset;
  fit.dropped_rows = counts_.dropped_rows;
  fit.imputation = counts_.imputation;
  Warnings warnings = counts_.warnings;
  for (const auto& [code, message, listed] : fit.warnings.list()) {
    if (code != "rows-dropped") warnings.Add(code, message, listed);
  }
  fit.warnings = std::move(warnings);
}

}  // namespace ogive
