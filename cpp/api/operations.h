// The calls of the public interface. Each takes and gives `Value` trees, whose shapes are declared
// in bindings/types, and throws `Error`. They only convert: the statistics are in cpp/analysis.
#pragma once

#include <string_view>

#include "core/monitor.h"
#include "core/options.h"
#include "core/value.h"
#include "table/table.h"

namespace ogive {

// `request` has the call's arguments by name, such as "spec", "fit" and "options".
Value Run(std::string_view operation, const Value& request, const Table& table,
          const Monitor& monitor = {});

// Those that have files of their own.
Value Allowed(const Value& spec);
Value AssessJson(const Table& table, const Value& saved, const Value& given,
                 const Monitor& monitor);
// The covariance of some functions of a fit's parameters, from their gradients. NaN where a
// sandwich has not kept enough.
Value CovarianceOf(const Value& request);
Value DescribeJson(const Table& table, const Value& spec);
Value CumulativeIncidenceJson(const Table& table, const Value& spec);
Value KaplanMeierJson(const Table& table, const Value& spec);
Value ResidualsJson(const Table& table, const Value& given, const Value& options,
                    const Monitor& monitor);
Value PowerJson(const Table& table, const Value& spec, Options& options, const Monitor& monitor);
Value TrialPowerJson(const Value& given, Options& options, const Monitor& monitor);

}  // namespace ogive
