#include "layers/mixed/mixed_model.h"

#include <algorithm>
#include <utility>

#include "core/long_call.h"
#include "layers/effects_law.h"
#include "layers/integrated.h"
#include "layers/mixed/mixed.h"
#include "layers/random_report.h"
#include "numeric/distributions.h"
#include "solver/bounded_step.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Keeps the loadings near one whatever the units of the outcome.
RandomStructure InUnits(double unit, RandomStructure structure) {
  for (Vector& values : structure.columns) {
    for (double& value : values) value *= unit;
  }
  for (RandomBlock& block : structure.blocks) {
    for (DesignColumn& column : block.encoding.columns) column.scale /= unit;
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

RandomSpec RandomOf(const Spec& spec) {
  RandomSpec random = spec.random.value_or(RandomSpec());
  if (random.structure.empty()) random.structure = "unstructured";
  return random;
}

bool DividesByMarginalEntry(const RowLikelihood& rows, const ModelInput& input) {
  return input.traits.selects_entrants && RandomOf(input.spec).truncation != "conditional" &&
         HasLateEntry(rows);
}

// Very roughly: ten evaluations of the information with the second scheme, or with the only one.
void AnnounceLongIntegrals(const RandomStructure& structure, const std::vector<Scheme>& schemes,
                           size_t rows, const Monitor& monitor) {
  const Scheme& scheme = schemes[std::min<size_t>(1, schemes.size() - 1)];
  const auto effects = static_cast<double>(structure.effects());
  const double points = scheme.samples > 0 ? scheme.samples : std::pow(scheme.points, effects);
  const double for_row = 20 + std::pow(structure.channels, 2) * effects;
  const double for_level = 2 * std::pow(structure.loadings.size(), 2);
  const auto levels = static_cast<double>(structure.factors.back().groups.size());
  const double nanoseconds = points * (static_cast<double>(rows) * for_row + levels * for_level);
  AnnounceIfLong(monitor, 10 * nanoseconds / 1e9,
                 Cat("Each row has ", effects, " random effect", effects > 1 ? "s" : "",
                     ", integrated over ", points, " points. It would be quicker with ",
                     structure.channels > 1
                         ? "fewer categories, or structure \"shared\" in the option \"random\"."
                     : effects > 4 ? "fewer random slopes."
                                   : "quadrature.points set to 1, which is less exact."));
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

MixedModel::MixedModel(ModelPointer conditional, const std::vector<RandomTerm>& terms,
                       ModelInput& input)
    : Layer(std::move(conditional)),
      rows_(*inner().parts().rows),
      structure_(InUnits(
          inner().parts().unit,
          BuildRandomStructure(terms, RandomOf(input.spec).structure, rows_.location_channels(),
                               rows_.Shape().size(), input.frame))),
      schemes_(ChooseSchemes(input.spec.quadrature.value_or(QuadratureSpec()), input.spec.seed,
                             structure_, RandomOf(input.spec).distribution == "uniform")),
      marginal_(MakeMarginalLikelihood(rows_, structure_, schemes_.front(),
                                       DividesByMarginalEntry(rows_, input))) {
  if (input.traits.outcome != Outcome::kTime) RejectSingleObservations(structure_, input.frame);
  input.facts.crossed = !marginal_->has_independent_clusters();
  // Sampling error in the log-likelihood is larger than even this tolerance.
  Use({[this](const SolverSettings& settings) { return Newton(settings); },
       {.tolerance = scheme_->samples > 0 ? 1e-3 : 1e-10}});
  const auto rotates = [](const RandomBlock& block) {
    return block.structure == "unstructured" && block.effects.size > 1;
  };
  // Unlike a normal law, a box changes when it is rotated, so the order of the terms would matter.
  if (scheme_->uniform &&
      std::any_of(structure_.blocks.begin(), structure_.blocks.end(), rotates)) {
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

// With several effects and many rows, the first steps are as well taken on a much coarser grid.
Vector MixedModel::RoughMaximum(Vector start, const SolverSettings& settings) const {
  constexpr size_t kManyRows = 2000;
  Scheme rough = schemes_.front();
  if (rows_.rows() < kManyRows || structure_.effects() < 2 || rough.points < 5 || !rough.adaptive ||
      rough.uniform) {
    return start;
  }
  rough.points = 3;
  marginal_->SetScheme(rough);
  const Solution solution = MaximiseByNewton(
      *marginal_, start, {.tolerance = 0.01, .max_iterations = 10, .monitor = settings.monitor});
  return solution.status == Solution::Status::kConverged ? solution.parameters : start;
}

Solution MixedModel::Refine(const Maximiser& maximise, const SolverSettings& settings,
                            Vector start) const {
  Solution solution{.parameters = std::move(start)};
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
  AnnounceLongIntegrals(structure_, schemes_, rows_.rows(), settings.monitor);
  marginal_->set_exact_curvature(false);
  if (schemes_.front().samples > 0) return Undamp(Refine(newton, settings, Start()));
  Solution steered = Refine(steer, settings, RoughMaximum(Start(), settings));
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

void MixedModel::SharpenScheme(const Vector& parameters, size_t draws) const {
  double log_lik = marginal_->Evaluate(parameters, nullptr);
  for (; scheme_ != &schemes_.back(); ++scheme_) {
    const bool sampled = scheme_->samples > 0;
    marginal_->SetScheme(scheme_[1]);
    const double coarser = std::exchange(log_lik, marginal_->Evaluate(parameters, nullptr));
    last_change_ = std::abs(log_lik - coarser);
    if (sampled ? scheme_->samples >= 2 * draws : last_change_ < 1e-3) break;
  }
  marginal_->SetScheme(*scheme_);
}

// The independent units are the levels of the outer factor.
Scores MixedModel::ScoresAt(const Vector& parameters) const {
  Scores scores = Scores::Listed(parameters.size(), marginal_->ClusterScores(parameters));
  scores.TieBy(structure_.factors.front().groups, "a random effect");
  return scores;
}

ScoreTests MixedModel::TestParallel(const Solution& solution, ModelInput& input) const {
  const Alternative alternative = inner().Unparallel(
      Vector(solution.parameters.data(), solution.parameters.data() + structure_.first_loading));
  RandomStructure structure = structure_;
  structure.first_loading = alternative.restricted.size();
  const auto larger = MakeMarginalLikelihood(*alternative.rows, structure, *scheme_,
                                             DividesByMarginalEntry(rows_, input));
  larger->set_exact_curvature(scheme_->adaptive && scheme_->samples == 0 && scheme_->points < 5);
  const double* loadings = &solution.parameters[structure_.first_loading];
  return TestIntegrated(alternative, *larger,
                        Vector(loadings, loadings + structure_.loadings.size()), input.monitor);
}

Nesting MixedModel::DescribeNesting() const {
  Nesting nesting = Layer::DescribeNesting();
  AddRandomEffectsTo(nesting, structure_, scheme_->uniform);
  return nesting;
}

void MixedModel::ReportIntegration(Fit& fit, Warnings& warnings) const {
  fit.quadrature = Integration{scheme_->RuleName(), scheme_->points, scheme_->samples,
                               scheme_->adaptive, last_change_};
  if (last_change_ > (scheme_->samples > 0 ? 1 : 0.01) && fit.converged) {
    warnings.Add(
        "inexact-integral",
        Cat("The finest integration tried still moved the log-likelihood by ",
            std::ceil(last_change_ * 100) / 100,
            ", so the estimates are approximate. Try more with the option \"quadrature\"."));
  }
  const double statistic = std::max(2 * (fit.log_lik - log_lik_without_), 0.0);
  const auto df = static_cast<double>(structure_.loadings.size());
  fit.random_test = ChiSquareTest{statistic, df, BoundaryPValue(statistic, df)};
}

void MixedModel::Report(Fit& fit, Warnings& warnings) const {
  Layer::Report(fit, warnings);
  ReportIntegration(fit, warnings);
  const Vector& parameters = fit.estimates.parameters;
  const std::vector<Posterior> posteriors = marginal_->Posteriors(parameters);
  fit.random = ReportRandomEffects(
      {structure_, fit.estimates, posteriors, ErrorVariance(parameters, fit.spec), fit.spec.level,
       inner().parts().channels},
      warnings);
  fit.state.Set("random", SaveRandomEffects(structure_, posteriors, scheme_->uniform));
}

std::unique_ptr<MixedModel> AddRandomEffects(ModelInput& input, const ModelMaker& inner) {
  const std::vector<RandomTerm> terms = TakeRandomTerms(input.formula.right, input.frame);
  return std::make_unique<MixedModel>(inner(input), terms, input);
}

LawPointer LoadMixedLaw(LawInput& input, const LawMaker& inner) {
  return WithRandomEffects(inner(input), input);
}

}  // namespace ogive
