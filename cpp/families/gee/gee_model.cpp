#include <numbers>

#include "families/gee/gee.h"
#include "families/gee/joint_equations.h"
#include "families/gee/mean_equations.h"
#include "families/gee/working_safety.h"
#include "inference/sandwich.h"
#include "solver/newton.h"

namespace ogive {
namespace {

class GeeModel final : public Model {
 public:
  explicit GeeModel(ModelInput& input) : input_(input), panel_(input) {
    if (input.spec.method == "gee2") joint_.emplace(panel_);
    Use({[this](const SolverSettings& settings) { return RequireApart(SolveSafely(settings)); },
         {.tolerance = joint_ ? 1e-10 : 1e-12, .max_iterations = 500}});
  }

  const Likelihood& likelihood() const override {
    Fail(kBadOption, "A gee model has no likelihood, which this needs. Use its Wald intervals and ",
         "its QIC, or fit a model that has a likelihood.");
  }

  ModelParts parts() const override { return {}; }

  Solution SolveFrom(Vector start, const Penalty& penalty,
                     const SolverSettings& settings) const override {
    // A penalty is taken off a likelihood, so with one this fails as `likelihood` does.
    if (penalty) return Model::SolveFrom(std::move(start), penalty, settings);
    if (is_joint()) return MaximiseFrom(*joint_, {}, std::move(start), settings);
    return RequireApart(
        SolveMeanEquations(panel_, settings, fault_ == WorkingFault::kNone, std::move(start)));
  }

  Scores ScoresAt(const Vector& parameters) const override {
    const std::shared_ptr<const Equations> equations = Refit(parameters).equations;
    Scores scores = equations->BlockScores(parameters);
    scores.append = [equations, append = std::move(scores.append)](
                        size_t block, SparseVector& out) { append(block, out); };
    return scores;
  }

  std::optional<Covariance> Bread(const Solution& solution) const override {
    if (!solution.information) return {};
    return Refit(solution.parameters).bread;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    for (const Marginal& marginal : panel_.marginals()) {
      const std::string category = panel_.marginals().size() > 1 ? marginal.name() : "";
      marginal.AppendCoefficients(
          {.part = "location", .category = category, .ratio = input_.traits.ratio}, parameters,
          coefficients);
    }
    if (!is_joint()) return coefficients;
    size_t index = panel_.mean_parameters();
    for (const std::string& name : AssociationNames()) {
      coefficients.push_back({"correlation", "", name, Dual::Parameter(parameters, index++)});
    }
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{"nothing",
                    {input_.spec.link ? LinkName(input_.link()) : "no link",
                     input_.spec.correlation, input_.spec.method}};
    const std::string& type = input_.spec.type;
    if (!type.empty() && type != "cumulative") nesting.form.push_back(type);
    for (const Marginal& marginal : panel_.marginals()) {
      const OrdinalDesign& design = marginal.design();
      nesting.AddDesign(marginal.name(), design.location.encoding);
      nesting.AddDesign(marginal.name(), design.non_parallel.encoding);
      nesting.AddDesign("nonParallel", design.non_parallel.encoding);
    }
    return nesting;
  }

  void Report(Fit& fit, Warnings& warnings) const override {
    const Refitted refitted = Refit(fit.estimates.parameters);
    fit.qic = fit.estimates.covariance ? Qic(refitted, fit.estimates.parameters) : kNaN;
    fit.working = ReportWorking(refitted.working);
    if (!panel_.units().clusters.empty()) fit.clusters = panel_.units().count;
    WarnOfWorking(fault_, refitted.working, warnings);
    fit.response = {Label(input_.formula.response)};
    Value::List outcomes;
    for (const Marginal& marginal : panel_.marginals()) {
      fit.response.checksum += marginal.Summary().checksum;
      marginal.design().Save(outcomes.emplace_back(Value::Record({{"name", marginal.name()}})));
    }
    if (outcomes.size() == 1) fit.response = panel_.marginals()[0].Summary();
    fit.state.Set("outcomes", std::move(outcomes));
  }

 private:
  // The equations that were solved, as they stand at their solution.
  struct Refitted {
    std::shared_ptr<Equations> equations;
    Working working;
    std::optional<Covariance> bread;
  };

