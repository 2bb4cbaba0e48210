#pragma once

#include "design/encoding.h"
#include "inference/estimates.h"
#include "inference/nesting.h"
#include "model/fit_parts.h"
#include "response/timeline.h"

namespace ogive {

// The slopes that `nonParallel` gives a Cox model in each period, as a saved fit knows them. The
// steps of the baseline then hold log H since the start of their period.
struct PeriodSlopes {
  // From and to the `state` of a fit. `columns` is the encoding that was saved as "nonParallel".
  static PeriodSlopes Load(const Value& state, Encoding columns);
  void Save(Value& state) const;

  // `parameters` has no steps, and starts with `common` other slopes.
  void AppendCoefficients(const Vector& parameters, size_t common,
                          std::vector<Coefficient>& out) const;
  void AddTo(Nesting& nesting) const;

  size_t PeriodOf(double event_time) const;
  // What the period's slopes add to the linear predictor of a row of `matrix`.
  Dual At(size_t period, const DesignMatrix& matrix, size_t row, const Vector& parameters) const;
  // The same where every column is zero in the user's units.
  Dual AtOrigin(size_t period, const Vector& parameters) const;
  // log H since time 0, there. `shift` is what centring took out of the common slopes.
  Baseline ReportBaseline(const Timeline& timeline, const Dual& shift,
                          const Estimates& estimates) const;

  Encoding encoding;
  // For each period that has events, its name and the last of their times.
  Strings labels;
  Vector last_times;
  // For each slope, its period times the number of columns, plus its column. Increasing.
  Codes owners;
  // Where they start among the parameters that predictions use, which begin with the steps.
  size_t first = 0;
};

}  // namespace ogive
