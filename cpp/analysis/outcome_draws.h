// Outcomes drawn from a fit for rows like its own, and censored as those were.
#pragma once

#include "analysis/bootstrap_censoring.h"
#include "analysis/drawn_response.h"
#include "analysis/replicates.h"
#include "model/law.h"

namespace ogive {

// How long rows are followed, where that is to differ from the data.
struct FollowUp {
  // Whoever is still followed is censored at this time.
  double end = kInfinity;
  // Whether nobody is censored sooner.
  bool is_complete = false;
};

class OutcomeDraws {
 public:
  // `truth` and the input's table must outlive this.
  OutcomeDraws(ModelInput& input, const Fit& truth, FollowUp follow_up = {});

  // The rows used, each as many times as its weight says.
  const EditedTable& rows() const { return rows_; }
  // Makes the spec read the drawn columns.
  void Redirect(Spec& spec) const;
  // For all of `rows()`.
  Resample Draw(Random& random) const;
  // For a table whose rows are those `origins` of `rows()`.
  Resample Draw(const EditedTable& table, const std::vector<size_t>& origins, Random& random) const;

 private:
  void ReadTimes(const Expression& response);
  Expression ColumnFor(const char* role) const;
  Resample DrawFrom(const Law& law, EditedTable table, const std::vector<size_t>& origins,
                    Random& random) const;
  std::vector<Vector> DrawOutcomes(const Law& law, const Table& table, const Vector& entry,
                                   Random& random) const;
  DrawnColumns AsColumns(const std::string& formula, std::vector<Vector> outcomes) const;
  void PutCensored(const Law& law, const Vector& outcomes, const std::vector<size_t>& origins,
                   Random& random, EditedTable& table) const;

  const Fit& truth_;
  FollowUp follow_up_;
  // The fit has given these already.
  Warnings ignored_;
  EditedTable rows_;
  LawPointer law_;
  FrameSpec order_;
  SurvivalResponse times_;
  std::optional<CensoringPattern> censoring_;
  double last_time_ = kInfinity;
};

}  // namespace ogive
