#pragma once

#include <optional>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/profile_calibration.h"
#include "inference/profile.h"

namespace ogive {

// The options of `profile`.
struct ProfileSpec {
  // Coefficients, terms or parts; by default, all but the thresholds.
  std::optional<Strings> terms;
  double level = 0.95;
  // By default, only for a weakly identified frailty.
  std::optional<bool> calibrate;
  size_t replicates = 0;
};

struct ProfiledCoefficient {
  // At the highest maximum that was found.
  Coefficient coefficient;
  Profile profile;
  // Twice the fall in log-likelihood at each limit.
  double cutoff;
};

struct ProfileIntervals {
  double log_lik;
  std::vector<ProfiledCoefficient> coefficients;
  std::optional<Calibration> calibration;
  Warnings warnings;
};

ProfileIntervals ProfileTerms(const Table& table, const Spec& spec, const ProfileSpec& options,
                              const Monitor& monitor);

}  // namespace ogive
