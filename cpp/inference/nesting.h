#pragma once

#include <string>

#include "core/value.h"
#include "design/encoding.h"

namespace ogive {

// What a fit records so that `compare` can tell, without the data, whether two likelihoods are
// comparable and whether one model is a special case of the other.
struct Nesting {
  static Nesting Load(const Value& saved);
  Value Save() const;

  // The terms and offsets of one linear predictor, such as "location" or "scale".
  void AddDesign(const std::string& part, const Encoding& encoding);
  // Any other feature that a larger model must have too, such as a random intercept.
  void AddFeature(const std::string& feature);

  bool IsWithin(const Nesting& larger) const;

  // What the likelihood is a probability or density of, in words. Likelihoods of different things
  // cannot be compared at all, not even by AIC.
  std::string measure;
  // Everything that must be equal in nested models, such as the link.
  Strings form;
  // The model's own terms.
  Strings terms;
  // Its terms and the simpler ones that they contain, as factor(x) contains x.
  Strings spans;
  // How many of its parameters are variances, whose null value of zero lies on a boundary.
  size_t variances = 0;
};

}  // namespace ogive
