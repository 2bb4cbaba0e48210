// The answer to a question for one fit, before it has intervals.
#pragma once

#include "analysis/averages/question.h"
#include "analysis/figure.h"

namespace ogive {

// A number with its gradient, and what an interval and a test need to know of it.
struct Estimand {
  // On a scale without limits, and the way back.
  Dual Working() const;
  Taylor Back(double working) const;
  // From an estimate and its error on that scale.
  Figure Around(double working, double std_error, double df, double level) const;

  Dual quantity;
  double least = -kInfinity;
  double most = kInfinity;
  // What it would be with no effect.
  double null = kNaN;
};

struct Standardised {
  // `weights` has one for each row of the table, and replaces the fit's.
  Standardised(const Question& question, const Fit& fit, const Table& table,
               const std::optional<Weights>& weights, const Monitor& monitor);

  // Whether the other's estimands mean the same as these.
  bool Matches(const Standardised& other) const;
  // For one column, how far each later group's contrasts are from the first's.
  std::vector<Dual> Heterogeneity(size_t column) const;
  // The result, given a figure for each estimand.
  Averages Filled(const std::vector<Figure>& figures) const;

  // It lists the averages and contrasts, without their numbers.
  Averages outline;
  // Each column of each average. Then each column of each contrast, and its superiority.
  std::vector<Estimand> estimands;
};

}  // namespace ogive
