// Power in studies like the one that was fitted: the same kinds of row, with outcomes from the fit.
#pragma once

#include "analysis/outcome_draws.h"
#include "analysis/power/power_curve.h"

namespace ogive {

// A coefficient is named by its term, such as "arm=new", or in full by `KeyOf`.
struct Supposition {
  // What is tested: a coefficient, or all those of a formula's term. By default, the first term.
  OptionalText term;
  // The true value of the one coefficient tested, if it is not to be the estimate.
  std::optional<double> effect;
  bool is_ratio = false;
  // The same for any others.
  Strings names;
  Vector values;
  FollowUp follow_up;
};

PowerCurve PowerFromFit(const Table& table, Spec spec, const Supposition& supposed,
                        const PowerSpec& wanted, const Monitor& monitor);

}  // namespace ogive
