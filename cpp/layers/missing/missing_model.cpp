#include <algorithm>

#include "design/cluster_level.h"
#include "layers/missing/gibbs_sampler.h"
#include "layers/missing/missing.h"
#include "layers/missing/missing_likelihood.h"
#include "layers/missing/missing_rows.h"
#include "solver/fixed_point.h"
#include "solver/monte_carlo.h"
#include "solver/newton.h"

namespace ogive {
namespace {

using Information = MissingLikelihood::Information;

bool Moves(const Vector& drift, size_t begin, size_t end) {
  return MaxAbs(Vector(drift.data() + begin, drift.data() + end)) > 0.01 * MaxAbs(drift);
}

SolverSettings AfterSpending(SolverSettings settings, const Solution& earlier) {
  settings.max_iterations -= earlier.iterations;
  return settings;
}

void CountEarlier(const Solution& earlier, Solution& later) {
  later.iterations += earlier.iterations;
  later.trace.insert(later.trace.begin(), earlier.trace.begin(), earlier.trace.end() - 1);
}

class MissingModel final : public Layer {
 public:
  MissingModel(ModelPointer complete, CovariateChain chain, const Spec& spec)
      : Layer(std::move(complete)),
        outcome_(*inner().parts().rows),
        chain_(std::move(chain)),
        likelihood_(outcome_, chain_) {
    Use(ChooseAlgorithm(spec.method, spec.seed));
  }

  const Likelihood& likelihood() const override { return likelihood_; }
  // Makes it a sum over rows for an outer layer. A fit without that layer settles the rule.
  void OfferRows(const Monitor& monitor);
  ModelParts parts() const override;
  Scores ScoresAt(const Vector& parameters) const override {
    return {parameters.size(), [this, &parameters](size_t row, SparseVector& score) {
              likelihood_.AppendScore(parameters, row, score);
            }};
  }
  // Fits are comparable only if they model the same covariates in the same way.
  Nesting DescribeNesting() const override {
    Nesting nesting = Layer::DescribeNesting();
    nesting.measure += Cat(" and of ", chain_.Describe());
    return nesting;
  }
  void Report(Fit& fit, Warnings& warnings) const override;

 private:
  Algorithm ChooseAlgorithm(const std::string& method, uint64_t seed) const;
  Solution Newton(const SolverSettings& settings) const;
  Solution Em(const SolverSettings& settings) const;
  Solution MonteCarloEm(const SolverSettings& settings) const;
  Derivatives Sample(const Vector& parameters, Information information, GibbsSampler& sampler,
                     size_t draws, Random& random) const;
  bool DriftsInChainOnly(const Solution& solution) const;
  Solution ExcuseChainDrift(Solution solution, bool finished) const;
  // Goes on from an earlier solution.
  using Iteration = std::function<Solution(const Solution&, const SolverSettings&)>;
  Solution Persist(const Iteration& iterate, const SolverSettings& settings) const;

  const RowLikelihood& outcome_;
  CovariateChain chain_;

