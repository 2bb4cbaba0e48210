#pragma once

#include "model/law_input.h"

namespace ogive {

// Turns a law given the effects of ( | ) terms into that of a known cluster, a typical one, or the
// population. It reads what `SaveRandomEffects` wrote.
LawPointer WithRandomEffects(LawPointer conditional, LawInput& input);

}  // namespace ogive
