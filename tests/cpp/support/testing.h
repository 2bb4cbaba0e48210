// What every test file includes.
#pragma once

#include <catch2/catch.hpp>
#include <functional>
#include <string>
#include <vector>

#include "core/value.h"
#include "likelihood/row_likelihood.h"
#include "numeric/random.h"
#include "table/table.h"

namespace ogive {

class MemoryTable final : public Table {
 public:
  MemoryTable& Add(const std::string& name, Vector numbers);
  // An empty label is missing.
  MemoryTable& AddText(const std::string& name, const Strings& cells);

  size_t rows() const override { return columns_.empty() ? 0 : columns_.front().size(); }
  const Strings& names() const override { return names_; }

 private:
  Column Load(const std::string& name) const override;

  Strings names_;
  std::vector<Column> columns_;
};

// `size` values of `draw(row)`.
Vector Generate(size_t size, const std::function<double(size_t)>& draw);

// "code: message" of the `Error` that the action throws, or "no error".
std::string ErrorOf(const std::function<void()>& action);

// Every entry, with zeros outside the envelope.
Matrix ToDense(const BorderedMatrix& matrix);

// The largest of |a - b| / (1 + |b|); infinite if the sizes differ, and NaN if any value is.
double Discrepancy(const Vector& a, const Vector& b);

// Checks the gradient against central differences of the value, and the whole information matrix,
// structural zeros too, against central differences of the gradient.
void CheckDerivatives(const Likelihood& likelihood, const Vector& parameters,
                      double tolerance = 1e-6);
// Checks a tuned `Evaluate` against the row-by-row one.
void CheckAgainstRows(const RowLikelihood& likelihood, const Vector& parameters,
                      double tolerance = 1e-10);

}  // namespace ogive
