#pragma once

#include <memory>

#include "links/link.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

// y, or log y, is eta + sigma times an error whose law is the link.
struct ErrorLaw {
  // Reads the option `distribution`.
  static ErrorLaw Read(Options& spec);

  std::string name;
  std::string link;
  bool logged;
  // Otherwise sigma is one.
  bool has_scale = true;
};

std::unique_ptr<Model> BuildCensoredModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCensoredPredictor(const PredictorInput& input);

}  // namespace ogive
