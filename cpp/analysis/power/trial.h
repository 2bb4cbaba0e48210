// Power in a trial of two arms that is described by a few stated values, with no data.
#pragma once

#include "analysis/power/power_curve.h"

namespace ogive {

struct Trial {
  // The control arm's outcome is stated in one of three ways: by the probabilities of ordered
  // categories, by the median of Weibull times, or by the standard deviation of a normal number.
  Vector probabilities;
  double median = kNaN;
  double sd = kNaN;
  // In turn: the log odds ratio of a higher category, the log hazard ratio, or the difference.
  double effect = 0;
  // Treated units for each control.
  double allocation = 1;

  double shape = 1;
  // People enter evenly over `accrual`, and the trial ends `follow_up` after the last.
  double accrual = 0;
  double follow_up = kInfinity;
  // The share that would be lost by `follow_up`, at a steady rate, if none had the event.
  double dropout = 0;

  // A cluster shares a normal effect, which is `icc` of the latent variance.
  size_t cluster_size = 1;
  double icc = 0;
  bool randomises_clusters = true;
};

// `analysis` is the model that the trial will be analysed by. This writes its formula.
PowerCurve PowerOfTrial(const Trial& trial, Spec analysis, const PowerSpec& wanted,
                        const Monitor& monitor);

}  // namespace ogive
