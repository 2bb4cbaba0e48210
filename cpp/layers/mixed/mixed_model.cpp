#include "layers/mixed/mixed_model.h"

#include <algorithm>

#include "inference/few_clusters.h"
#include "inference/sandwich.h"
#include "layers/mixed/mixed.h"
#include "layers/random_report.h"
#include "likelihood/outcome_units.h"
#include "numeric/distributions.h"
#include "solver/bounded_step.h"
#include "solver/fisher_scoring.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Keeps the loadings near one whatever the units of the outcome.
RandomStructure InUnitsOf(const RowLikelihood& rows, RandomStructure structure) {
  const auto* scaled = dynamic_cast<const InOutcomeUnits*>(&rows);
  if (scaled == nullptr) return structure;
  for (Vector& values : structure.columns) {
    for (double& value : values) value *= scaled->unit();
  }
  for (RandomBlock& block : structure.blocks) {
    for (DesignColumn& column : block.encoding.columns) column.scale /= scaled->unit();
  }
  return structure;
}

bool HasLateEntry(const RowLikelihood& rows) {
  for (size_t row = 0; row < rows.rows(); ++row) {
    for (size_t index = 0, count = rows.CountPieces(row); index < count; ++index) {
      if (rows.IsEntryPiece(row, index)) return true;
    }
  }
  return false;
}

bool ReadMarginalEntry(const RowLikelihood& rows, Options& spec) {
  // Where no row enters late the two treatments agree, but asking for one is still reasonable.
  if (spec.values()["model"].AsText() != "survival") return false;
  return spec.Nested("random").Choice("truncation", {"marginal", "conditional"}) == "marginal" &&
         HasLateEntry(rows);
}

// A category seen once for each level cannot tell the level's effect from the row's own error.
void RejectSingleObservations(const RandomStructure& structure, ModelInput& input) {
  const std::string& model = input.spec.values()["model"].AsText();
  if (model == "survival" || model == "discrete-hazard") return;
  for (const GroupingFactor& factor : structure.factors) {
    if (factor.groups.size() < input.frame.rows() || MaxAbs(input.frame.weights()) > 1) continue;
    Fail(kNoVariation, "Every level of ", Quote(factor.name),
         " has one observation, so its effect ",
         "cannot be told from chance. A random term needs levels that repeat.");
  }
}

// A finer scheme that moves the log-likelihood by less than this is the last one tried.
double SettledChange(const Scheme& scheme) { return scheme.samples > 0 ? 0.1 : 1e-4; }

// Goes on from where a solution stopped, with the iterations that it left.
Solution Continue(Solution earlier, const MixedModel::Maximiser& maximise,
                  SolverSettings settings) {
  settings.max_iterations -= earlier.iterations;
  Solution later = maximise(std::move(earlier.parameters), settings);
  later.trace.insert(later.trace.begin(), earlier.trace.data(),
                     earlier.trace.data() + earlier.iterations);
  later.iterations += earlier.iterations;
  return later;
}

}  // namespace

MixedModel::MixedModel(std::unique_ptr<Model> base, const RowLikelihood& rows,
                       const std::vector<RandomTerm>& terms, ModelInput& input)
    : base_(std::move(base)),
      rows_(rows),
      uniform_(input.spec.Nested("random").Choice("distribution", {"normal", "uniform"}) ==
               "uniform"),
      structure_(InUnitsOf(
          rows, BuildRandomStructure(terms,
                                     input.spec.Nested("random").Choice(
                                         "structure", {"unstructured", "diagonal", "shared"}),
                                     rows.location_channels(), rows.Shape().size(), input.frame))),
      schemes_(ReadSchemes(input.spec, structure_, uniform_)),
      marginal_(MakeMarginalLikelihood(rows, structure_, schemes_.front(),
                                       ReadMarginalEntry(rows, input.spec))) {
  RejectSingleObservations(structure_, input);
  const std::string& model = input.spec.values()["model"].AsText();
  if (model == "ordinal") monte_carlo_method_ = "mcem";
  if (model == "multinomial") monte_carlo_method_ = "mcqem";
  const auto rotates = [](const RandomBlock& block) {
    return block.structure == "unstructured" && block.effects.size > 1;
  };
  // Unlike a normal law, a box changes when it is rotated, so the order of the terms would matter.
  if (uniform_ && std::any_of(structure_.blocks.begin(), structure_.blocks.end(), rotates)) {
    input.warnings.Add(
        "order-matters",
        Cat("Correlated uniform effects are built up from the first term's, so the fit ",
            "depends on the order of the terms. Structure \"diagonal\" or \"shared\" does not."));
  }
}

