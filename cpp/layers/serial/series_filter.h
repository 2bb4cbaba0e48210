// The probability that each error of one series lies in the interval that its row gives it.
#pragma once

#include <cstdint>
#include <memory>

#include "layers/serial/innovations.h"
#include "layers/serial/series_layout.h"

namespace ogive {

// A number for each end of each row's interval, by position.
struct IntervalEnds {
  Vector lower;
  Vector upper;
};

// One run of a filter over one series.
struct SeriesPass {
  size_t series;
  // Which point of the random effects' rule this is; zero without any.
  size_t node;
  // The intervals of the errors, measured from the errors' mean.
  const IntervalEnds& intervals;
  // Whether to make the discrete choices anew, for the present parameters.
  bool anchors = false;
  // If not null, the slopes of the result: in the ends, which overwrite those of the series, and in
  // the autoregression's parameters, which are added to `gradient`.
  IntervalEnds* slopes = nullptr;
  Vector* gradient = nullptr;
};

class SeriesFilter {
 public:
  virtual ~SeriesFilter() = default;

  // Comes before the passes with these parameters, and outlasts them.
  virtual void Prepare(const Autoregression& process, bool anchors) = 0;
  // The log of the probability.
  virtual double Run(const SeriesPass& pass) = 0;
};

// For order 1 and innovations with a variance. `density` is in points for each unit of their scale.
std::unique_ptr<SeriesFilter> MakeGridFilter(const SeriesLayout& panel,
                                             const Innovations& innovations, double density);

struct ParticleSampling {
  // A power of two.
  size_t particles = 0;
  uint64_t seed = 1;
  // Keep the particles' weights as they were when anchored. A pass then gives what EM maximises:
  // the expectation of the log-likelihood given the draws.
  bool expects = false;
};

std::unique_ptr<SeriesFilter> MakeParticleFilter(const SeriesLayout& panel,
                                                 const Innovations& innovations,
                                                 const ParticleSampling& sampling);

}  // namespace ogive
