#include "core/limits.h"
#include "families/multinomial/multinomial.h"
#include "families/multinomial/multinomial_likelihood.h"
#include "inference/score_blocks.h"
#include "likelihood/whole_row.h"
#include "response/category_ranges.h"

namespace ogive {
namespace {

CategoricalResponse ReadResponse(ModelInput& input) {
  const Expression& outcome = input.formula.response;
  CategoricalResponse response = outcome.is_call("Interval")
                                     ? ReadCategoryRanges(outcome, input.frame)
                                     : ReadUnorderedCategories(outcome, input.frame);
  RequireFewCategories(response, "a multinomial model");
  return response;
}

class MultinomialModel final : public Model {
 public:
  explicit MultinomialModel(ModelInput& input)
      : response_(ReadResponse(input)),
        design_(BuildDesign(input.formula.right, input.frame, {.own_intercept = true})),
        likelihood_(response_, design_, input.frame.weights()) {
    const size_t parameters = likelihood_.location_channels() * design_.encoding.size();
    if (parameters > limits::kDesignColumns) {
      Fail(kTooLarge, "A coefficient for each column and category makes ", parameters,
           ", and the most is ", limits::kDesignColumns, ". Use fewer predictors or categories.");
    }
    input.facts.intervals = response_.is_partly_classified();
  }

  const Likelihood& likelihood() const override { return likelihood_; }
  ModelParts parts() const override {
    const Levels& levels = response_.factor.levels;
    return {.rows = &likelihood_,
            .categories = &likelihood_,
            .location = &design_.encoding,
            .channels = levels.List(1, levels.size()).labels};
  }

  Scores ScoresAt(const Vector& parameters) const override {
    Scores scores = Model::ScoresAt(parameters);
    scores.blocks = ScoreBlocks::OfPredictors(likelihood_, design_.matrix, parameters);
    return scores;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    for (size_t r = 1; r < response_.categories(); ++r) {
      AppendSlopes(
          {.part = "location", .category = response_.factor.levels.Label(r), .ratio = "odds ratio"},
          design_.encoding, parameters, (r - 1) * design_.encoding.size(), coefficients);
    }
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{"categories", {"multinomial"}};
    // Only through an offset does the choice of reference change the model.
    if (!design_.encoding.offsets.empty()) nesting.form.push_back(response_.factor.levels.Label(0));
    nesting.AddDesign("location", design_.encoding);
    return nesting;
  }

  void Report(Fit& fit, Warnings& /*warnings*/) const override {
    fit.response = response_.Summary(likelihood_.weights());
    fit.state.Set("location", design_.encoding.Save());
  }

 private:
  CategoricalResponse response_;

  Design design_;
  MultinomialLikelihood likelihood_;
};

}  // namespace

ModelPointer BuildMultinomialModel(ModelInput& input) {
  RequireCategoriesOrRanges(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  return std::make_unique<MultinomialModel>(input);
}

}  // namespace ogive