Vector MixedModel::Start() const {
  const Solution without = MaximiseByNewton(rows_, rows_.Start(), {});
  const bool converged = without.status == Solution::Status::kConverged;
  if (converged || !without.drift.empty()) log_lik_without_ = without.log_lik;
  Vector start = converged ? without.parameters : rows_.Start();
  start.insert(start.end(), structure_.start.begin(), structure_.start.end());
  return start;
}

Solution MixedModel::Refine(const Maximiser& maximise, const SolverSettings& settings) const {
  Solution solution{.parameters = Start()};
  for (const Scheme& scheme : schemes_) {
    scheme_ = &scheme;
    marginal_->SetScheme(scheme);
    const double coarser = solution.log_lik;
    solution = Continue(std::move(solution), maximise, settings);
    last_change_ = std::abs(solution.log_lik - coarser);
    if (last_change_ < SettledChange(scheme) || !solution.drift.empty()) break;
  }
  return solution;
}

// Steers by the analytic information. Where that is not the curvature of the approximation in use,
// or proves too far from it to converge, the last steps use the exact curvature.
Solution MixedModel::Newton(const SolverSettings& settings) const {
  constexpr int kPatience = 20;
  const auto newton = [this](Vector start, const SolverSettings& each) {
    return MaximiseByNewton(*marginal_, std::move(start), each);
  };
  const auto steer = [&](Vector start, SolverSettings each) {
    each.max_iterations = std::min(each.max_iterations, kPatience);
    return newton(std::move(start), each);
  };
  marginal_->set_exact_curvature(false);
  if (schemes_.front().samples > 0) return Undamp(Refine(newton, settings));
  Solution steered = Refine(steer, settings);
  const bool rough = scheme_->adaptive && scheme_->points < 5 && schemes_.size() == 1;
  const bool done = steered.status == Solution::Status::kConverged && !rough;
  if (done || !steered.drift.empty()) return steered;
  marginal_->set_exact_curvature(true);
  return Continue(std::move(steered), newton, settings);
}

// With many effects, some directions in the loadings are so flat that the sampling error of
// quasi-Monte Carlo rules them. Steps are damped there, so that they do not chase it. Standard
// errors keep no more of that damping than it takes to make the information positive definite.
Solution MixedModel::Undamp(Solution solution) const {
  if (solution.status != Solution::Status::kConverged) return solution;
  Derivatives at(marginal_->Shape());
  marginal_->Evaluate(solution.parameters, &at);
  for (const double share : {1.0, 0.99, 0.9, 0.7}) {
    BorderedMatrix information = at.information;
    for (size_t j = structure_.first_loading; j < structure_.parameters(); ++j) {
      information(j, j) -= share * marginal_->damping();
    }
    auto step =
        StepWithinBounds(information, at.gradient, solution.parameters, marginal_->Bounds());
    if (!step) continue;
    solution.information = std::move(step->factor);
    break;
  }
  return solution;
}

std::vector<Method> MixedModel::Methods() const {
  // Sampling error in the log-likelihood is larger than even this tolerance.
  std::vector<Method> methods{{"newton",
                               [this](const SolverSettings& settings) { return Newton(settings); },
                               {.tolerance = schemes_.front().samples > 0 ? 1e-3 : 1e-10}}};
  AddMonteCarloMethod(methods);
  if (!marginal_->has_independent_clusters()) return methods;
  const auto scoring = [this](Vector start, const SolverSettings& settings) {
    return MaximiseByScoring(
        *marginal_, [this](const Vector& at) { return marginal_->ClusterScores(at); },
        std::move(start), settings);
  };
  methods.push_back(
      {"fisher-scoring",
       [this, scoring](const SolverSettings& settings) { return Refine(scoring, settings); },
       {.tolerance = 1e-9, .max_iterations = 5000}});
  return methods;
}

// The independent units are the levels of the outer factor, or clusters made of whole levels.
UnitScores MixedModel::Scores(const Vector& parameters, const Units& units,
                              Units& as_clusters) const {
  std::vector<SparseVector> scores = marginal_->ClusterScores(parameters);
  const GroupingFactor& factor = structure_.factors.front();
  if (!units.clusters.empty()) {
    Codes owners(scores.size(), -1);
    std::vector<SparseVector> sums(units.distinct);
    for (size_t row = 0; row < units.clusters.size(); ++row) {
      const int32_t level = factor.groups.codes[row];
      const int32_t owner = std::exchange(owners[level], units.clusters[row]);
      SparseVector& sum = sums[units.clusters[row]];
      if (owner < 0) sum.insert(sum.end(), scores[level].begin(), scores[level].end());
      if (owner < 0 || owner == units.clusters[row]) continue;
      Fail(kBadOption, "Option \"cluster\" splits ", factor.groups.Label(level),
           ", whose rows share ", "a random effect. Each cluster must be made of whole levels of ",
           Quote(factor.name), ".");
    }
    scores = std::move(sums);
  } else {
    WarnOfFewClusters(factor.name, factor.groups.codes, factor.groups.size(), rows_.weights(),
                      *units.warnings);
  }
  as_clusters = units;
  as_clusters.distinct = scores.size();
  as_clusters.count = static_cast<double>(scores.size());
  if (units.correction != 1) as_clusters.correction = as_clusters.count / (as_clusters.count - 1);
  return [scores = std::move(scores)](const ScoreSink& sink) {
    for (const SparseVector& score : scores) sink(1, Merged(score));
  };
}

