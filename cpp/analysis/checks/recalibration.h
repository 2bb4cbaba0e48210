// The fit's family, fitted to the rows that are assessed with its score as the only predictor. The
// baseline or the thresholds are estimated afresh, and the slope is the calibration slope.
#pragma once

#include "analysis/checks/assess.h"
#include "analysis/fitting.h"
#include "table/edited_table.h"

namespace ogive {

class Recalibration {
 public:
  // `survey` is the design that `seen` was read with. The table must outlive this.
  Recalibration(const Fit& fit, const Table& table, const Observed& seen, const Vector& scores,
                const std::optional<SurveySpec>& survey);

  // NaN if it has no finite estimate.
  void AddSlope(double level, bool with_error, Measure& slope);
  Fit Run() { return fitting_->Run(); }
  // The given one, with the columns that the refit reads.
  const Table& table() const { return table_; }

 private:
  // Gives the column's name.
  std::string Put(const std::string& name, const Observed& seen, const Vector& values,
                  double elsewhere);

  EditedTable table_;
  std::optional<Fitting> fitting_;
};

}  // namespace ogive
