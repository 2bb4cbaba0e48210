#pragma once

#include <string_view>

#include "model/model.h"
#include "response/survival_response.h"
#include "response/timeline.h"

namespace ogive {

// The outcome of a model of times, with its strata.
struct SurvivalData {
  SurvivalResponse response;
  Timeline timeline;
  // Whether the model is the short-term part of a cure model, and rows that then say nothing of it.
  bool has_cure = false;
  std::vector<size_t> silent_rows;
};

// Settles the rows, so any other formula must have been required already.
SurvivalData ReadSurvivalData(ModelInput& input);

// Says which stratum each entry of a baseline is in, if there are strata.
void NameStrata(const Strata& strata, Codes of_entry, Baseline& baseline);

}  // namespace ogive
