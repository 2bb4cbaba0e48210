#pragma once

#include "design/encoding.h"
#include "model/predictor.h"

namespace ogive {

// The prediction `linear`, and the base of other predictors for a model with one linear predictor.
// The fit's state holds its encoding as "location".
class LocationPredictor : public Predictor {
 public:
  // The slopes are the parameters from `first_slope`.
  LocationPredictor(const PredictorInput& input, size_t first_slope);

  Value Columns() const override { return Strings{"linear"}; }
  size_t width() const override { return 1; }
  std::vector<Dual> Location(size_t row) const override;
  // x'b + offset in the user's units.
  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override;
  Taylor Transform(double working) const override { return {working, 1}; }

 protected:
  const Vector& parameters() const { return parameters_; }

 private:
  const Vector& parameters_;
  size_t first_slope_;
  Encoding encoding_;
  DesignMatrix matrix_;
};

}  // namespace ogive
