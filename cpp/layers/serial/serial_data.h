#pragma once

#include <optional>

#include "latent/random_structure.h"
#include "layers/serial/serial_likelihood.h"
#include "model/model.h"

namespace ogive {

// What the spec asks of the autoregression. It is read before the ordinal model settles the rows.
struct SerialRequest {
  static SerialRequest Read(ModelInput& input);

  size_t order;
  SeriesColumns columns;
  std::vector<RandomTerm> random;
};

// Empty if the formula has no random term.
std::optional<RandomStructure> ReadEffects(const SerialRequest& request, size_t first_loading,
                                           ModelInput& input);

// Fails where the series cannot tell the model's parameters apart. `random` must outlive the
// result.
SerialData ReadSerialData(const SerialRequest& request, const ThresholdLikelihood& rows,
                          const std::optional<RandomStructure>& random, ModelInput& input);

// A grid where one serves, or else particles, whose number is the option `serial.particles`.
SerialPrecision ChoosePrecision(const SerialData& data, size_t order, const Spec& spec);

}  // namespace ogive
