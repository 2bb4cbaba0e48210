#include <numbers>

#include "families/gee/gee.h"
#include "families/gee/joint_equations.h"
#include "families/gee/mean_equations.h"
#include "families/gee/working_safety.h"

namespace ogive {
namespace {

class GeeModel final : public Model {
 public:
  explicit GeeModel(ModelInput& input)
      : spec_(input.spec.values()), response_name_(Label(input.formula.response)), panel_(input) {
    const Value& method = spec_["method"];
    if (method.kind() == Value::Kind::kText && method.AsText() == "gee2") joint_.emplace(panel_);
  }

  const Likelihood& likelihood() const override {
    Fail(kBadOption, "A gee model has no likelihood, which this needs. Use its Wald intervals and ",
         "its QIC, or fit a model that has a likelihood.");
  }

  std::vector<Method> Methods() const override {
    const SolverSettings defaults{.tolerance = 1e-12, .max_iterations = 500};
    const auto solve = [this](const SolverSettings& settings) { return Solve(settings); };
    return {{"gee", solve, defaults}, {"gee2", solve, {.max_iterations = 500}}};
  }

  std::vector<VarianceMethod> Variances(const std::string& /*method*/) const override {
    using Result = std::optional<Covariance>;
    const auto sandwich = [this](const Solution& solution, const Units& units) -> Result {
      if (!solution.information) return {};
      return Refit(solution.parameters).Robust(solution.parameters, units);
    };
    const auto model_based = [this](const Solution& solution) -> Result {
      if (!solution.information) return {};
      return Refit(solution.parameters).bread;
    };
    return {{.name = "sandwich", .by_unit = sandwich}, {"observed", model_based}};
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    for (const Marginal& marginal : panel_.marginals()) {
      const std::string category = panel_.marginals().size() > 1 ? marginal.name() : "";
      marginal.AppendCoefficients({.part = "location", .category = category, .ratio = RatioName()},
                                  parameters, coefficients);
    }
    if (!is_joint()) return coefficients;
    size_t index = panel_.mean_parameters();
    for (const std::string& name : AssociationNames()) {
      coefficients.push_back({"correlation", "", name, Dual::Parameter(parameters, index++)});
    }
    return coefficients;
  }

  Nesting DescribeNesting() const override { return {"nothing"}; }

  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override {
    const Refitted refitted = Refit(estimates.parameters);
    fit.Set("qic", estimates.covariance ? Qic(refitted, estimates.parameters) : kNaN);
    fit.Set("working", ReportWorking(refitted.working));
    if (!panel_.units().clusters.empty()) fit.Set("clusters", panel_.units().count);
    WarnOfWorking(fault_, refitted.working, warnings);
    Value response = panel_.marginals()[0].Summary();
    Value::List outcomes;
    std::string checksum;
    for (const Marginal& marginal : panel_.marginals()) {
      checksum += marginal.Summary()["checksum"].AsText();
      outcomes.push_back(
          Value::Record({{"name", marginal.name()}, {"location", marginal.encoding().Save()}}));
    }
    if (outcomes.size() > 1) {
      response = Value::Record({{"name", response_name_}, {"checksum", checksum}});
    }
    fit.Set("response", std::move(response));
    fit.At("state").Set("outcomes", std::move(outcomes));
  }

 private:
  // The equations that were solved, as they stand at their solution.
  struct Refitted {
    std::optional<Covariance> Robust(const Vector& parameters, const Units& units) const {
      if (!bread) return {};
      return equations->Robust(*bread, parameters, units);
    }

    std::unique_ptr<Equations> equations;
    Working working;
    std::optional<Covariance> bread;
  };

  bool is_joint() const { return joint_ && fault_ == WorkingFault::kNone; }

  Solution Solve(const SolverSettings& settings) const {
    fault_ = WorkingFault::kNone;
    Solution solution = joint_ ? joint_->Solve(settings) : SolveMeanEquations(panel_, settings);
    if (panel_.structure() == Structure::kIndependence || !solution.drift.empty()) return solution;
    const Vector& found = solution.parameters;
    fault_ = FindWorkingFault(panel_, Refit(found).working,
                              {found.data(), found.data() + panel_.mean_parameters()});
    if (fault_ == WorkingFault::kNone) return solution;
    return SolveMeanEquations(panel_, settings, /*associated=*/false);
  }

