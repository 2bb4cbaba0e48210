#pragma once

#include "design/frame.h"
#include "design/spline_call.h"
#include "model/description.h"

namespace ogive {

// What one s() term asks for, in its own arguments or else through the option `spline`.
struct SmoothRequest {
  // Sets `candidates`, and lowers the degree to what the values of the argument can support.
  void Place(Frame& frame);

  std::string spelling;
  SplineCall call;
  size_t degree = SplineCall::kDefaultDegree;
  // Otherwise every candidate is a knot.
  bool searched = false;
  bool evenly_spaced = false;
  Vector candidates;
};

struct SmoothRequests {
  static SmoothRequests Read(const Spec& spec, const Description& model);

  // Those that are not yet written out in full.
  std::vector<SmoothRequest> terms;
  // "aic", "bic" or "qic". Empty if no term is searched.
  std::string criterion;
  // Without the option `spline`, if the terms took it.
  Spec spec;
};

}  // namespace ogive
