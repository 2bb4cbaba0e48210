#include "families/censored/censored_model.h"

#include <algorithm>

#include "design/aliasing.h"
#include "families/censored/censored.h"
#include "families/censored/vanishing_scale.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

struct LeastSquares {
  Vector slopes;
  double spread = 0;
  double largest_residual = 0;
};

// Of each row's typical value, ignoring that it is censored.
LeastSquares FitTypicalValues(const CensoredOutcome& outcome, const DesignMatrix& design,
                              const Vector& weights) {
  Vector residuals(weights.size());
  for (size_t row = 0; row < weights.size(); ++row) residuals[row] = outcome.Typical(row);
  const auto unknown =
      RowsWhere(weights.size(), [&](size_t row) { return std::isnan(residuals[row]); });
  Vector known_weights = weights;
  for (const size_t row : unknown) residuals[row] = known_weights[row] = 0;
  const double mean = Dot(residuals, known_weights) / Sum(known_weights);
  for (const size_t row : unknown) residuals[row] = mean;
  if (!design.offset.empty()) residuals = Moved(std::move(residuals), -1, design.offset);
  const double total_spread = std::sqrt(VarianceOf(residuals, weights));
  const double rounding = 1e-14 * MaxAbs(residuals);

  LeastSquares fitted;
  Vector weighted = residuals;
  for (size_t row = 0; row < weights.size(); ++row) weighted[row] *= weights[row];
  fitted.slopes = design.TransposedProduct(weighted);
  const auto factor = Cholesky::Of(CrossProducts(design, weights));
  fitted.slopes = factor ? factor->Solve(fitted.slopes) : Vector(design.columns.size());
  design.AddProduct(Moved(Vector(fitted.slopes.size()), -1, fitted.slopes).data(), residuals);
  fitted.spread = std::sqrt(VarianceOf(residuals, weights));
  fitted.largest_residual = MaxAbs(residuals);
  if (fitted.spread <= rounding + 1e-11 * total_spread) fitted.spread = 0;
  return fitted;
}

}  // namespace

CensoredModel::CensoredModel(ModelInput& input, const ErrorLaw& law, const Terms& scale_terms)
    : law_(law),
      ratio_(input.traits.ratio),
      data_{MakeLink({law_.link}),
            CensoredOutcome::Read(input.formula.response, law_.logged, input.frame),
            input.frame.weights()} {
  Design location = BuildDesign(input.formula.right, input.frame, {.own_intercept = true});
  Design scale = BuildDesign(scale_terms, input.frame, {.own_intercept = true});
  if (location.encoding.size() + scale.encoding.size() == 0) {
    Fail(kBadFormula, "The formula has nothing to estimate. Keep the intercept.");
  }
  const LeastSquares rough = FitTypicalValues(data_.outcome, location.matrix, data_.weights);
  if (rough.spread == 0 && law_.has_scale) {
    Fail(kNoVariation, "The values or limits of ", Quote(Label(input.formula.response)),
         " are constant, or follow exactly from the predictors, so they say nothing of the ",
         "spread. For above or below one limit, use model \"ordinal\".");
  }
  input.facts.late_entry = !data_.outcome.entry.empty();
  const double unit = data_.unit = RememberUnit(law_.has_scale ? rough.spread : 1, input.frame);
  Magnify(unit, location);
  for (const double slope : rough.slopes) data_.start.push_back(slope / unit);
  // A wide start keeps an outlier out of the doubly exponential tail.
  if (scale_terms.intercept) {
    data_.start.push_back(std::log(std::max(unit, rough.largest_residual / 8)));
  }
  data_.start.resize(location.encoding.size() + scale.encoding.size());
  location_ = std::move(location.encoding);
  scale_ = std::move(scale.encoding);
  data_.location = std::move(location.matrix);
  data_.scale = std::move(scale.matrix);
}

std::vector<Coefficient> CensoredModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients;
  AppendSlopes({.part = "location", .ratio = ratio_}, location_, parameters, 0, coefficients);
  AppendSlopes({.part = "scale"}, scale_, parameters, location_.size(), coefficients);
  return coefficients;
}

Nesting CensoredModel::DescribeNesting() const {
  Nesting nesting{"event times", {law_.logged ? "log-linear" : "linear", law_.link}};
  nesting.AddDesign("location", location_);
  nesting.AddDesign("scale", scale_);
  return nesting;
}

Dual CensoredModel::ErrorVariance(const Vector& parameters, const Spec& /*spec*/) const {
  if (!scale_.variables.empty() || !scale_.offsets.empty()) return kNaN;
  return VarianceOf(*data_.link) *
         Exp(2.0 * data_.scale.LinearPredictor(0, parameters, location_.size()));
}

void CensoredModel::Report(Fit& fit, Warnings& warnings) const {
  if (ScaleVanishes(likelihood_, fit.estimates.parameters)) {
    fit.converged = false;
    warnings.Add("boundary",
                 Cat("The scale goes to zero", scale_.variables.empty() ? "" : " for some rows",
                     ", because one prediction agrees with all the values and limits. The ",
                     "estimates, intervals and p-values mean nothing. It takes finer ",
                     "measurements, or fewer terms, to show a spread."));
  }
  const CensoredOutcome& outcome = data_.outcome;
  Censoring& counts = fit.censoring.emplace();
  for (size_t row = 0; row < data_.weights.size(); ++row) {
    double* count = outcome.is_exact(row) ? &counts.exact : &counts.interval;
    if (std::isinf(outcome.lower[row])) count = &counts.left;
    if (std::isinf(outcome.upper[row])) count = &counts.right;
    *count += data_.weights[row];
  }
  if (law_.logged) fit.events = Sum(data_.weights) - counts.right;
  fit.response = outcome.summary;
  fit.state.Set("location", location_.Save()).Set("scale", scale_.Save());
}

std::unique_ptr<CensoredModel> BuildCensoredModel(ModelInput& input) {
  const ErrorLaw& law = ErrorLaw::Named(input.spec.distribution);
  Terms scale = ParseOneSided(input.spec.scale.value_or(law.has_scale ? "~ 1" : "~ 0"), "scale");
  MoveStrata(input.formula.right, scale);

  CensoredOutcome::Require(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  RequireTerms(scale, input.frame);
  return std::make_unique<CensoredModel>(input, law, scale);
}

}  // namespace ogive
