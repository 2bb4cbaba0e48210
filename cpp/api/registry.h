#pragma once

#include <memory>
#include <string_view>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

// What the option `model` names. A new family is a folder here and one line in registry.cpp.
struct Family {
  std::string_view name;
  std::unique_ptr<Model> (*build)(ModelInput& input);
  std::unique_ptr<Predictor> (*predictor)(const PredictorInput& input);
};

// The values of the option `model`.
Strings ModelNames();
// The family's description, as each layer and published algorithm amends it.
Description Describe(const Spec& spec, const Outline& outline);

// Reads the option `model`.
const Family& ReadFamily(Options& spec);

// The family's model or predictor, inside any layers that the spec asks for, such as random
// effects.
std::unique_ptr<Model> BuildModel(const Family& family, ModelInput& input);
std::unique_ptr<Predictor> MakePredictor(const PredictorInput& input);

}  // namespace ogive
