#pragma once

#include <functional>

#include "design/design.h"
#include "links/link.h"
#include "model/model.h"
#include "response/timeline.h"

namespace ogive {

// The outcome of a survival model, with its strata.
struct SurvivalData {
  SurvivalResponse response;
  Timeline timeline;
};

// Settles the rows, so any other formula must have been required already. With `grouped`, it reads
// the option `breaks`. `user` names the model in messages.
SurvivalData ReadSurvivalData(ModelInput& input, bool grouped, std::string_view user);

// What the models with a link and a baseline share. Their parameters are the baseline's, in the
// band, and then the slopes.
class SurvivalModel : public Model {
 public:
  const SurvivalResponse& response() const { return data_.response; }
  const Timeline& timeline() const { return data_.timeline; }
  const LinkPointer& link() const { return link_; }
  const std::string& link_name() const { return link_name_; }
  const Vector& weights() const { return weights_; }
  const Design& design() const { return design_; }

 protected:
  SurvivalModel(ModelInput& input, LinkPointer link, SurvivalData data);

  bool has_proportional_hazards() const { return link_name_ == "cloglog"; }
  // What exp(slope) is called.
  std::string RatioName() const;
  // Rows that are `silent` say nothing about the slopes, and each of `groups` has its own baseline.
  void SetDesign(const Terms& terms, Frame& frame, const Codes* groups,
                 const std::function<bool(size_t)>& silent);
  Nesting BaseNesting(std::string measure, std::string baseline) const;
  // Sets `events`, `response`, and the timeline and encoding in `state`.
  void ReportData(Value& fit) const;

  Timeline& mutable_timeline() { return data_.timeline; }
  Design& mutable_design() { return design_; }

 private:
  LinkPointer link_;
  std::string link_name_;
  const Vector& weights_;
  SurvivalData data_;
  Design design_;
};

// `Fit.baseline` for heights that are any functions of the parameters.
Value ReportHeights(std::string_view kind, Vector at, const std::vector<Dual>& heights,
                    const Estimates& estimates);

}  // namespace ogive
