#pragma once

#include <memory>

#include "links/link.h"
#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

void DescribeCensored(Description& model);

// y, or log y, is eta + sigma times an error whose law is the link.
struct ErrorLaw {
  // Reads the option `distribution`.
  static ErrorLaw Read(Options& spec);
  static const ErrorLaw& Named(const std::string& name);

  std::string name;
  std::string link;
  bool logged;
  // Otherwise sigma is one.
  bool has_scale = true;
};

std::unique_ptr<Model> BuildCensoredModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCensoredPredictor(const PredictorInput& input);

}  // namespace ogive
