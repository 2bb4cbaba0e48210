// Optimise for balance.
#include "design/survey_design.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "numeric/buckets.h"

namespace ogive {
namespace {

// Without a column, one level.
Factor ReadIds(const std::optional<std::string>& name, std::string_view role, const Table& table) {
  if (!name) return {Levels(Strings{""}), Codes(table.rows())};
  Factor ids = ToExactFactor(table.Read(*name));
  const auto missing = RowsWhere(table.rows(), [&](size_t row) { return ids.codes[row] < 0; });
  if (missing.empty()) return ids;
  Fail(kBadValue, Quote(*name), " is missing in ", table.NameRows(missing),
       ". Every row of a survey needs its ", role,
       ", even one that the analysis leaves out. Remove rows that were never part of the sample.");
}

// The table's rows in order of stratum and then of cluster.
class SampleLayout {
 public:
  SampleLayout(const SurveySpec& spec, const Table& table)
      : spec_(spec), table_(table), strata_(ReadIds(spec.strata, "stratum", table)) {
    Codes order(table.rows());
    std::iota(order.begin(), order.end(), 0);
    if (spec.cluster) {
      Factor clusters = ReadIds(spec.cluster, "cluster", table);
      order = SortIntoBuckets(clusters.codes, clusters.levels.size()).items;
      clusters_ = std::move(clusters.codes);
    }
    by_stratum_ = SortIntoBuckets(Recode(order, strata_.codes), strata_.levels.size());
    by_stratum_.items = Recode(std::move(by_stratum_.items), order);
    if (spec.fpc)
      populations_ = ToNumbers(table.Read(*spec.fpc), table, "the size of a population");
  }

  size_t strata() const { return strata_.levels.size(); }
  std::span<const int32_t> Rows(size_t stratum) const {
    const int32_t* rows = by_stratum_.items.data();
    return {rows + by_stratum_.starts[stratum], rows + by_stratum_.starts[stratum + 1]};
  }
  bool OpensCluster(std::span<const int32_t> rows, size_t i) const {
    return i == 0 || clusters_.empty() || clusters_[rows[i]] != clusters_[rows[i - 1]];
  }

  double Inflation(size_t stratum, double drawn) const {
    const double unsampled = 1 - drawn / Population(stratum, drawn);
    if (unsampled == 0) return 0;
    if (drawn > 1) return drawn / (drawn - 1) * unsampled;
    Fail(kBadValue,
         spec_.strata ? Cat("Stratum ", Name(stratum), " (", First(stratum), ")") : "The sample",
         " has only one ", spec_.cluster ? Cat("cluster in ", Quote(*spec_.cluster)) : "row",
         ", so it shows no variation. Merge it with a similar stratum or, if it was sure to be "
         "drawn, give its population as 1 in \"fpc\". To study a part of a sample, keep all the "
         "rows "
         "and use \"subset\".");
  }

 private:
  std::string Name(size_t stratum) const {
    return Cat(spec_.strata.value_or(""), "=", strata_.levels.Label(stratum));
  }
  std::string First(size_t stratum) const {
    return table_.NameRows({static_cast<size_t>(Rows(stratum)[0])});
  }

  double Population(size_t stratum, double drawn) const {
    if (!spec_.fpc) return kInfinity;
    const std::string name = Quote(*spec_.fpc);
    const double size = populations_[Rows(stratum)[0]];
    for (const size_t row : Rows(stratum)) {
      if (std::isnan(populations_[row]))
        Fail(kBadValue, name, " is missing in ", table_.NameRows({row}), ".");
      if (populations_[row] == size) continue;
      Fail(kBadValue, name, " differs between ", First(stratum), " and ", table_.NameRows({row}),
           ", which are in one stratum. It must be the stratum's count of clusters in the "
           "population.");
    }
    if (size >= drawn) return size;
    Fail(kBadValue, name, " is ", size, " in ", First(stratum), ", but the sample has ", drawn,
         spec_.cluster ? " clusters" : " rows", spec_.strata ? Cat(" in ", Name(stratum)) : "",
         ". It must count them in the population, and not give the share that was drawn.");
  }

  const SurveySpec& spec_;
  const Table& table_;
  Factor strata_;
  // Empty if each row is a cluster.
  Codes clusters_;
  Buckets by_stratum_;
  Vector populations_;
};

}  // namespace

SurveyDesign SurveyDesign::Read(const SurveySpec& spec, Frame& frame) {
  const SampleLayout layout(spec, frame.table());
  Codes place(frame.table().rows(), -1);
  const std::vector<size_t> used = frame.TableRows();
  for (size_t i = 0; i < used.size(); ++i) place[used[i]] = static_cast<int32_t>(i);

  SurveyDesign design{Codes(used.size())};
  for (size_t stratum = 0; stratum < layout.strata(); ++stratum) {
    const std::span<const int32_t> rows = layout.Rows(stratum);
    const size_t before = design.clusters();
    double drawn = 0;
    bool is_counted = false;
    for (size_t i = 0; i < rows.size(); ++i) {
      if (layout.OpensCluster(rows, i)) {
        ++drawn;
        is_counted = false;
      }
      if (place[rows[i]] < 0) continue;
      if (!std::exchange(is_counted, true))
        design.stratum_of_cluster.push_back(static_cast<int32_t>(design.strata.size()));
      design.cluster_of_row[place[rows[i]]] = static_cast<int32_t>(design.clusters() - 1);
    }
    if (design.clusters() > before)
      design.strata.push_back({drawn, layout.Inflation(stratum, drawn)});
  }
  if (design.df() > 0) return design;
  Fail(kNoVariation,
       "The rows used lie in only one cluster of each stratum, which leaves no degrees of freedom "
       "for their errors. Widen \"subset\", or merge strata.");
}

double SurveyDesign::VarianceOfTotal(const Vector& by_cluster) const {
  Vector totals(strata.size());
  double variance = 0;
  for (size_t c = 0; c < by_cluster.size(); ++c) {
    totals[stratum_of_cluster[c]] += by_cluster[c];
    variance += strata[stratum_of_cluster[c]].inflation * by_cluster[c] * by_cluster[c];
  }
  for (size_t h = 0; h < strata.size(); ++h)
    variance -= strata[h].inflation * totals[h] * totals[h] / strata[h].clusters;
  return std::max(variance, 0.0);
}

}  // namespace ogive
