#pragma once

#include <optional>

#include "layers/firth/firth_likelihood.h"
#include "model/model.h"

namespace ogive {

// What ordinal and multinomial models share: EM, expected information and Firth's penalty.
class CategoricalModel : public Model {
 public:
  // With a penalty, this is the penalised likelihood.
  const Likelihood& likelihood() const final;
  std::vector<Method> Methods() const override;
  std::vector<VarianceMethod> Variances(const std::string& method) const override;
  // Adds `response`. Its `logLik`, `aic` and `bic` never include the penalty.
  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override;

  // Whether `penalty: "firth"` would be accepted, and is not in use already.
  bool OffersFirth() const { return !firth_ && ObstacleToFirth().empty(); }

 protected:
  CategoricalModel(ModelInput& input, CategoricalResponse response);

  // For the end of a constructor, once the functions below work.
  void ReadPenalty(Options& spec);

  const CategoricalResponse& response() const { return response_; }
  bool is_penalised() const { return firth_.has_value(); }
  // Whether the outcome is an Interval(), even if every row of it is exact.
  bool has_ranges() const { return has_ranges_; }

  virtual const CategoricalLikelihood& categorical() const = 0;
  // The same likelihood, or a faster one with the same parameters.
  virtual const RowLikelihood& unpenalised() const { return categorical(); }
  // Completes "does not apply to"; empty if the penalty applies.
  virtual std::string ObstacleToFirth() const;

 private:
  CategoricalResponse response_;
  bool has_ranges_;
  std::optional<FirthLikelihood> firth_;
};

}  // namespace ogive
