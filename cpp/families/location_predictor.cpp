#include "families/location_predictor.h"

namespace ogive {

LocationPredictor::LocationPredictor(const PredictorInput& input, size_t first_slope)
    : parameters_(input.parameters),
      first_slope_(first_slope),
      encoding_(Encoding::Load(input.fit["state"]["location"])),
      matrix_(encoding_.Apply(input.table)) {
  RequireIntact(first_slope + encoding_.size() <= parameters_.size());
}

std::vector<Dual> LocationPredictor::Location(size_t row) const {
  return {matrix_.LinearPredictor(row, parameters_, first_slope_)};
}

Dual LocationPredictor::At(size_t /*row*/, size_t /*column*/,
                           const std::vector<Dual>& location) const {
  return location[0] - encoding_.AtOrigin(parameters_, first_slope_);
}

}  // namespace ogive