  Refitted Refit(const Vector& parameters) const {
    Derivatives derivatives({EnvelopeMatrix(), parameters.size()});
    double objective = kNaN;
    Refitted refitted;
    if (is_joint()) {
      objective = joint_->Evaluate(parameters, &derivatives);
      refitted = {std::make_unique<JointEquations>(*joint_), joint_->WorkingAt(parameters)};
    } else {
      const MeanEquations means = MeanEquations::At(panel_, parameters, derivatives, objective,
                                                    fault_ == WorkingFault::kNone);
      refitted = {std::make_unique<MeanEquations>(means), means.working()};
    }
    const auto factor = BorderedFactor::Of(std::move(derivatives.information));
    if (factor && std::isfinite(objective)) refitted.bread.emplace(*factor);
    return refitted;
  }

  // Pan's criterion, -2 Q + 2 trace(information under independence times sandwich). For Gaussian
  // outcomes Q is the normal log-likelihood at its best variance, so that units do not matter.
  double Qic(const Refitted& refitted, const Vector& parameters) const {
    const std::optional<Covariance> robust = refitted.Robust(parameters, panel_.units());
    if (!robust) return kNaN;
    const Vector means(parameters.data(), parameters.data() + panel_.mean_parameters());
    Working independent = Working::Independent(panel_);
    double qic = 0;
    if (panel_.family() == MeanFamily::kGaussian) {
      independent.dispersions = Working::Estimate(panel_, means).dispersions;
      for (const double dispersion : independent.dispersions) {
        qic += Sum(panel_.weights()) * std::log(2 * std::numbers::pi * dispersion);
      }
    }
    const MeanEquations equations(panel_, independent);
    Derivatives derivatives(equations.Shape());
    qic -= 2 * equations.Evaluate(means, &derivatives);
    for (size_t i = 0; i < means.size(); ++i) {
      for (size_t j = 0; j <= i; ++j) {
        qic += (i == j ? 2 : 4) * derivatives.information.corner(i, j) * robust->dense()(i, j);
      }
    }
    return qic;
  }

  // In the order of `Panel::ParameterOf`.
  Strings AssociationNames() const {
    if (panel_.structure() != Structure::kUnstructured) return {spec_["correlation"].AsText()};
    Strings names;
    const Levels& occasions = panel_.occasions();
    for (size_t i = 1; i < occasions.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        names.push_back(Cat(occasions.Label(j), "|", occasions.Label(i)));
    }
    return names;
  }

  Value ReportWorking(const Working& working) const {
    const bool ordinal = panel_.family() == MeanFamily::kOrdinal;
    const Strings names = AssociationNames();
    Value::List association;
    for (size_t k = 0; k < working.association.size(); ++k) {
      const double parameter = working.association[k];
      association.push_back(Value::Record(
          {{"term", names[k]}, {"estimate", ordinal ? std::exp(parameter) : parameter}}));
    }
    return Value::Record({{"measure", ordinal ? "odds ratio" : "correlation"},
                          {"association", association},
                          {"dispersion", working.dispersions}});
  }

  std::string RatioName() const {
    if (panel_.family() == MeanFamily::kPoisson) return "rate ratio";
    const Value& link = spec_["link"];
    return link.kind() == Value::Kind::kText && link.AsText() == "logit" ? "odds ratio" : "";
  }

  const Value& spec_;
  std::string response_name_;
  Panel panel_;
  // Only for the method "gee2", whose parameters differ.
  std::optional<JointEquations> joint_;
  // Why the last solution is that of independence, if it is.
  mutable WorkingFault fault_ = WorkingFault::kNone;
};

}  // namespace

std::unique_ptr<Model> BuildGeeModel(ModelInput& input) {
  RejectSpecialTerms(input.formula.right, "a gee model, which takes \"cluster\" in its place");
  return std::make_unique<GeeModel>(input);
}

}  // namespace ogive
