#pragma once

#include <memory>
#include <vector>

#include "inference/estimates.h"
#include "likelihood/row_likelihood.h"
#include "links/link.h"
#include "response/timeline.h"

namespace ogive {

// A baseline with a derivative. Its height, which is alpha(t) or e^alpha(t), is at any one time a
// weighted sum of a few neighbouring local coefficients, each of them linear in the parameters.
class SmoothBaseline {
 public:
  static constexpr size_t kWidest = 6;

  virtual ~SmoothBaseline() = default;

  // Whether the height is e^alpha.
  virtual bool is_exponential() const = 0;
  // How many local coefficients act at one time.
  virtual size_t width() const = 0;
  // Writes their weights in the height (`derivative` 0) or its rate of change (1), and returns the
  // index of the first.
  virtual size_t Window(size_t stratum, double time, size_t derivative, double* out) const = 0;
  // After this time the height is infinite.
  virtual double End(size_t /*stratum*/) const { return kInfinity; }

  // The baseline's parameters for a fit without covariates, roughly, with alpha lowered by `shift`.
  virtual Vector Start(const SurvivalResponse& response, const Codes& strata, const Vector& weights,
                       const Link& link, double shift) const = 0;
  virtual std::vector<Bound> Bounds() const { return {}; }
  virtual bool Admits(const Vector& parameters) const = 0;
  virtual Value Save() const = 0;

  size_t parameters() const { return first_parameter_.back(); }
  // A stratum's parameters are those from this up to the next stratum's.
  size_t first_parameter(size_t stratum) const { return first_parameter_[stratum]; }
  size_t strata() const { return first_parameter_.size() - 1; }
  const std::vector<Channel>& local() const { return local_; }

  // The height or its rate of change as a function of the parameters, leaving out zero weights.
  void Describe(size_t stratum, double time, size_t derivative, Channel& out) const;
  // alpha(t), and the log of its derivative.
  Dual Alpha(size_t stratum, double time, const Vector& values) const;
  Dual LogRate(size_t stratum, double time, const Vector& values) const;
  // The log hazard of a row whose linear predictor is `eta`, and changes at the rate `drift`.
  Dual LogHazard(size_t stratum, double time, const Vector& values, const Link& link,
                 const Dual& eta, const Dual& drift = 0) const;

 protected:
  // Each stratum adds its local coefficients, and then says how many parameters they use.
  void AddLocal(Channel coefficient) { local_.push_back(std::move(coefficient)); }
  void EndStratum(size_t count) { first_parameter_.push_back(parameters() + count); }

 private:
  Dual Height(size_t stratum, double time, size_t derivative, const Vector& values) const;

  std::vector<Channel> local_;
  std::vector<size_t> first_parameter_{0};
};

// One time to stand for a row when starting values are found: its own, or its interval's middle.
double TypicalTime(const SurvivalResponse& response, size_t row);

}  // namespace ogive
