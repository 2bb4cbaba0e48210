#include <algorithm>
#include <limits>

#include "algorithms/censored_mcem.h"
#include "design/aliasing.h"
#include "families/censored/censored.h"
#include "families/censored/vanishing_scale.h"
#include "numeric/moments.h"
#include "solver/newton.h"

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
  for (const Vector& column : design.columns) fitted.slopes.push_back(Dot(column, weighted));
  const auto factor = Cholesky::Of(CrossProducts(design, weights));
  fitted.slopes = factor ? factor->Solve(fitted.slopes) : Vector(design.columns.size());
  for (size_t j = 0; j < fitted.slopes.size(); ++j) {
    residuals = Moved(std::move(residuals), -fitted.slopes[j], design.columns[j]);
  }
  fitted.spread = std::sqrt(VarianceOf(residuals, weights));
  fitted.largest_residual = MaxAbs(residuals);
  if (fitted.spread <= rounding + 1e-11 * total_spread) fitted.spread = 0;
  return fitted;
}

class CensoredModel final : public Model {
 public:
  CensoredModel(ModelInput& input, ErrorLaw law, const Terms& scale_terms)
      : law_(std::move(law)),
        seed_(input.spec.Integer("seed", 1, 0, std::numeric_limits<int>::max())),
        data_{LoadLink(law_.link),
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
    const double unit = data_.unit = law_.has_scale ? rough.spread : 1;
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

  const Likelihood& likelihood() const override { return likelihood_; }

  std::vector<Method> Methods() const override {
    std::vector<Method> methods = Model::Methods();
    if (!data_.outcome.entry.empty()) return methods;
    const auto solve = [this](const SolverSettings& settings) {
      // With no maximum to reach, the draws would grow without end.
      Solution direct = MaximiseByNewton(likelihood_, likelihood_.Start(), {});
      if (ScaleVanishes(likelihood_, direct.parameters)) return direct;
      return MaximiseByMcem(likelihood_, settings);
    };
    methods.push_back({"mcem", solve, CensoredMcemDefaults()});
    return methods;
  }

  std::vector<VarianceMethod> Variances(const std::string& method) const override {
    std::vector<VarianceMethod> variances = Model::Variances(method);
    const auto louis = [this](const Solution& solution) {
      return LouisCovariance(data_, solution.parameters, seed_);
    };
    if (method == "mcem") variances.push_back({"louis", louis});
    return variances;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = law_.logged ? "time ratio" : ""}, location_,
                 parameters, 0, coefficients);
    AppendSlopes({.part = "scale"}, scale_, parameters, location_.size(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{"event times", {law_.logged ? "log-linear" : "linear", law_.link}};
    nesting.AddDesign("location", location_);
    nesting.AddDesign("scale", scale_);
    return nesting;
  }

  Dual ErrorVariance(const Vector& parameters, const Value& /*fit*/) const override {
    if (!scale_.variables.empty() || !scale_.offsets.empty()) return kNaN;
    return VarianceOf(*data_.link) *
           Exp(2.0 * data_.scale.LinearPredictor(0, parameters, location_.size()));
  }

  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override {
    if (ScaleVanishes(likelihood_, estimates.parameters)) {
      fit.Set("converged", false);
      warnings.Add("boundary",
                   Cat("The scale goes to zero", scale_.variables.empty() ? "" : " for some rows",
                       ", because one prediction agrees with all the values and limits. The ",
                       "estimates, intervals and p-values mean nothing. It takes finer ",
                       "measurements, or fewer terms, to show a spread."));
    }
    const CensoredOutcome& outcome = data_.outcome;
    Value counts = Value::Record({{"exact", 0}, {"left", 0}, {"right", 0}, {"interval", 0}});
    for (size_t row = 0; row < data_.weights.size(); ++row) {
      std::string_view kind = outcome.is_exact(row) ? "exact" : "interval";
      if (std::isinf(outcome.lower[row])) kind = "left";
      if (std::isinf(outcome.upper[row])) kind = "right";
      Value& count = counts.At(kind);
      count = count.AsNumber() + data_.weights[row];
    }
    if (law_.logged) fit.Set("events", Sum(data_.weights) - counts["right"].AsNumber());
    fit.Set("censoring", std::move(counts)).Set("response", outcome.summary);
    fit.At("state").Set("location", location_.Save()).Set("scale", scale_.Save());
  }

 private:
  ErrorLaw law_;
  uint64_t seed_;
  CensoredData data_;
  Encoding location_;
  Encoding scale_;
  CensoredLikelihood likelihood_{data_};
};

}  // namespace

ErrorLaw ErrorLaw::Read(Options& spec) {
  const std::vector<ErrorLaw> laws{
      {"gaussian", "probit", false}, {"logistic", "logit", false},
      {"weibull", "cloglog", true},  {"exponential", "cloglog", true, false},
      {"lognormal", "probit", true}, {"loglogistic", "logit", true}};
  Strings names;
  for (const ErrorLaw& law : laws) names.push_back(law.name);
  const std::string name = spec.RecordedChoice("distribution", names);
  return laws[std::find(names.begin(), names.end(), name) - names.begin()];
}

std::unique_ptr<Model> BuildCensoredModel(ModelInput& input) {
  ErrorLaw law = ErrorLaw::Read(input.spec);
  if (!law.has_scale && input.spec.Has("scale")) {
    Fail(kBadOption, "The exponential distribution fixes the scale at one. For a \"scale\" ",
         "formula, use distribution \"weibull\".");
  }
  if (!law.has_scale && !input.formula.right.strata.empty()) {
    Fail(kBadFormula,
         "strata() gives each stratum a scale, which the exponential distribution fixes ",
         "at one. Use distribution \"weibull\".");
  }
  Terms scale =
      ParseOneSided(input.spec.Text("scale").value_or(law.has_scale ? "~ 1" : "~ 0"), "scale");
  MoveStrata(input.formula.right, scale);
  RejectSpecialTerms(input.formula.right, "a censored model");
  CensoredOutcome::Require(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  RequireTerms(scale, input.frame);
  return std::make_unique<CensoredModel>(input, std::move(law), scale);
}

}  // namespace ogive
