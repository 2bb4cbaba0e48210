// Draws the gaps in the covariates compatibly with the model of the outcome, by chained equations.
// A cycle fits that model and draws its parameters. Then, column by column, it draws each gap from
// the column's regression on the others times the likelihood of the row's outcome.
#pragma once

#include "analysis/imputation/covariate_draw.h"
#include "analysis/imputation/gaps.h"
#include "analysis/imputation/outcome_draw.h"

namespace ogive {

class Imputer {
 public:
  // The spec must ask for imputation. The table must outlive this.
  Imputer(const Table& table, const Spec& spec, const Monitor& monitor);

  // The same model, for complete data.
  const Spec& plain() const { return plain_; }
  // Nothing below applies without them.
  bool has_gaps() const { return pilot_.has_value(); }
  const Gaps& gaps() const { return gaps_; }
  size_t copies() const { return copies_; }
  size_t cycles() const { return cycles_; }

  // One more copy, from which all the others start. It sets their knots, levels and scaling.
  const Table& pilot_table() const { return *pilot_table_; }
  Fitting& pilot() { return *pilot_; }
  const Frozen& frozen() const { return frozen_; }

  // What `study` finds in each copy. Other workers may make some.
  std::vector<Vector> StudyCopies(const std::function<Vector(const Table& copy)>& study) const;

 private:
  // What passes from one cycle to the next.
  struct Chain {
    std::vector<SourceColumn> columns;
    std::optional<TiedOutcomes> ties;
  };

  void Cycle(Chain& chain, Random& random) const;
  // Draws these gaps of one column, and returns how many took a new value.
  size_t Redraw(Chain& chain, size_t target, const std::vector<std::vector<size_t>>& gaps,
                const OutcomeDraw& outcome, const CovariateDraw& covariate, Random& random) const;

  Monitor monitor_;
  Spec plain_;
  Gaps gaps_;
  size_t copies_ = 0;
  size_t cycles_ = 0;
  SeenOutcomes seen_;
  Chain start_;
  Frozen frozen_;
  std::optional<EditedTable> pilot_table_;
  std::optional<Fitting> pilot_;
};

// One number of every copy.
Vector Across(const std::vector<Vector>& copies, size_t index);
// What a fit's intervals would have without gaps.
double CompleteDf(const Fit& fit);

}  // namespace ogive