  // Solving chooses its rule.
  mutable MissingLikelihood likelihood_;
  // Covariates with a level that their regression rules out for some rows.
  mutable Strings separated_;
  std::optional<MissingRows> rows_;
};

void MissingModel::OfferRows(const Monitor& monitor) {
  Solution alone = Newton({.tolerance = 1e-6, .monitor = monitor});
  const bool usable = alone.status == Solution::Status::kConverged && separated_.empty();
  rows_.emplace(outcome_, chain_, likelihood_.fineness(),
                usable ? std::move(alone.parameters) : likelihood_.Start());
}

ModelParts MissingModel::parts() const {
  if (!rows_) return {};
  ModelParts parts = inner().parts();
  parts.rows = &*rows_;
  parts.thresholds = nullptr;
  parts.categories = nullptr;
  parts.averaged = rows_->incomplete();
  return parts;
}

bool MissingModel::DriftsInChainOnly(const Solution& solution) const {
  return !solution.drift.empty() && !Moves(solution.drift, 0, chain_.first());
}

// An infinite coefficient in a covariate's regression is a probability of zero, which leaves the
// outcome's estimates as good as ever.
Solution MissingModel::ExcuseChainDrift(Solution solution, bool finished) const {
  separated_.clear();
  if (!DriftsInChainOnly(solution)) return solution;
  for (const Covariate& covariate : chain_.covariates) {
    if (!Moves(solution.drift, covariate.first, covariate.end())) continue;
    finished = finished && !covariate.is_continuous();
    separated_.push_back(covariate.name);
  }
  solution.drift.clear();
  solution.status =
      finished && solution.information ? Solution::Status::kConverged : Solution::Status::kStalled;
  return solution;
}

Solution MissingModel::Newton(const SolverSettings& settings) const {
  Solution solution = MaximiseByNewton(likelihood_, likelihood_.Start(), settings);
  while (solution.iterations < settings.max_iterations &&
         likelihood_.Sharpen(solution.parameters)) {
    Solution finer =
        MaximiseByNewton(likelihood_, solution.parameters, AfterSpending(settings, solution));
    CountEarlier(solution, finer);
    // From far along a drift, rounding hides it.
    if (finer.drift.empty()) finer.drift = std::move(solution.drift);
    if (!finer.drift.empty()) finer.status = Solution::Status::kDiverged;
    if (!finer.drift.empty() && !finer.information)
      finer.information = std::move(solution.information);
    solution = std::move(finer);
  }
  const bool finished = solution.iterations < settings.max_iterations;
  return ExcuseChainDrift(std::move(solution), finished);
}

// An EM algorithm gives up on a long run towards infinity, which in the chain is no reason to.
Solution MissingModel::Persist(const Iteration& iterate, const SolverSettings& settings) const {
  Solution solution = iterate({.parameters = likelihood_.Start()}, settings);
  const auto finished = [&] {
    return DistanceFromMaximum(likelihood_, solution.parameters) <
           std::sqrt(2 * settings.tolerance);
  };
  while (DriftsInChainOnly(solution) && !finished() &&
         solution.iterations < settings.max_iterations) {
    Solution later = iterate(solution, AfterSpending(settings, solution));
    if (later.iterations == 0) break;
    CountEarlier(solution, later);
    solution = std::move(later);
  }
  const bool done = DriftsInChainOnly(solution) && finished();
  return ExcuseChainDrift(std::move(solution), done);
}

Solution MissingModel::Em(const SolverSettings& settings) const {
  if (!likelihood_.is_exact()) {
    Fail(kBadOption, "Method \"em\" weighs the levels of incomplete factors and 0/1 columns. With ",
         "an incomplete number, use \"newton\" or \"mcem\".");
  }
  const auto step = [this](const Vector& parameters) {
    return RaiseExpectation(likelihood_.Expect(parameters, Information::kComplete), parameters,
                            likelihood_.Bounds());
  };
  const auto iterate = [&](const Solution& from, const SolverSettings& rest) {
    return IterateToMaximum(likelihood_, {"EM", step}, from.parameters, rest);
  };
  return Persist(iterate, settings);
}

Derivatives MissingModel::Sample(const Vector& parameters, Information information,
                                 GibbsSampler& sampler, size_t draws, Random& random) const {
  return likelihood_.Expect(parameters, information, [&](CompletedRow& row, Completions& out) {
    sampler.Complete(row, draws, random, out);
    return true;
  });
}

Solution MissingModel::MonteCarloEm(const SolverSettings& settings) const {
  GibbsSampler sampler(outcome_.rows());
  const auto step = [&](const Vector& parameters, size_t draws, Random& random) {
    return RaiseExpectation(Sample(parameters, Information::kComplete, sampler, draws, random),
                            parameters, likelihood_.Bounds());
  };
  const auto sharpen = [this](const Vector& parameters, size_t /*draws*/) {
    likelihood_.Sharpen(parameters);
  };
  MonteCarloMap map{.step = step, .sharpen = sharpen};
  const auto iterate = [&](const Solution& from, const SolverSettings& rest) {
    if (from.monte_carlo) map.first_draws = from.monte_carlo->draws;
    return IterateByMonteCarlo(likelihood_, map, from.parameters, rest);
  };
  return Persist(iterate, settings);
}

Algorithm MissingModel::ChooseAlgorithm(const std::string& method, uint64_t seed) const {
  if (method == "em") {
    return {[this](const SolverSettings& settings) { return Em(settings); }, FixedPointDefaults(),
            [this](const Vector& parameters) {
              return likelihood_.Expect(parameters, Information::kObserved);
            }};
  }
  if (method != "mcem")
    return {[this](const SolverSettings& settings) { return Newton(settings); }};
  const auto louis = [this, seed](const Vector& parameters) {
    GibbsSampler sampler(outcome_.rows());
    Random random(seed);
    const size_t draws = std::clamp<size_t>((1 << 21) / outcome_.rows(), 64, 2048);
    return Sample(parameters, Information::kObserved, sampler, draws, random);
  };
  return {[this](const SolverSettings& settings) { return MonteCarloEm(settings); },
          MonteCarloDefaults(), louis};
}

void MissingModel::Report(Fit& fit, Warnings& warnings) const {
  Layer::Report(fit, warnings);
  fit.missing = chain_.Report(fit.estimates, outcome_.weights(), fit.spec.level);
  // It is an average over the rows, of which some have no value.
  if (!chain_.second.open.empty()) fit.cured.reset();
  if (!separated_.empty()) {
    warnings.Add("boundary",
                 Cat("The other covariates predict some values of ", QuotedList(separated_),
                     " perfectly, so missing ones are filled in without doubt there, and that ",
                     "regression in \"missing\" has an infinite coefficient."));
  }
  if (likelihood_.last_change() > 0.01 * std::max(1.0, std::sqrt(outcome_.total_weight()) / 10)) {
    warnings.Add("inexact-integral",
                 Cat("The finest integration over the missing values still moved the ",
                     "log-likelihood by ", std::ceil(likelihood_.last_change() * 100) / 100,
                     ", so the estimates are approximate."));
  }
}

// Each row's missing value is a draw of its own, which a cluster's covariate is not.
void RejectClusterLevel(const CovariateChain& chain, ModelInput& input) {
  const Formula whole = ParseFormula(input.spec.formula, input.frame.table().names());
  for (const Groups& groups : ReadRandomGroups(whole.right, input.frame)) {
    for (const Covariate& covariate : chain.covariates) {
      if (!IsClusterLevel(covariate.values, groups)) continue;
      Fail(kBadValue, Quote(covariate.name), " has one value for each ",
           Quote(Join(groups.names, ":")),
           ", so its gaps cannot be modelled row by row. Fill them in from the cluster's other "
           "rows, or set \"missing\" to \"drop\".");
    }
  }
}

}  // namespace

ModelPointer AddMissing(ModelInput& input, const ModelMaker& inner) {
  const IncompleteTerms terms =
      IncompleteTerms::Find(input.formula, input.spec, input.frame.table());
  if (!terms.obstacle.empty())
    Fail(kBadFormula, terms.obstacle, " Or set \"missing\" to \"impute\" or \"drop\".");
  for (const Expression& variable : terms.variables) input.frame.Tolerate(variable);
  // A completed row has its entries changed by their places.
  input.frame.ForbidPacks();
  ModelPointer complete = inner(input);
  CovariateChain chain = CovariateChain::Build(terms, complete->parts(), input.frame);
  input.facts.incomplete = !chain.covariates.empty();
  if (!input.facts.incomplete) return complete;
  RejectClusterLevel(chain, input);
  auto model = std::make_unique<MissingModel>(std::move(complete), std::move(chain), input.spec);
  if (input.traits.has_latent_effects) model->OfferRows(input.monitor);
  return model;
}

LawPointer LoadMissingLaw(LawInput& input, const LawMaker& inner) {
  LawPointer law = inner(input);
  for (const ModelledCovariate& covariate : input.fit.missing) {
    input.Claim(covariate.coefficients.size() + (covariate.sd ? 1 : 0));
  }
  return law;
}

}  // namespace ogive
