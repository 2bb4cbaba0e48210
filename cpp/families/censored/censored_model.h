#pragma once

#include <string>
#include <vector>

#include "families/censored/censored_likelihood.h"
#include "model/model.h"

namespace ogive {

// y, or log y, is eta + sigma times an error whose law is the link.
struct ErrorLaw {
  // From the option `distribution`.
  static const ErrorLaw& Named(const std::string& name);

  std::string name;
  std::string link;
  bool logged;
  // Otherwise sigma is one.
  bool has_scale = true;
};

class CensoredModel final : public Model {
 public:
  CensoredModel(ModelInput& input, const ErrorLaw& law, const Terms& scale_terms);

  const CensoredLikelihood& likelihood() const override { return likelihood_; }
  ModelParts parts() const override {
    return {.rows = &likelihood_, .location = &location_, .unit = data_.unit};
  }
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  Dual ErrorVariance(const Vector& parameters, const Spec& spec) const override;
  void Report(Fit& fit, Warnings& warnings) const override;

 private:
  const ErrorLaw& law_;
  std::string ratio_;
  CensoredData data_;

  Encoding location_;
  Encoding scale_;
  CensoredLikelihood likelihood_{data_};
};

}  // namespace ogive
