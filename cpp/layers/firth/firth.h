// Firth's penalty, as a layer over a model that knows the probability of every category.
#pragma once

#include "model/description.h"

namespace ogive {

void DescribeFirth(Description& model);

}  // namespace ogive
