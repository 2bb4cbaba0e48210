// A model as it is known without data. The family writes the description, and then each published
// algorithm and layer amends it. Every refusal of an option comes from here, so `allowed`, the
// app's form and the manual's table cannot disagree with `fit`.
#pragma once

#include <string>
#include <vector>

#include "model/offers.h"
#include "model/outline.h"
#include "model/spec.h"
#include "model/traits.h"

namespace ogive {

// Why a spec cannot be fitted.
struct Conflict {
  enum class Kind {
    kOption,
    // Something else has to be stated too.
    kNeed,
    // The formula uses a feature that the model lacks.
    kFormula,
  };
  std::string option;
  std::string reason;
  Kind kind = Kind::kOption;
};

struct Description {
  // With what every model offers.
  Description(Spec given, const Outline& its_outline);

  // Offers the values, and makes the first the choice unless there is one.
  void Choose(const std::string& option, std::string& choice, const Strings& values);
  // The same for every link, or for only one, which `reason` explains.
  void ChooseLink(const std::string& usual = "logit");
  void FixLink(const std::string& link, const std::string& reason);
  std::string link_name() const;

  // Withdraws the methods and variances offered so far, as a layer must.
  void OfferOnly(const std::string& method, const Strings& variances);
  // Offers a published algorithm unless there is an `obstacle`, and tells whether it is chosen.
  bool OfferMethod(const std::string& method, const std::string& obstacle = "");

  // Chooses the default method and variance, and lists the conflicts.
  void Conclude();

  // With the defaults filled in.
  Spec spec;
  Outline outline;
  Traits traits;
  // Besides options, it holds features: "randomEffects", "frailty", "strata", "interval",
  // "lateEntry", "severalOutcomes", and calls such as "testParallel".
  Offers offers;
  std::vector<Conflict> conflicts;

 private:
  void ChooseVariance();
};

// "sandwich" and "outer-product" follow "observed" where independent units have scores.
const Strings& UsualVariances();

// Why the option, or that value of it, is refused. Empty if it is not.
std::string ObstacleTo(const Description& model, const std::string& option,
                       const std::string& value = "");

}  // namespace ogive
