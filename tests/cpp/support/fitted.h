#pragma once

#include "analysis/fitting.h"
#include "api/read_spec.h"

namespace ogive {

// The model of a spec that is written as a user would.
inline Fitting Prepare(const Table& table, const Value& spec) {
  return {table, ReadSpec(spec), {}};
}

}  // namespace ogive
