#pragma once

#include <functional>
#include <optional>
#include <string>

#include "model/fit_parts.h"
#include "model/spec.h"
#include "response/survival_response.h"
#include "solver/solution.h"

namespace ogive {

struct SplineShape {
  size_t degree;
  // The interior knots.
  Vector knots;
  // The boundary knots.
  double low;
  double high;
};

// The option `spline`: one shape, or several to choose from.
class SplineChoice {
 public:
  // `last` is the largest time.
  SplineChoice(const SplineSpec& spec, const SurvivalResponse& response, const Vector& weights,
               double last);

  // `solve` fits a shape, and is called only if there is a choice to make.
  const SplineShape& Choose(const std::function<Solution(const SplineShape&)>& solve, double nobs,
                            const Monitor& monitor);
  // Adds the criterion and the table of candidates, if there was a choice.
  void Report(FittedSpline& spline) const;
  // The default shape, if the user placed knots that may have missed the events.
  const std::optional<SplineShape>& rival() const { return rival_; }

 private:
  std::optional<SplineShape> rival_;
  std::vector<SplineShape> shapes_;
  // "aic" or "bic"; empty without a choice.
  std::string criterion_;
  std::vector<SplineCandidate> candidates_;
};

}  // namespace ogive
