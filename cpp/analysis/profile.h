#pragma once

#include <optional>
#include <vector>

#include "analysis/analysis.h"
#include "inference/profile.h"

namespace ogive {

struct ProfiledCoefficient {
  // At the highest maximum that was found.
  Coefficient coefficient;
  Profile profile;
};

struct ProfileIntervals {
  double level;
  double log_lik;
  std::vector<ProfiledCoefficient> coefficients;
  Warnings warnings;
};

// `wanted` names coefficients, terms or parts; by default, all but the thresholds.
ProfileIntervals ProfileTerms(const Table& table, const Spec& spec,
                              const std::optional<Strings>& wanted, double level,
                              const Monitor& monitor);

}  // namespace ogive
