// Imputation fills in columns of the table, and not terms, so that every term follows its source.
#pragma once

#include <vector>

#include "model/model.h"

namespace ogive {

// The columns that a model's covariates are made from.
struct SourceNames {
  static SourceNames Find(const Formula& formula, const Spec& spec);

  // Those that may be filled in.
  Strings open;
  // Those that a row must have to be used, but which help to predict the others.
  Strings required;
  // Those that some term takes the log of.
  Strings logged;
  // Those in a call that may fail on a new value, or tell it from its neighbours: sqrt(), x == 3.
  Strings confined;
};

// One of them in the rows used, as numbers to regress.
struct SourceColumn {
  // `is_factor` says that the model takes it as categories.
  static SourceColumn Read(Column given, bool is_factor, const SourceNames& names);

  bool has_levels() const { return !examples.empty(); }
  bool has_gaps() const { return !gaps.empty(); }
  // "normal", "log-normal", "logistic" or "multinomial".
  std::string ModelName() const;
  // The value to use for a draw from its regression.
  double Admit(double value) const;
  // A column of the given kind that holds these values.
  Column Write(const Vector& chosen) const;

  Column given;
  // A level's place, or else the number, or its log. Until they are filled in, gaps are NaN.
  Vector values;
  bool is_logged = false;
  // For each level, a row that has it.
  std::vector<size_t> examples;
  // In increasing order, the only numbers that it may be given. Empty if there is no such limit.
  Vector admitted;
  // The rows to fill in, in sets that take one value.
  std::vector<std::vector<size_t>> gaps;
  // If it has one value for each subject: 1 in a subject's first row, and 0 in the others.
  Vector counted;
};

}  // namespace ogive
