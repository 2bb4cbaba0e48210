#include "families/ordinal/ordinal_model.h"

#include "families/ordinal/ordinal.h"
#include "families/ordinal/parallel_slopes.h"
#include "families/ordinal/scale_identity.h"
#include "families/ordinal_law.h"
#include "likelihood/whole_row.h"
#include "response/category_ranges.h"

namespace ogive {
namespace {

// Rows times cuts. One pass over this many takes about half a minute.
constexpr double kMostIndicators = 2e8;

CategoricalResponse ReadResponse(ModelInput& input) {
  const Expression& outcome = input.formula.response;
  return outcome.is_call("Interval") ? ReadCategoryRanges(outcome, input.frame)
                                     : ReadOrderedCategories(outcome, input.frame);
}

Brackets BracketCategories(const CategoricalResponse& response) {
  Brackets brackets{response.categories() - 1, response.factor.codes, response.highest_codes()};
  const int32_t below = brackets.open_below();
  const int32_t above = brackets.open_above();
  for (int32_t& code : brackets.lower) code = code == 0 ? below : code - 1;
  for (int32_t& code : brackets.upper) code = code == below ? above : code;
  return brackets;
}

}  // namespace

OrdinalModel::OrdinalModel(ModelInput& input, const OrdinalTerms& terms)
    : input_(input),
      response_(ReadResponse(input)),
      link_(MakeLink(input.link())),
      coding_(BinaryCoding::Of(input.spec.type, response_.categories() - 1)),
      design_(OrdinalDesign::Build(terms, coding_.cuts, input.frame)),
      marginal_thresholds_(coding_.MarginalThresholds(*link_, response_.counts)),
      general_(MakeLikelihood(MakeCutLaw(coding_, link_))) {
  if (!design_.is_parallel()) RequireFewCategories(response_, "the option \"nonParallel\"");
  if (coding_.is_adjacent()) RequireFewCategories(response_, "type \"adjacent\"");
  if (!coding_.is_cumulative()) RequireFewIndicators(Cat("type ", Quote(input_.spec.type)));
  // This refuses ranges that overlap too widely.
  if (response_.is_partly_classified()) general_.Shape();
  if (coding_.is_cumulative() && design_.is_parallel() && !design_.has_scale() &&
      general_.Bounds().empty()) {
    plain_.emplace(link_, -1, BracketCategories(response_), design_.location.matrix,
                   input.frame.weights(), marginal_thresholds_);
  }
  if (!response_.is_partly_classified())
    general_.UseKernel(coding_, link_, plain_ ? &*plain_ : nullptr);
  RequireIdentifiedScale(general_, design_);
  input.facts.intervals = response_.is_partly_classified();
}

const RowLikelihood& OrdinalModel::likelihood() const {
  if (plain_) return *plain_;
  return general_;
}

ModelParts OrdinalModel::parts() const {
  return {&likelihood(), plain_ ? &*plain_ : nullptr, &general_, &design_.location.encoding};
}

void OrdinalModel::RequireFewIndicators(std::string_view user) const {
  const auto rows = static_cast<double>(general_.rows());
  if (rows * static_cast<double>(design_.cuts) <= kMostIndicators) return;
  Fail(kTooLarge, "With ", user, ", each of the ", rows, " rows is set against all ", design_.cuts,
       " cuts, which is more than ", kMostIndicators, " pairs. Group the values of ",
       Quote(response_.name), ", or use type \"cumulative\" with method \"newton\".");
}

OrdinalLikelihood OrdinalModel::Stacked() const {
  return MakeLikelihood(MakeStackedLaw(coding_, link_, /*expected=*/true));
}

ScoreTests OrdinalModel::TestParallel(const Solution& solution, ModelInput& input) const {
  WarnOfCrossing(solution.parameters, input.warnings);
  const OrdinalLikelihood stacked = Stacked();
  return TestParallelSlopes(general_, input.spec.method == "slr" ? &stacked : nullptr, design_,
                            solution.parameters, input);
}

Alternative OrdinalModel::Unparallel(const Vector& parameters) const {
  return WithSlopesByCut(general_, design_, parameters);
}

OrdinalLikelihood OrdinalModel::MakeLikelihood(CutLawPointer law) const {
  return {std::move(law), design_, response_, input_.frame.weights(), marginal_thresholds_};
}

std::vector<Coefficient> OrdinalModel::Coefficients(const Vector& parameters) const {
  return design_.Coefficients(response_.factor.levels, input_.traits.ratio, parameters);
}

Nesting OrdinalModel::DescribeNesting() const {
  Nesting nesting{"categories", {input_.spec.type, LinkName(input_.link())}};
  // Two fits that order the categories differently are different models.
  if (design_.lists_thresholds())
    nesting.form.push_back(Join(response_.factor.levels.Labels(), " < "));
  design_.AddTo(nesting);
  return nesting;
}

void OrdinalModel::Report(Fit& fit, Warnings& warnings) const {
  fit.response = response_.Summary(general_.weights());
  design_.Save(fit.state);
  WarnOfCrossing(fit.estimates.parameters, warnings);
  if (design_.lists_thresholds()) {
    WarnOfTies(fit.estimates.parameters, warnings);
  } else {
    fit.baseline = ReportThresholds(fit.estimates);
  }
}

Baseline OrdinalModel::ReportThresholds(const Estimates& estimates) const {
  Baseline baseline = ReportBand("thresholds", response_.factor.levels.List(0, design_.cuts),
                                 -design_.AtOrigin(0, estimates.parameters), estimates);
  for (size_t cut = 0; cut < design_.cuts && design_.has_scale(); ++cut) {
    const Dual threshold = design_.Threshold(cut, estimates.parameters);
    baseline.estimate[cut] = threshold.value;
    baseline.std_error[cut] = estimates.StdError(threshold);
  }
  return baseline;
}

void OrdinalModel::WarnOfCrossing(const Vector& parameters, Warnings& warnings) const {
  if (!coding_.is_cumulative() || design_.is_parallel()) return;
  const auto crossed =
      RowsWhere(general_.rows(), [&](size_t row) { return design_.Crosses(row, parameters); });
  if (crossed.empty()) return;
  warnings.Add(
      "crossing",
      Cat("The fitted cumulative curves cross in ", crossed.size(), " of the rows",
          ", so some category has a negative probability there, and the log-likelihood may be too ",
          "high. Put fewer terms in \"nonParallel\", merge sparse categories, or use type ",
          "\"adjacent\" or \"continuation\", which cannot cross."),
      input_.frame.FirstRowNumbers(crossed));
}

void OrdinalModel::WarnOfTies(const Vector& parameters, Warnings& warnings) const {
  // EM approaches a tie without reaching it.
  constexpr double kTied = 1e-6;
  Strings vanished;
  for (const Bound& bound : general_.Bounds()) {
    if (parameters[bound.index] - parameters[bound.index - 1] < kTied) {
      vanished.push_back(response_.factor.levels.Label(bound.index));
    }
  }
  if (vanished.empty()) return;
  warnings.Add("boundary",
               Cat("The fit gives no probability to ", QuotedList(vanished, "or"),
                   ", which no row has exactly, so the thresholds on either side are ", "equal."));
}

std::unique_ptr<OrdinalModel> BuildOrdinalModel(ModelInput& input) {
  RequireCategoriesOrRanges(input.formula.response, input.frame);
  return std::make_unique<OrdinalModel>(input, OrdinalTerms::Read(input));
}

LawPointer LoadOrdinalLaw(LawInput& input) { return LoadLawOfCuts(input, input.fit.state); }

}  // namespace ogive
