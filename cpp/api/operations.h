// The calls of the public interface. Each takes and gives `Value` trees, whose shapes are declared
// in bindings/types, and throws `Error`.
#pragma once

#include <string_view>

#include "core/monitor.h"
#include "core/value.h"
#include "table/table.h"

namespace ogive {

struct Estimates;

// The version of the fits that this build writes. It reads this one and all before it.
inline constexpr int kFormatVersion = 1;

Value Allowed(const Value& spec);
Value Fit(const Table& table, const Value& spec, const Monitor& monitor = {});
Value Predict(const Value& fit, const Table& table, const Value& options);
Value Simulate(const Value& fit, const Table& table, const Value& options);
Value Compare(const Value& fits, const Value& options);
Value TestParallel(const Table& table, const Value& spec, const Monitor& monitor = {});
Value ProfileIntervals(const Table& table, const Value& spec, const Value& options,
                       const Monitor& monitor);
Value TestTerms(const Table& table, const Value& spec, const Monitor& monitor);
Value TestAddedTerms(const Table& table, const Value& spec, const Value& terms,
                     const Monitor& monitor);
Value MarginalEffects(const Table& table, const Value& spec, const Value& options,
                      const Monitor& monitor);
Value FittedCounts(const Table& table, const Value& spec, const Value& options,
                   const Monitor& monitor);
Value EmpiricalLogits(const Table& table, const Value& spec);
Value KaplanMeier(const Table& table, const Value& spec);

// Any of the above by name, with its arguments as members of `request`.
Value Run(std::string_view operation, const Value& request, const Table& table,
          const Monitor& monitor);

// Fails unless this build can read the fit.
void CheckFormat(const Value& fit);
// Predictions may rest on more than the likelihood's parameters, as on a Cox model's baseline.
Estimates PredictionEstimates(const Value& fit);

}  // namespace ogive