  bool is_joint() const { return joint_ && fault_ == WorkingFault::kNone; }

  Solution SolveSafely(const SolverSettings& settings) const {
    fault_ = WorkingFault::kNone;
    refitted_at_.clear();
    Solution solution = joint_ ? joint_->Solve(settings) : SolveMeanEquations(panel_, settings);
    if (panel_.structure() == Structure::kIndependence || !solution.drift.empty()) return solution;
    const Vector& found = solution.parameters;
    fault_ = FindWorkingFault(panel_, Refit(found).working,
                              {found.data(), found.data() + panel_.mean_parameters()});
    if (fault_ == WorkingFault::kNone) return solution;
    refitted_at_.clear();
    return SolveMeanEquations(panel_, settings, /*associated=*/false);
  }

  // Where two cumulative curves meet, the working covariance is singular and the equations
  // unsolved.
  Solution RequireApart(Solution solution) const {
    const auto rows = panel_.marginals()[0].RowsWhereCurvesMeet(solution.parameters);
    if (rows.empty()) return solution;
    Fail(kBadOption, "The fitted cumulative curves would cross in ", input_.frame.NameRows(rows),
         ", and a gee needs a probability for every category in every row. Put fewer terms in ",
         "\"nonParallel\", merge sparse categories, or use type \"adjacent\" or \"continuation\", "
         "which cannot cross.");
  }

  // Several parts of a report ask for the same.
  Refitted Refit(const Vector& parameters) const {
    if (parameters != refitted_at_) refitted_ = RefitAfresh(parameters);
    refitted_at_ = parameters;
    return refitted_;
  }

  Refitted RefitAfresh(const Vector& parameters) const {
    Derivatives derivatives({EnvelopeMatrix(), parameters.size()});
    double objective = kNaN;
    Refitted refitted;
    if (is_joint()) {
      objective = joint_->Evaluate(parameters, &derivatives);
      refitted = {std::make_shared<JointEquations>(*joint_), joint_->WorkingAt(parameters)};
    } else {
      const MeanEquations means = MeanEquations::At(panel_, parameters, derivatives, objective,
                                                    fault_ == WorkingFault::kNone);
      refitted = {std::make_shared<MeanEquations>(means), means.working()};
    }
    if (std::isfinite(objective))
      refitted.bread = Covariance::Inverting(std::move(derivatives.information));
    return refitted;
  }

  // Pan's criterion, -2 Q + 2 trace(information under independence times sandwich). For Gaussian
  // outcomes Q is the normal log-likelihood at its best variance, so that units do not matter.
  double Qic(const Refitted& refitted, const Vector& parameters) const {
    if (!refitted.bread) return kNaN;
    const Covariance robust =
        Sandwich(*refitted.bread, refitted.equations->BlockScores(parameters), panel_.units());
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
        qic += (i == j ? 2 : 4) * derivatives.information.corner(i, j) * robust.dense()(i, j);
      }
    }
    return qic;
  }

  // In the order of `Panel::ParameterOf`.
  Strings AssociationNames() const {
    if (panel_.structure() != Structure::kUnstructured) return {input_.spec.correlation};
    Strings names;
    const Levels& occasions = panel_.occasions();
    for (size_t i = 1; i < occasions.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        names.push_back(Cat(occasions.Label(j), "|", occasions.Label(i)));
    }
    return names;
  }

  WorkingCovariance ReportWorking(const Working& working) const {
    const bool ordinal = panel_.family() == MeanFamily::kOrdinal;
    WorkingCovariance report{ordinal ? "odds ratio" : "correlation", AssociationNames(),
                             working.association, working.dispersions};
    for (double& parameter : report.association)
      parameter = ordinal ? std::exp(parameter) : parameter;
    return report;
  }

  ModelInput& input_;
  Panel panel_;
  // Only for the method "gee2", whose parameters differ.
  std::optional<JointEquations> joint_;
  // Why the last solution is that of independence, if it is.
  mutable WorkingFault fault_ = WorkingFault::kNone;
  mutable Vector refitted_at_;
  mutable Refitted refitted_;
};

}  // namespace

ModelPointer BuildGeeModel(ModelInput& input) { return std::make_unique<GeeModel>(input); }

}  // namespace ogive
