// The option `missing: "impute"`: the model is fitted to copies of the data with the gaps filled
// in, and the results are pooled.
#pragma once

#include <optional>

#include "inference/rubin.h"
#include "model/model.h"

namespace ogive {

inline bool Imputes(const Spec& spec) { return spec.missing == "impute"; }
// The same model for complete data. Fails if the spec is refused as it is.
Spec WithoutImputation(Spec spec);

// Before a description is concluded, and after.
void OfferImputation(Description& model);
void WithdrawForImputation(Description& model);

struct ImputedFit {
  Fit fit;
  // The rest is empty if no row used has a gap, and the fit is then the ordinary one.
  std::vector<Coefficient> coefficients;
  std::optional<PooledParameters> parameters;
};

ImputedFit FitByImputation(const Table& table, const Spec& spec, const Monitor& monitor);

}  // namespace ogive
