// The working covariance of a block. Between numbers it is a correlation. Between ordinal outcomes
// it is a global odds ratio: the same for every pair of cuts, which makes their joint law
// Plackett's.
#pragma once

#include "families/gee/panel.h"

namespace ogive {

struct Working {
  // No association, and dispersions of the right size.
  static Working Independent(const Panel& panel);
  // By the method of moments, from the residuals at these parameters. Unless `associated`, every
  // association is zero.
  static Working Estimate(const Panel& panel, const Vector& parameters, bool associated = true);

  // One for each outcome.
  Vector dispersions;
  // Correlations, or log odds ratios. NaN for two occasions that no block has both of. Empty for
  // independence.
  Vector association;
  // Whether the association had to be weakened to give a valid covariance.
  bool weakened = false;
  // Whether that was because its parts, each valid alone, contradicted each other.
  bool contradictory = false;
};

// The correlation of two observations and its slope, given their parameter.
Taylor PairCorrelation(const Panel& panel, double parameter, const Observation& later,
                       const Observation& earlier);
// Their log odds ratio is this multiple of their parameter: for "ar1", one over the lag.
double OddsRatioShare(const Panel& panel, const Observation& later, const Observation& earlier);
// The covariance of two indicators of one observation, where `b` is `a` or at a lower cut.
double OwnCovariance(const Component& a, const Component& b);
// The covariance of two indicators with this odds ratio, and its slope in the log odds ratio.
Taylor PlackettCovariance(double odds_ratio, const Component& a, const Component& b);

}  // namespace ogive
