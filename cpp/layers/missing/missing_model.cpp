#include <algorithm>

#include "families/ordinal/ordinal_model.h"
#include "families/survival/survival_model.h"
#include "inference/sandwich.h"
#include "layers/missing/gibbs_sampler.h"
#include "layers/missing/missing.h"
#include "layers/missing/missing_likelihood.h"
#include "model/sampled_variance.h"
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

class MissingModel final : public Model {
 public:
  MissingModel(std::unique_ptr<Model> base, const RowLikelihood& outcome, CovariateChain chain,
               uint64_t seed)
      : base_(std::move(base)),
        outcome_(outcome),
        chain_(std::move(chain)),
        seed_(seed),
        likelihood_(outcome, chain_) {}

  const Likelihood& likelihood() const override { return likelihood_; }
  std::vector<Method> Methods() const override;
  std::vector<VarianceMethod> Variances(const std::string& method) const override;
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    return base_->Coefficients(parameters);
  }
  // Fits are comparable only if they model the same covariates in the same way.
  Nesting DescribeNesting() const override {
    Nesting nesting = base_->DescribeNesting();
    nesting.measure += Cat(" and of ", chain_.Describe());
    return nesting;
  }
  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override;
  Value TestParallel(const Solution& /*solution*/, ModelInput& /*input*/) const override {
    Fail(kBadOption, "testParallel does not apply while missing covariates are modelled. Set ",
         "\"missing\" to \"drop\" to test on the complete rows.");
  }

 private:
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

  std::unique_ptr<Model> base_;
  const RowLikelihood& outcome_;
  CovariateChain chain_;
  uint64_t seed_;
  // Solving chooses its rule.
  mutable MissingLikelihood likelihood_;
  // Covariates with a level that their regression rules out for some rows.
  mutable Strings separated_;
};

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

std::vector<Method> MissingModel::Methods() const {
  return {
      {"newton", [this](const SolverSettings& settings) { return Newton(settings); }},
      {"em", [this](const SolverSettings& settings) { return Em(settings); }, FixedPointDefaults()},
      {"mcem", [this](const SolverSettings& settings) { return MonteCarloEm(settings); },
       MonteCarloDefaults()}};
}

std::vector<VarianceMethod> MissingModel::Variances(const std::string& method) const {
  std::vector<VarianceMethod> variances = Model::Variances(method);
  const auto sandwich = [this](const Solution& solution,
                               const Units& units) -> std::optional<Covariance> {
    if (!solution.information) return {};
    const auto score = [&](size_t row, SparseVector& out) {
      likelihood_.AppendScore(solution.parameters, row, out);
    };
    return Sandwich(Covariance(*solution.information),
                    ScoresByUnit(score, chain_.end(), outcome_.weights(), units), units);
  };
  variances.push_back({.name = "sandwich", .by_unit = sandwich});
  if (method == "newton") return variances;
  variances.push_back(LouisVariance(likelihood_, [this, method](const Vector& parameters) {
    if (method == "em") return likelihood_.Expect(parameters, Information::kObserved);
    GibbsSampler sampler(outcome_.rows());
    Random random(seed_);
    const size_t draws = std::clamp<size_t>((1 << 21) / outcome_.rows(), 64, 2048);
    return Sample(parameters, Information::kObserved, sampler, draws, random);
  }));
  return variances;
}

void MissingModel::Report(const Estimates& estimates, Value& fit, Warnings& warnings) const {
  base_->Report(estimates, fit, warnings);
  fit.Set("missing", chain_.Report(estimates, outcome_.weights(), fit["level"].AsNumber()));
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

const Encoding& LocationOf(const Model& model) {
  if (const auto* ordinal = dynamic_cast<const OrdinalModel*>(&model))
    return ordinal->design().location.encoding;
  return dynamic_cast<const SurvivalModel&>(model).design().encoding;
}

// Whether some row with an outcome lacks one of the variables.
bool WouldKeepRows(const IncompleteTerms& terms, const Expression& response, const Table& table) {
  const auto count_missing = [&](const Expression& expression, Codes& counts) {
    for (const std::string& name : ColumnsIn(expression)) {
      const Column column = table.Read(name);
      for (size_t row = 0; row < counts.size(); ++row)
        counts[row] += column.is_missing(row) ? 1 : 0;
    }
  };
  Codes in_outcome(table.rows());
  Codes in_covariates(table.rows());
  count_missing(response, in_outcome);
  for (const Expression& variable : terms.variables) count_missing(variable, in_covariates);
  const int32_t open_ends = response.is_call("Interval") ? 1 : 0;
  return !RowsWhere(table.rows(), [&](size_t row) {
            return in_covariates[row] > 0 && in_outcome[row] <= open_ends;
          }).empty();
}

}  // namespace

std::unique_ptr<Model> BuildMissingModel(const Family& family, ModelInput& input) {
  if (const std::string obstacle = ObstacleInSpec(input.formula, input.spec); !obstacle.empty()) {
    Fail(kBadOption, "Missing covariates cannot be modelled with ", obstacle,
         ". That is for plain ordinal and survival models; set \"missing\" to \"drop\".");
  }
  const IncompleteTerms terms =
      IncompleteTerms::Find(input.formula, input.spec, input.frame.table());
  if (!terms.obstacle.empty())
    Fail(kBadFormula, terms.obstacle, " Or set \"missing\" to \"drop\".");
  for (const Expression& variable : terms.variables) input.frame.Tolerate(variable);
  std::unique_ptr<Model> base = family.build(input);
  const auto& outcome = dynamic_cast<const RowLikelihood&>(base->likelihood());
  CovariateChain chain =
      CovariateChain::Build(terms, LocationOf(*base), outcome.Shape().size(), input.frame);
  if (chain.covariates.empty()) return base;
  const int seed = input.spec.Integer("seed", 1, 0, std::numeric_limits<int>::max());
  return std::make_unique<MissingModel>(std::move(base), outcome, std::move(chain), seed);
}

void PointToMissingModel(const Formula& formula, ModelInput& input) {
  const Table& table = input.frame.table();
  if (input.frame.rows() == table.rows() || !ObstacleInSpec(formula, input.spec).empty()) return;
  const IncompleteTerms terms = IncompleteTerms::Find(formula, input.spec, table);
  if (!terms.obstacle.empty() || !WouldKeepRows(terms, formula.response, table)) return;
  Warnings extended;
  for (Warning warning : input.warnings.list()) {
    if (warning.code == "rows-dropped")
      warning.message += " To keep rows that lack only covariates, set \"missing\" to \"model\".";
    extended.Add(std::move(warning.code), std::move(warning.message), std::move(warning.rows));
  }
  input.warnings = std::move(extended);
}

}  // namespace ogive
