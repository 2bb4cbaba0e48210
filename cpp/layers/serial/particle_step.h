// One step in time for a cloud of particles, and its derivatives.
//
// Each particle draws its next innovation from within the interval that the row allows, by
// inverting a fixed uniform number, and is weighted by the probability of that interval. So no
// particle dies, and both its path and its weight are smooth in the parameters.
#pragma once

#include "layers/serial/innovations.h"
#include "numeric/matrix.h"

namespace ogive {

// The particles, or the slopes of some result in them.
struct Cloud {
  // A row for each lag, the latest first, and a column for each particle.
  Matrix errors;
  Vector log_weights;
};

// The slopes of a result in what a step was given.
struct StepSlopes {
  double lower = 0;
  double upper = 0;
};

class ParticleStep {
 public:
  // The next error is `forecast` plus `spread` times a centred innovation, and lies between the
  // bounds. With no `uniforms` it is not drawn, as after the last row.
  struct Setting {
    const Autoregression::Forecast* forecast;
    double spread;
    double lower = -kInfinity;
    double upper = kInfinity;
  };

  void Advance(const Innovations& innovations, const Setting& setting, const Vector& uniforms,
               Cloud& cloud);
  // Turns slopes in the cloud after the step into slopes in the cloud before. Adds those in the
  // forecast's coefficients, and then its spread, to `in_forecast`.
  StepSlopes Retreat(Cloud& slopes, double* in_forecast) const;

 private:
  // What one end of the interval did to each particle.
  struct End {
    // As a centred innovation; zero if it is open.
    Vector place;
    Vector on_log_weight;
    Vector on_innovation;
  };

  static void Locate(const Innovations& innovations, const Setting& setting, double bound,
                     const double* forecasts, size_t begin, size_t count, End& end, LinkBlock& out);
  void AdvanceBlock(const Innovations& innovations, const Vector& uniforms, size_t begin,
                    size_t count, Cloud& cloud);

  Setting setting_{};
  Matrix earlier_;
  // Centred.
  Vector innovations_;
  End lower_;
  End upper_;
};

}  // namespace ogive
