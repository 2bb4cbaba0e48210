// The events whose predicted chances `assess` judges: one for each time, cut or category.
#pragma once

#include "analysis/checks/assess.h"
#include "analysis/checks/fitted_rows.h"

namespace ogive {

struct Targets {
  // Writes its choice into `spec`.
  Targets(const Fit& fit, const Observed& seen, AssessSpec& spec);

  // For each target, the prediction in each row.
  std::vector<Vector> Predict(const FittedRows& fitted, const Observed& seen) const;
  // Whether the row had it, or NaN if its interval leaves that open. For a mean, its outcome.
  double State(size_t target, const Observed& seen, size_t row) const;
  // For such a row, the chance under a law that it did.
  double Chance(size_t target, const FittedRows& fitted, const Observed& seen, size_t row) const;

  // As `Assessment::event`.
  std::string event;
  Quantity quantity = Quantity::kDistribution;
  Headings columns;
  // Times, or places among the categories.
  Vector points;

 private:
  void ChooseKeptValues(const Vector& kept, const ResponseSummary& response,
                        const std::optional<Strings>& wanted);
  void ChooseCategories(const ResponseSummary& response, std::optional<Strings>& wanted);

  double categories_ = 0;
};

}  // namespace ogive
