#pragma once

#include <string>
#include <vector>

#include "core/error.h"
#include "table/table.h"

namespace ogive {

// The rows for which the option `subset` is true. Warns of those where it is neither true nor
// false, and fails if none is left.
std::vector<size_t> ReadSubset(const std::string& test, const Table& table, Warnings& warnings);

}  // namespace ogive
