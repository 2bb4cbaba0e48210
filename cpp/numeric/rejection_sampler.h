// Adaptive rejection sampling (Gilks and Wild 1992): exact draws from a density whose logarithm is
// concave. Tangents bound the logarithm from above and chords from below. Proposals come from the
// upper bound, and each evaluation of the density tightens both.
#pragma once

#include <functional>
#include <vector>

#include "numeric/random.h"
#include "numeric/taylor.h"
#include "numeric/vector.h"

namespace ogive {

class RejectionSampler {
 public:
  // Up to a constant, with its slope. The second derivative is not read.
  using LogDensity = std::function<Taylor(double x)>;

  // The density is positive on the whole line. `centre` and `spread` are guesses at its mode and
  // standard deviation, which affect only the speed. Throws `internal` on finding that the density
  // is not log-concave.
  RejectionSampler(LogDensity log_density, double centre, double spread);

  double Draw(Random& random);
  // Draws whose proposals cover equal shares of the upper bound. They are not independent, but an
  // average over them is unbiased and far less variable.
  Vector DrawEvenly(size_t count, Random& random);

 private:
  struct Tangent {
    double x;
    double value;
    double slope;
    // The stretch on which this tangent is the lowest, and the bound's mass up to its end.
    double low = 0;
    double high = 0;
    double mass_through = 0;

    double At(double where) const { return value + slope * (where - x); }
  };

  Tangent TangentAt(double x) const;
  void AddTail(double centre, double step);
  void Tighten();
  bool Propose(double share, Random& random, double& x);
  double Chord(size_t near, double x) const;

  LogDensity log_density_;
  // In order of x.
  std::vector<Tangent> tangents_;
  // Evaluated since the bounds were last tightened.
  std::vector<Tangent> pending_;
};

}  // namespace ogive
