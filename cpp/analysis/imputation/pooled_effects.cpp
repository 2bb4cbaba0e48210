#include "analysis/imputation/pooled_effects.h"

#include "analysis/imputation/imputer.h"
#include "inference/rubin.h"

namespace ogive {
namespace {

// For each of the pilot's effects and columns, an estimate and its error. NaN if this copy has
// none.
Vector Pack(const MarginalEffects& found, const MarginalEffects& pilot) {
  Vector packed;
  for (const MarginalEffect& wanted : pilot.effects) {
    const Vector unknown(wanted.p_values.size(), kNaN);
    Band band{unknown, unknown};
    for (const MarginalEffect& effect : found.effects) {
      if (effect.variable == wanted.variable && effect.levels == wanted.levels) band = effect.band;
    }
    for (size_t k = 0; k < unknown.size(); ++k)
      packed.insert(packed.end(), {band.estimate.at(k), band.std_error.at(k)});
  }
  return packed;
}

}  // namespace

MarginalEffects AverageImputedEffects(const Table& table, const Spec& spec,
                                      const PredictSpec& prediction,
                                      const std::optional<Strings>& variables, double level,
                                      const Monitor& monitor) {
  Imputer imputer(table, spec, monitor);
  if (!imputer.has_gaps())
    return AverageEffects(table, imputer.plain(), prediction, variables, level, monitor);
  const auto average = [&](const Table& copy) {
    return AverageEffects(copy, imputer.frozen().spec, prediction, variables, level, {});
  };
  MarginalEffects pooled = average(imputer.pilot_table());
  const std::vector<Vector> copies =
      imputer.StudyCopies([&](const Table& copy) { return Pack(average(copy), pooled); });

  Fit pilot = imputer.pilot().Run();
  size_t place = 0;
  for (MarginalEffect& effect : pooled.effects) {
    Band& band = effect.band;
    for (size_t k = 0; k < band.estimate.size(); ++k, place += 2) {
      const PooledQuantity one =
          PooledQuantity::Of(Across(copies, place), Across(copies, place + 1), CompleteDf(pilot));
      band.estimate[k] = one.estimate;
      band.std_error[k] = one.std_error;
      band.low[k] = one.estimate - one.Margin(level);
      band.high[k] = one.estimate + one.Margin(level);
      effect.p_values[k] = one.PValue();
    }
  }
  pilot.warnings = pooled.warnings;
  imputer.gaps().Report(pilot);
  pooled.warnings = pilot.warnings;
  return pooled;
}

}  // namespace ogive
