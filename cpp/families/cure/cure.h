#pragma once

#include <memory>

#include "families/cure/cure_model.h"
#include "model/law_input.h"

namespace ogive {

inline bool HasCure(const Spec& spec) { return spec.cure.has_value(); }

void DescribeCure(Description& model);

struct CureData {
  // Those of the option `cure`.
  Terms terms;
  SurvivalData times;
};
CureData ReadCureData(ModelInput& input);

// `CureModel` serves a step at each event time. Any other baseline is another family's model, to
// which this adds a cured fraction.
using ShortTermMaker = ModelPointer (*)(ModelInput&, SurvivalData);
ModelPointer AddCure(ModelInput& input, CureData data, ShortTermMaker make);
LawPointer LoadCureLaw(LawInput& input, const LawMaker& short_term);
LawPointer LoadStepCureLaw(LawInput& input);

// `first` is where the parameters of the long-term design start.
Estimate CuredFraction(const DesignMatrix& long_term, size_t first, const Vector& weights,
                       const Estimates& estimates, double level);

}  // namespace ogive
