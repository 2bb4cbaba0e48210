// Sizes past which a request is refused as `too-large`. docs/limits.md lists them for users.
#pragma once

#include <cstddef>

namespace ogive::limits {

inline constexpr size_t kFormulaTokens = 10000;
inline constexpr size_t kFormulaNesting = 100;
inline constexpr size_t kFormulaTerms = 2000;
inline constexpr size_t kFactorLevels = 1000;
inline constexpr size_t kDesignColumns = 2000;
// Rows times columns: 2.8 GB of the 4 GB that WebAssembly can address.
inline constexpr double kDesignCells = 3.5e8;
// For one row, over all its grouping factors and linear predictors.
inline constexpr size_t kRandomEffects = 30;
inline constexpr double kQuadratureGrid = 1e5;
inline constexpr double kPredictionCells = 5e7;
inline constexpr double kSimulatedRows = 1e7;

}  // namespace ogive::limits
