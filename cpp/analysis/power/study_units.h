// The rows of a study of any size, made from those of a study that has been done.
#pragma once

#include "design/groups.h"
#include "model/spec.h"
#include "numeric/buckets.h"
#include "numeric/random.h"
#include "table/edited_table.h"

namespace ogive {

class StudyUnits {
 public:
  // A unit is a row, or else a cluster of the model's outermost grouping. Where groupings are
  // crossed it is one of the first, and the others keep their levels. The table must outlive this.
  StudyUnits(const Table& table, const Spec& spec, const std::vector<PredictorSummary>& predictors,
             Warnings& warnings);

  bool are_clusters() const { return !labels_.empty(); }
  const std::string& name() const { return name_; }
  size_t count() const { return members_.starts.size() - 1; }

  // Every unit as often as it fits in `size`, and the rest at random, so that the study keeps its
  // balance. `origins` gets each new row's row in the table.
  EditedTable Draw(size_t size, Random& random, std::vector<size_t>& origins) const;

 private:
  // A column that names clusters, which are new ones in each copy of a unit.
  struct Labels {
    std::string name;
    Factor factor;
  };

  const Table& table_;
  std::string name_ = "rows";
  Buckets members_;
  std::vector<Labels> labels_;
};

}  // namespace ogive
