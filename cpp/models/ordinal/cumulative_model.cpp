#include "design/design.h"
#include "likelihood/threshold_likelihood.h"
#include "models/ordinal/ordinal.h"
#include "response/categorical_response.h"

namespace ogive {
namespace {

Brackets BracketCategories(const Factor& factor) {
  Brackets brackets{factor.levels.size() - 1, factor.codes, factor.codes};
  const int32_t below = brackets.open_below();
  const int32_t above = brackets.open_above();
  for (int32_t& code : brackets.lower) code = code == 0 ? below : code - 1;
  for (int32_t& code : brackets.upper) code = code == below ? above : code;
  return brackets;
}

// The thresholds that reproduce the observed shares.
Vector MarginalThresholds(const Link& link, const Vector& counts) {
  Vector thresholds(counts.size() - 1);
  double above = 0;
  for (size_t k = thresholds.size(); k > 0; --k) thresholds[k - 1] = above += counts[k];
  const double total = above + counts[0];
  double below = 0;
  for (size_t k = 0; k < thresholds.size(); ++k) {
    below += counts[k];
    thresholds[k] = link.Quantile(below / total, thresholds[k] / total);
  }
  return thresholds;
}

// P(Y <= s) = F(threshold[s] - eta).
class CumulativeModel final : public Model {
 public:
  CumulativeModel(ModelInput& input, const LinkPointer& link)
      : link_name_(LinkName(input.spec.values()["link"])),
        response_(ReadOrderedCategories(input.formula.response, input.frame)),
        design_(BuildDesign(input.formula.right, input.frame)),
        likelihood_(link, -1, BracketCategories(response_.factor), design_.matrix,
                    input.frame.weights(), MarginalThresholds(*link, response_.counts)) {}

  const Likelihood& likelihood() const override { return likelihood_; }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    const Levels& levels = response_.factor.levels;
    for (size_t k = 0; k < cuts() && lists_thresholds(); ++k) {
      coefficients.push_back({"threshold", "", Cat(levels.Label(k), "|", levels.Label(k + 1)),
                              Dual::Parameter(parameters, k) + UserShift(parameters)});
    }
    AppendSlopes({.part = "location", .ratio = link_name_ == "logit" ? "odds ratio" : ""},
                 design_.encoding, parameters, cuts(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{"categories", {"cumulative", link_name_}};
    // Two fits that order the categories differently are different models.
    if (lists_thresholds()) nesting.form.push_back(Join(response_.factor.levels.Labels(), " < "));
    nesting.AddDesign("location", design_.encoding);
    return nesting;
  }

  void Report(const Estimates& estimates, Value& fit, Warnings& /*warnings*/) const override {
    fit.Set("response", response_.Summary(likelihood_.weights()));
    fit.At("state").Set("location", design_.encoding.Save());
    if (lists_thresholds()) return;
    fit.Set("baseline", ReportBand("thresholds", response_.factor.levels.Save(0, cuts()), cuts(),
                                   UserShift(estimates.parameters), estimates));
  }

 private:
  size_t cuts() const { return likelihood_.brackets().thresholds; }
  bool lists_thresholds() const { return cuts() < Levels::kMostListed; }
  Dual UserShift(const Vector& parameters) const {
    return -design_.encoding.AtOrigin(parameters, cuts());
  }

  std::string link_name_;
  CategoricalResponse response_;
  Design design_;
  ThresholdLikelihood likelihood_;
};

}  // namespace

std::unique_ptr<Model> BuildOrdinalModel(ModelInput& input) {
  input.spec.RecordedChoice("type", {"cumulative"});
  const LinkPointer link = ReadLink(input.spec);
  RejectSpecialTerms(input.formula.right, "an ordinal model");
  RequireCategories(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  return std::make_unique<CumulativeModel>(input, link);
}

}  // namespace ogive
