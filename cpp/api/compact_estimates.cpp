#include "api/compact_estimates.h"

#include <algorithm>
#include <cmath>

#include "api/packed_numbers.h"
#include "inference/band_knots.h"

namespace ogive {
namespace {

// Rounding in a factor adds up along the band, and in a sandwich's entries it meets cancellation.
constexpr int kFactorBits = 28;
constexpr int kSpreadBits = 40;
constexpr int kRegressionBits = 24;

Vector RowsBetweenKnots(const Vector& knots, const Vector& values, size_t rows) {
  RequireIntact(!knots.empty() && knots[0] == 0 && values.size() % knots.size() == 0);
  const size_t width = values.size() / knots.size();
  RequireIntact(static_cast<double>(rows) * static_cast<double>(width) < INT32_MAX);
  Matrix all(rows, width);
  std::copy_n(values.data(), width, all.row(0));
  size_t from = 0;
  for (size_t next = 1; next < knots.size(); ++next) {
    const size_t to = Value(knots[next]).AsIndex(rows);
    RequireIntact(to > from);
    for (size_t k = from + 1; k <= to; ++k) {
      const double share = static_cast<double>(k - from) / static_cast<double>(to - from);
      AddScaled(1 - share, values.data() + (next - 1) * width, all.row(k), width);
      AddScaled(share, values.data() + next * width, all.row(k), width);
    }
    from = to;
  }
  RequireIntact(from + 1 == rows);
  return std::move(all.values());
}

}  // namespace

bool SuitsCompactForm(const Estimates& estimates) {
  return estimates.covariance && estimates.covariance->regression().rows() >= kLongBand;
}

Value SaveCompactly(const Estimates& estimates) {
  const Covariance& covariance = *estimates.covariance;
  const Matrix& regression = covariance.regression();
  const size_t stride = std::max<size_t>(regression.columns(), 1);
  const Covariance band = covariance.Part(0, regression.rows(), 0, 0);
  const bool is_sandwich = covariance.precision().size() == 0;
  const Value plain = (is_sandwich ? covariance : band).Save();

  Value compact;
  compact.Set("bandWidths", PackNumbers(plain["bandWidths"].flat_numbers(), 24));
  if (is_sandwich) {
    compact.Set("bandSpread", PackNumbers(plain["bandSpread"].flat_numbers(), kSpreadBits));
    compact.Set("bandCross",
                PackNumbers(plain["bandCross"].flat_numbers(), kRegressionBits, stride));
  } else {
    compact.Set("bandFactor", PackNumbers(plain["bandFactor"].flat_numbers(), kFactorBits, 2));
  }
  const Codes knots = ChooseKnots(regression, band.BandVariances({}), covariance.dense());
  Vector kept;
  for (const int32_t k : knots) kept.insert(kept.end(), regression.row(k), regression.row(k + 1));
  compact.Set("bandKnots", Vector(knots.begin(), knots.end()));
  compact.Set("bandOnDense", PackNumbers(kept, kRegressionBits, stride));
  compact.Set("dense", covariance.dense().values());

  Value saved;
  saved.Set("parameters", PackNumbers(estimates.parameters)).Set("covariance", std::move(compact));
  if (std::isfinite(estimates.error_df)) saved.Set("errorDf", estimates.error_df);
  return saved;
}

Estimates LoadEitherForm(const Value& saved) {
  const Value& compact = saved["covariance"];
  if (saved["parameters"].is_array() && compact["bandKnots"].is_null())
    return Estimates::Load(saved);
  Value plain = saved;
  plain.Set("parameters", UnpackNumbers(saved["parameters"]));
  // A call that needs no errors leaves the covariance behind.
  if (compact.is_null()) return Estimates::Load(plain);
  Value& covariance = plain.At("covariance");
  for (const char* key : {"bandWidths", "bandFactor", "bandSpread", "bandCross"}) {
    if (!compact[key].is_null()) covariance.Set(key, UnpackNumbers(compact[key]));
  }
  const size_t rows = covariance["bandWidths"].flat_numbers().size();
  RequireIntact(rows > 0);
  covariance.Set("bandOnDense", RowsBetweenKnots(compact["bandKnots"].AsNumbers(),
                                                 UnpackNumbers(compact["bandOnDense"]), rows));
  return Estimates::Load(plain);
}

}  // namespace ogive
