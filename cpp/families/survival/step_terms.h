#pragma once

#include <functional>
#include <vector>

#include "design/column_values.h"
#include "numeric/envelope_matrix.h"

namespace ogive {

// The parameters of the band, step by step: each step has an intercept and then a slope of its own
// for some of `columns`. Infinite steps have no parameters and are not counted here.
struct StepTerms {
  // Calls its argument with each row and each range of steps whose terms the row depends on.
  using Spans = std::function<void(const std::function<void(size_t, size_t, size_t)>&)>;
  static constexpr int32_t kIntercept = -1;

  // Intercepts alone.
  explicit StepTerms(size_t steps = 0);
  // From `owner`. The columns must outlive this.
  StepTerms(Codes owners, std::vector<const ColumnValues*> varying);
  // With each slope that the rows at its step determine.
  static StepTerms Determined(size_t steps, std::vector<const ColumnValues*> varying,
                              const Spans& spans);

  size_t steps() const { return begin.size() - 1; }
  size_t parameters() const { return owner.size(); }

  // The step's intercept plus its slopes times the row's values, as weights on the parameters.
  void Append(size_t step, size_t row, SparseVector& out) const;
  double At(size_t step, size_t row, const Vector& parameters) const;
  // Parameters with these intercepts and no slopes, followed by `dense` zeros.
  Vector WithIntercepts(const double* intercepts, size_t dense) const;
  // The band's shape, given for each step the lowest that shares a row with it.
  EnvelopeMatrix Envelope(const std::vector<size_t>& lowest) const;

  std::vector<const ColumnValues*> columns;
  // For each parameter, its column or kIntercept.
  Codes owner;
  // The first parameter of each step, and the end of the last.
  std::vector<size_t> begin;
};

}  // namespace ogive
