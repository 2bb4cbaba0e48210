// From the user's object to a `Spec`. This checks each value's type and range, and no more.
#pragma once

#include "core/options.h"
#include "model/spec.h"

namespace ogive {

Spec ReadSpec(const Value& given);

// The options `weights`, `levels` and `subset`.
FrameSpec ReadFrameSpec(Options& options);
// Only a call whose errors follow the design may read it.
std::optional<SurveySpec> ReadSurvey(Options& spec);
Breaks ReadBreaks(Options& spec);

// The spec as the user gave it, with the defaults that define the model written in, so that a saved
// fit means the same whatever a later release's defaults are.
Value EchoSpec(Value given, const Spec& resolved);

}  // namespace ogive
