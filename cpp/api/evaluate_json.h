#pragma once

#include "core/value.h"
#include "table/table.h"

namespace ogive {

// The value in every row of `request`'s "expression", for the steps that prepare data. "dates"
// names the columns that hold dates. With "isTest", the value must be true or false.
Value EvaluateJson(const Table& table, const Value& request);

}  // namespace ogive
