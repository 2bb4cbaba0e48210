// The parts of a description that several families share.
#pragma once

#include "model/description.h"

namespace ogive {

// For a likelihood that knows the probability of every category.
void DescribeCategories(Description& model);

// Sets the traits of a model of times, whose link has been chosen.
void DescribeTimes(Description& model, std::string name);
// For one whose late entries can be treated in either way under latent effects.
void OfferTruncation(Description& model);

// For a model of times, once its link is chosen.
void OfferFirthForTimes(Description& model);

// For model "survival": the baseline, its link and the options of a spline.
void ChooseBaseline(Description& model, const std::string& usual_link);

}  // namespace ogive
