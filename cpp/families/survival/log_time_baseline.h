#pragma once

#include "families/survival/smooth_baseline.h"

namespace ogive {

// alpha(t) = log(lambda) + gamma log(t), with gamma = 1 unless it has a shape. Inside, log(t) is
// centred and scaled like a column of the design.
class LogTimeBaseline final : public SmoothBaseline {
 public:
  LogTimeBaseline(bool has_shape, size_t strata, const SurvivalResponse& response,
                  const Vector& weights);
  LogTimeBaseline(const Value& saved, size_t strata);

  bool is_exponential() const override { return false; }
  size_t width() const override { return 2; }
  size_t Window(size_t stratum, double time, size_t derivative, double* out) const override;
  Vector Start(const SurvivalResponse& response, const Codes& strata, const Vector& weights,
               const Link& link, double shift) const override;
  bool Admits(const Vector& parameters) const override;
  Value Save() const override;

  bool has_shape() const { return has_shape_; }
  // In the user's units of time.
  Dual Gamma(size_t stratum, const Vector& values) const;

 private:
  void AddStrata(size_t count);
  double Scaled(double time) const { return (std::log(time) - centre_) / reach_; }

  bool has_shape_;
  double centre_ = 0;
  double reach_ = 1;
};

}  // namespace ogive
