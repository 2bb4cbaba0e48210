#pragma once

#include <memory>

#include "analysis/imputation/source_columns.h"
#include "design/groups.h"
#include "numeric/random.h"
#include "table/edited_table.h"

namespace ogive {

// The rows that an imputed fit uses, and what they lack.
class Gaps {
 public:
  // The spec must not ask for imputation itself. The table must outlive this.
  Gaps(const Table& table, const Spec& spec);

  // The columns of the rows used, with a value drawn from those seen put in each gap. Empty if
  // there is nothing to impute.
  const std::vector<SourceColumn>& columns() const { return columns_; }
  // The whole table with these in their place. It must not outlive this.
  EditedTable Complete(const std::vector<SourceColumn>& columns) const;

  // For each row used, its place in such a table, and its weight.
  const std::vector<size_t>& rows() const { return rows_; }
  const Vector& weights() const { return weights_; }
  // The groupings within which the model takes outcomes to be alike.
  const std::vector<Groups>& clusters() const { return clusters_; }
  double incomplete_share() const { return incomplete_share_; }

  // Says what was imputed, and counts rows as the user's table does.
  void Report(Fit& fit) const;

 private:
  void SplitFrequencies(const Table& table, const std::string& name, const Strings& incomplete);
  void ReadColumns(const Table& table, const SourceNames& names, ModelInput& input);
  void ShareWithinClusters(SourceColumn& column, const Groups& groups, bool is_subject) const;

  // The user's rows, and then a further one for each observation of an incomplete weighted row. A
  // row that is not used has its gaps filled in too, so that it is left out for its own reason.
  std::unique_ptr<EditedTable> table_;
  // For each of those rows, the user's.
  std::vector<size_t> origins_;
  std::vector<size_t> rows_;
  Vector weights_;
  std::vector<SourceColumn> columns_;
  std::vector<Groups> clusters_;
  double incomplete_share_ = 0;
  // The counts and warnings that `Report` passes on.
  Fit counts_;
};

}  // namespace ogive