std::vector<VarianceMethod> MixedModel::Variances(const std::string& method) const {
  std::vector<VarianceMethod> variances = Model::Variances(method);
  AddMonteCarloVariances(method, variances);
  if (!marginal_->has_independent_clusters()) return variances;
  using Result = std::optional<Covariance>;
  const auto sandwich = [this](const Solution& solution, const Units& units) -> Result {
    if (!solution.information) return {};
    Units clusters;
    const UnitScores scores = Scores(solution.parameters, units, clusters);
    return Sandwich(Covariance(*solution.information), scores, clusters);
  };
  const auto outer_product = [this](const Solution& solution, const Units& units) -> Result {
    if (!solution.information || !solution.drift.empty()) return {};
    Units clusters;
    const size_t banded = solution.information->band().size();
    return OuterProduct(banded, solution.parameters.size() - banded,
                        Scores(solution.parameters, units, clusters));
  };
  variances.push_back({.name = "sandwich", .by_unit = sandwich});
  variances.push_back({.name = "outer-product", .by_unit = outer_product});
  return variances;
}

Nesting MixedModel::DescribeNesting() const {
  Nesting nesting = base_->DescribeNesting();
  for (const RandomBlock& block : structure_.blocks) {
    const std::string part =
        Cat(uniform_ ? "uniform" : "normal", " effects of ", structure_.factors[block.factor].name);
    nesting.AddDesign(part, block.encoding);
    nesting.variances += block.effects.size;
    if (structure_.channels * block.columns.size == 1) continue;
    // Independent effects and one shared effect are each a special case of correlated ones.
    if (block.structure != "shared") nesting.AddFeature(part + " that are separate");
    if (block.structure != "diagonal") nesting.AddFeature(part + " that are correlated");
  }
  return nesting;
}

void MixedModel::ReportIntegration(Value& fit, Warnings& warnings) const {
  fit.Set("quadrature", scheme_->Describe()).At("quadrature").Set("change", last_change_);
  if (last_change_ > (scheme_->samples > 0 ? 1 : 0.01) && fit["converged"].AsFlag()) {
    warnings.Add(
        "inexact-integral",
        Cat("The finest integration tried still moved the log-likelihood by ",
            std::ceil(last_change_ * 100) / 100,
            ", so the estimates are approximate. Try more with the option \"quadrature\"."));
  }
  const double statistic = std::max(2 * (fit["logLik"].AsNumber() - log_lik_without_), 0.0);
  const auto df = static_cast<double>(structure_.loadings.size());
  fit.Set("randomTest",
          Value::Record(
              {{"statistic", statistic}, {"df", df}, {"pValue", BoundaryPValue(statistic, df)}}));
}

void MixedModel::Report(const Estimates& estimates, Value& fit, Warnings& warnings) const {
  base_->Report(estimates, fit, warnings);
  ReportIntegration(fit, warnings);
  const std::vector<Posterior> posteriors = marginal_->Posteriors(estimates.parameters);
  fit.Set("random", ReportRandomEffects({structure_, estimates, posteriors,
                                         base_->ErrorVariance(estimates.parameters, fit), fit},
                                        warnings));
  fit.At("state").Set("random", SaveRandomEffects(structure_, posteriors, uniform_));
}

std::unique_ptr<Model> BuildMixedModel(const Family& family, ModelInput& input) {
  const std::vector<RandomTerm> terms = TakeRandomTerms(input.formula.right, input.frame);
  const auto refuse = [&](std::string_view what) {
    Fail(kBadOption, "Random terms do not apply to ", what,
         ". They work with ordinal, multinomial, ",
         "survival, discrete-hazard and censored models; for errors that allow for clusters in ",
         "another model, use the option \"cluster\".");
  };
  if (input.spec.Choice("penalty", {"none", "firth"}) != "none") refuse("a penalised model");
  if (family.name == "cox" || family.name == "gee") refuse(Cat("model ", Quote(family.name)));
  std::unique_ptr<Model> base = family.build(input);
  const auto* rows = dynamic_cast<const RowLikelihood*>(&base->likelihood());
  if (rows == nullptr) refuse("this model");
  return std::make_unique<MixedModel>(std::move(base), *rows, terms, input);
}

}  // namespace ogive
