#pragma once

#include <memory>

#include "model/predictor.h"
#include "numeric/random.h"

namespace ogive {

// The fitted law of each row's outcome, given its linear predictors. Latent effects are added to
// those between `Location` and `Draw`.
class OutcomeLaw {
 public:
  virtual ~OutcomeLaw() = default;

  // NaN if the row lacks a value that the fit needs.
  virtual Vector Location(size_t row) const = 0;
  // A category's place, a number, or a time: Inf for an event that does not come during follow-up.
  virtual double Draw(size_t row, const Vector& location, Random& random) const = 0;
  // The chance of being free of the event until the row enters.
  virtual double ChanceOfEntry(size_t /*row*/, const Vector& /*location*/) const { return 1; }
  // No outcome is below this.
  virtual double origin() const { return 0; }
  // The last time at which the fit can place an event.
  virtual double Horizon(size_t /*row*/) const { return kInfinity; }
  // When follow-up ends unless the user says otherwise.
  virtual double FollowUp(size_t row) const { return Horizon(row); }
};

// `errors` are the rows' latent errors where these are serially correlated, and otherwise empty.
std::unique_ptr<OutcomeLaw> MakeOrdinalLaw(const PredictorInput& input, Vector errors);
std::unique_ptr<OutcomeLaw> MakeMultinomialLaw(const PredictorInput& input);
// These draw given that the outcome exceeds the row's `entry`, which is empty without late entry.
std::unique_ptr<OutcomeLaw> MakeTimeLaw(const PredictorInput& input, Vector entry);
std::unique_ptr<OutcomeLaw> MakeCensoredLaw(const PredictorInput& input, Vector entry);

}  // namespace ogive
