#include "analysis/power/study_units.h"

#include <algorithm>
#include <numeric>

#include "design/cluster_level.h"

namespace ogive {

StudyUnits::StudyUnits(const Table& table, const Spec& spec,
                       const std::vector<PredictorSummary>& predictors, Warnings& warnings)
    : table_(table) {
  Warnings ignored;
  Frame frame(table, {}, ignored);
  const Terms right = ParseFormula(spec.formula, {}).right;
  std::vector<Groups> groupings = ReadRandomGroups(right, frame);
  if (spec.cluster)
    groupings.insert(groupings.begin(),
                     ReadGroups({Expression::ColumnNamed(*spec.cluster)}, frame));
  if (groupings.empty()) {
    if (spec.serial) {
      Fail(kBadOption, "The rows are one series, so there are no units to take more of. Name the ",
           "column of series in \"cluster\".");
    }
    Codes rows(table.rows());
    std::iota(rows.begin(), rows.end(), 0);
    members_ = SortIntoBuckets(rows, rows.size());
    if (!right.strata.empty() && 10 * ReadGroups(right.strata, frame).size() > rows.size()) {
      warnings.Add("assumed",
                   "A simulated study has the same strata as the data, with more or fewer rows in "
                   "each. If they are matched sets, it is not a matched study.");
    }
    return;
  }
  const Groups* unit = groupings.data();
  for (const Groups& groups : groupings) {
    if (IsNested(*unit, groups) && groups.size() < unit->size()) unit = &groups;
  }
  name_ = Join(unit->names, ":");
  members_ = SortIntoBuckets(unit->codes, unit->size());
  for (const Groups& groups : groupings) {
    if (!IsNested(groups, *unit)) continue;
    bool is_new = false;
    for (const std::string& name : groups.names) {
      if (!Contains(table.names(), name) || FindSummary(predictors, name) != nullptr ||
          name == spec.time)
        continue;
      labels_.push_back({name, ToExactFactor(table.Read(name))});
      is_new = true;
    }
    if (is_new) continue;
    Fail(kBadFormula, "A larger study has new levels of ", Quote(Join(groups.names, ":")),
         ", so it must be a plain column that only names clusters, and not a predictor or a "
         "stratum.");
  }
}

EditedTable StudyUnits::Draw(size_t size, Random& random, std::vector<size_t>& origins) const {
  Codes order(count());
  std::iota(order.begin(), order.end(), 0);
  const size_t whole = size - size % count();
  Vector copies;
  for (size_t k = 0; k < size; ++k) {
    const size_t place = k % count();
    if (k >= whole)
      std::swap(order[place], order[place + random.Below(static_cast<int>(count() - place))]);
    const int32_t* rows = members_.items.data();
    origins.insert(origins.end(), rows + members_.starts[order[place]],
                   rows + members_.starts[order[place] + 1]);
    const size_t copy = k / count();
    copies.resize(origins.size(), static_cast<double>(copy));
  }
  EditedTable study(table_, origins);
  for (const auto& [name, factor] : labels_) {
    Vector labels;
    for (size_t row = 0; row < origins.size(); ++row)
      labels.push_back(copies[row] * static_cast<double>(factor.levels.size()) +
                       factor.codes[origins[row]]);
    study.Put(Column::OfNumbers(name, std::move(labels)));
  }
  return study;
}

}  // namespace ogive
