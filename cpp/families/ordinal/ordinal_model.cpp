#include "families/ordinal/ordinal_model.h"

#include "families/ordinal/ordinal.h"
#include "families/ordinal/scale_identity.h"
#include "likelihood/whole_row.h"
#include "response/category_ranges.h"

namespace ogive {
namespace {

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

OrdinalModel::OrdinalModel(ModelInput& input, LinkPointer link, const OrdinalTerms& terms)
    : CategoricalModel(input, ReadResponse(input)),
      input_(input),
      link_(std::move(link)),
      coding_(BinaryCoding::Read(input.spec, response().categories() - 1)),
      design_(OrdinalDesign::Build(terms, coding_.cuts, input.frame)),
      marginal_thresholds_(coding_.MarginalThresholds(*link_, response().counts)),
      general_(MakeLikelihood(MakeOrdinalLaw(coding_, link_))) {
  if (!design_.is_parallel()) RequireFewCategories(response(), "the option \"nonParallel\"");
  if (coding_.is_adjacent()) RequireFewCategories(response(), "type \"adjacent\"");
  if (!coding_.is_cumulative()) RequireFewIndicators(Cat("type ", Quote(Given("type"))));
  // This refuses ranges that overlap too widely.
  if (response().is_partly_classified()) general_.Shape();
  if (coding_.is_cumulative() && design_.is_parallel() && !design_.has_scale() &&
      general_.Bounds().empty()) {
    plain_.emplace(link_, -1, BracketCategories(response()), design_.location.matrix,
                   input.frame.weights(), marginal_thresholds_);
  }
  RequireIdentifiedScale(general_, design_);
  ReadPenalty(input.spec);
}

const RowLikelihood& OrdinalModel::unpenalised() const {
  if (plain_) return *plain_;
  return general_;
}

OrdinalLikelihood OrdinalModel::MakeLikelihood(LawPointer law) const {
  return {std::move(law), design_, response(), input_.frame.weights(), marginal_thresholds_};
}

std::string OrdinalModel::Given(std::string_view key) const {
  const Value& value = input_.spec.values()[key];
  return value.kind() == Value::Kind::kText ? value.AsText() : "";
}

Dual OrdinalModel::Threshold(size_t cut, const Vector& parameters) const {
  return design_.InUserUnits(Dual::Parameter(parameters, cut) - design_.AtOrigin(cut, parameters),
                             parameters);
}

std::vector<Coefficient> OrdinalModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients;
  for (size_t cut = 0; cut < design_.cuts && lists_thresholds(); ++cut) {
    coefficients.push_back(
        {"threshold", "", CutName(response().factor.levels, cut), Threshold(cut, parameters)});
  }
  const size_t first_slope = coefficients.size();
  // With scale effects, a slope is a log odds ratio only where the scale is one.
  const bool has_ratio = LinkName(input_.spec.values()["link"]) == "logit" && !design_.has_scale();
  Coefficient like{.part = "location", .ratio = has_ratio ? "odds ratio" : ""};
  AppendSlopes(like, design_.location.encoding, parameters, design_.first_slope(), coefficients);
  for (size_t cut = 0; cut < design_.cuts && !design_.is_parallel(); ++cut) {
    like.category = CutName(response().factor.levels, cut);
    AppendSlopes(like, design_.non_parallel.encoding, parameters, design_.first_slope_of(cut),
                 coefficients);
  }
  for (size_t i = first_slope; i < coefficients.size(); ++i) {
    coefficients[i].estimate = design_.InUserUnits(coefficients[i].estimate, parameters);
  }
  AppendSlopes({.part = "scale"}, design_.scale.encoding, parameters, design_.first_scale(),
               coefficients);
  return coefficients;
}

Nesting OrdinalModel::DescribeNesting() const {
  Nesting nesting{"categories", {Given("type"), LinkName(input_.spec.values()["link"])}};
  // Two fits that order the categories differently are different models.
  if (lists_thresholds()) nesting.form.push_back(Join(response().factor.levels.Labels(), " < "));
  nesting.AddDesign("location", design_.location.encoding);
  nesting.AddDesign("location", design_.non_parallel.encoding);
  nesting.AddDesign("nonParallel", design_.non_parallel.encoding);
  nesting.AddDesign("scale", design_.scale.encoding);
  return nesting;
}

void OrdinalModel::Report(const Estimates& estimates, Value& fit, Warnings& warnings) const {
  CategoricalModel::Report(estimates, fit, warnings);
  design_.Save(fit.At("state"));
  WarnOfCrossing(estimates.parameters, warnings);
  if (lists_thresholds()) {
    WarnOfTies(estimates.parameters, warnings);
  } else {
    fit.Set("baseline", ReportThresholds(estimates));
  }
}

Value OrdinalModel::ReportThresholds(const Estimates& estimates) const {
  const size_t cuts = design_.cuts;
  Value baseline = ReportBand("thresholds", response().factor.levels.Save(0, cuts), cuts,
                              -design_.AtOrigin(0, estimates.parameters), estimates);
  if (!design_.has_scale()) return baseline;
  Vector values;
  Vector errors;
  for (size_t cut = 0; cut < cuts; ++cut) {
    const Dual threshold = Threshold(cut, estimates.parameters);
    values.push_back(threshold.value);
    errors.push_back(estimates.StdError(threshold));
  }
  return baseline.Set("estimate", std::move(values)).Set("stdError", std::move(errors));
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
      vanished.push_back(response().factor.levels.Label(bound.index));
    }
  }
  if (vanished.empty()) return;
  warnings.Add("boundary",
               Cat("The fit gives no probability to ", QuotedList(vanished, "or"),
                   ", which no row has exactly, so the thresholds on either side are ", "equal."));
}

std::unique_ptr<Model> BuildOrdinalModel(ModelInput& input) {
  LinkPointer link = ReadLink(input.spec);
  RequireCategoriesOrRanges(input.formula.response, input.frame);
  const OrdinalTerms terms = OrdinalTerms::Read(input.formula.right, input.spec, input.frame);
  return std::make_unique<OrdinalModel>(input, std::move(link), terms);
}

}  // namespace ogive
