#pragma once

#include <functional>

#include "design/design.h"
#include "families/survival_data.h"
#include "links/link.h"
#include "model/model.h"

namespace ogive {

// What the models with a link and a baseline share. Their parameters are the baseline's, in the
// band, and then the slopes.
class SurvivalModel : public Model {
 public:
  const SurvivalResponse& response() const { return data_.response; }
  const Timeline& timeline() const { return data_.timeline; }
  const LinkPointer& link() const { return link_; }

  const Vector& weights() const { return weights_; }
  const Design& design() const { return design_; }

 protected:
  // It reads the data unless they are given.
  explicit SurvivalModel(ModelInput& input, std::optional<SurvivalData> given = {});

  bool has_cure() const { return data_.has_cure; }
  bool has_proportional_hazards() const { return link_->logarithmic() == 0 && !has_cure(); }
  // What exp(slope) is called.
  const std::string& RatioName() const { return ratio_; }
  // Rows that are `silent` say nothing about the slopes, and each of `groups` has its own baseline.
  void SetDesign(const Terms& terms, Frame& frame, const Codes* groups,
                 const std::function<bool(size_t)>& silent);
  Nesting BaseNesting(std::string measure, std::string baseline) const;
  // Sets `events`, `response`, and the timeline and encoding in `state`.
  void ReportData(Fit& fit) const;

  Timeline& mutable_timeline() { return data_.timeline; }
  Design& mutable_design() { return design_; }

 private:
  LinkPointer link_;
  std::string link_name_;
  std::string ratio_;
  SurvivalData data_;
  const Vector& weights_;
  Design design_;
};

// For heights that are any functions of the parameters.
Baseline ReportHeights(std::string kind, Vector at, const std::vector<Dual>& heights,
                       const Estimates& estimates);

}  // namespace ogive
