#pragma once

#include <vector>

#include "families/cure/cure_likelihood.h"
#include "families/survival_data.h"
#include "model/model.h"

namespace ogive {

// With a step at each event time.
class CureModel final : public Model {
 public:
  // `cure` holds the long-term terms.
  CureModel(ModelInput& input, const Terms& cure, SurvivalData data);

  const CureLikelihood& likelihood() const override { return likelihood_; }
  ModelParts parts() const override {
    return {.rows = &likelihood_,
            .location = &short_term_.encoding,
            .times = &response_,
            .second = &long_term_.encoding};
  }
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(Fit& fit, Warnings& warnings) const override;

  const CureSteps& steps() const { return steps_; }
  // η and ζ in each row.
  Vector ShortTerm(const Vector& parameters) const;
  Vector LongTerm(const Vector& parameters) const;

 private:
  Design Build(const Terms& terms, Frame& frame, bool long_term) const;

  LinkChoice link_choice_;
  LinkPointer link_;
  std::string ratio_;
  SurvivalResponse response_;
  Timeline timeline_;
  CureSteps steps_;
  Design short_term_;
  Design long_term_;
  CureLikelihood likelihood_;
};

}  // namespace ogive
