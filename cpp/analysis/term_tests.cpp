#include "analysis/term_tests.h"

#include <algorithm>
#include <cmath>

#include "analysis/imputation/imputation.h"
#include "inference/score_test.h"
#include "inference/wald_test.h"
#include "model/spec_formulas.h"
#include "solver/bounded_step.h"
#include "table/edited_table.h"

namespace ogive {
namespace {

struct TermGroup {
  std::string part;
  std::string term;
  std::vector<size_t> coefficients;
};

std::vector<TermGroup> GroupByTerm(const std::vector<Coefficient>& coefficients) {
  std::vector<TermGroup> groups;
  for (size_t c = 0; c < coefficients.size(); ++c) {
    const Coefficient& coefficient = coefficients[c];
    if (coefficient.formula_term.empty()) continue;
    auto group = std::find_if(groups.begin(), groups.end(), [&](const TermGroup& other) {
      return other.part == coefficient.part && other.term == coefficient.formula_term;
    });
    if (group == groups.end())
      group = groups.insert(group, {coefficient.part, coefficient.formula_term});
    group->coefficients.push_back(c);
  }
  return groups;
}

// Whether an interaction holds all the term's variables. Its test would then depend on the coding.
bool IsMargin(const TermGroup& group, const TermGroup& other) {
  if (other.part != group.part || other.term.size() <= group.term.size()) return false;
  const std::string whole = Cat(":", other.term, ":");
  for (size_t from = 0; from < group.term.size();) {
    const size_t to = std::min(group.term.find(':', from), group.term.size());
    if (whole.find(Cat(":", group.term.substr(from, to - from), ":")) == std::string::npos)
      return false;
    from = to + 1;
  }
  return true;
}

Summit FitWithout(const Analysis& analysis, const TermGroup& group) {
  const Surface surface = analysis.surface();
  return ClimbWithout(surface, group.coefficients,
                      {analysis.estimates().parameters, surface.likelihood.Start()});
}

TermTest TestRow(const TermGroup& group, std::string method, double statistic, Warnings& warnings,
                 double error_df = kInfinity) {
  const ChiSquareTest test = ChiSquareTest::Of(statistic, group.coefficients.size(), error_df);
  if (std::isnan(test.statistic)) {
    std::string_view cause = "the fit with it or without it did not reach its maximum";
    if (method == "wald") cause = "the covariance of its coefficients is singular";
    if (group.coefficients.empty()) cause = "the model already holds it";
    warnings.Add("no-test", Cat("There is no test for ", Quote(group.term), ": ", cause, "."));
  }
  return {group.part, group.term, std::move(method), test};
}

TermTest WaldTest(const Analysis& analysis, const TermGroup& group, Warnings& warnings) {
  std::vector<Dual> quantities;
  for (const size_t c : group.coefficients)
    quantities.push_back(analysis.coefficients()[c].estimate);
  return TestRow(group, "wald", WaldStatistic(quantities, analysis.estimates()), warnings,
                 analysis.estimates().error_df);
}

TermTest RatioTest(const Analysis& analysis, const TermGroup& group, const Summit& smaller,
                   Warnings& warnings) {
  const Summit full = Climb(analysis.surface(), {}, analysis.estimates().parameters);
  const double statistic = 2 * (full.log_lik - smaller.log_lik);
  const bool valid = full.reached() && smaller.reached() && statistic > -1e-3;
  return TestRow(group, "likelihood ratio", valid ? std::max(statistic, 0.0) : kNaN, warnings);
}

// Rao's statistic is twice what a Newton step from the smaller model expects to gain. Far from a
// strong effect the observed information may not be positive definite, and there is no such step.
TermTest ScoreTest(const Analysis& larger, const TermGroup& group, Warnings& warnings) {
  const Summit smaller = FitWithout(larger, group);
  const Likelihood& likelihood = larger.surface().likelihood;
  Derivatives derivatives(likelihood.Shape());
  std::optional<NewtonStep> step;
  if (smaller.reached()) {
    likelihood.Evaluate(smaller.parameters, &derivatives);
    step = StepWithinBounds(derivatives.information, derivatives.gradient, smaller.parameters,
                            likelihood.Bounds());
  }
  return step ? TestRow(group, "score", 2 * step->gain, warnings)
              : RatioTest(larger, group, smaller, warnings);
}

// An s() in the new term keeps the knots that the model has for it.
Spec WithTerm(Spec spec, const std::string& term) {
  const std::vector<Expression> known = SplineCalls(spec);
  spec.formula += Cat(" + ", term);
  return ReplaceSplines(spec, [&](const Expression& call) {
    for (const Expression& written : known) {
      if (Label(written) == Label(call)) return written;
    }
    if (!call.is_call("s")) return call;
    Fail(kBadFormula, "Knots chosen from the data would spoil the test of ", Label(call),
         ". Use ns() or bs().");
  });
}

Strings SpellTerms(const Terms& terms) {
  if (terms.terms.empty() || !terms.offsets.empty() || !terms.intercept) {
    Fail(kBadFormula, "The terms to add must be predictors, as in \"~ z + x:z\".");
  }
  Strings spellings;
  for (const Term& term : terms.terms) {
    Strings factors;
    for (const size_t v : term) factors.push_back(Deparse(terms.variables[v]));
    spellings.push_back(Join(factors, ":"));
  }
  return spellings;
}

// The one term that the larger model has gained. It has no coefficients if it adds nothing.
TermGroup FindAdded(const std::string& term, const std::vector<Coefficient>& smaller,
                    const std::vector<Coefficient>& larger) {
  std::vector<TermGroup> added = GroupByTerm(larger);
  for (const TermGroup& old : GroupByTerm(smaller)) {
    std::erase_if(added, [&](const TermGroup& group) {
      return group.part == old.part && group.term == old.term;
    });
  }
  if (larger.size() == smaller.size()) return {"location", term};
  if (added.size() == 1 && smaller.size() + added[0].coefficients.size() == larger.size())
    return added[0];
  Fail(kBadFormula, "Adding ", term, " changes how the model's own terms are coded. Fit both ",
       "models and use compare.");
}

// Those that no interaction holds.
std::vector<TermGroup> DroppableTerms(const std::vector<Coefficient>& coefficients) {
  const std::vector<TermGroup> all = GroupByTerm(coefficients);
  std::vector<TermGroup> groups = all;
  std::erase_if(groups, [&](const TermGroup& group) {
    return std::any_of(all.begin(), all.end(),
                       [&](const TermGroup& other) { return IsMargin(group, other); });
  });
  return groups;
}

TermTests TestImputedTerms(const Table& table, Spec spec, const Monitor& monitor) {
  const auto [fit, coefficients, parameters] = FitByImputation(table, spec, monitor);
  if (!parameters || !fit.imputation)
    return TestTerms(table, WithoutImputation(std::move(spec)), monitor);
  TermTests tests{fit.nobs, {}, fit.warnings};
  for (const TermGroup& group : DroppableTerms(coefficients)) {
    std::vector<Dual> quantities;
    for (const size_t c : group.coefficients) quantities.push_back(coefficients[c].estimate);
    const ChiSquareTest test = parameters->Test(quantities, fit.imputation->complete_df);
    tests.terms.push_back(TestRow(group, "wald", test.statistic, tests.warnings));
    tests.terms.back().test = test;
  }
  return tests;
}

}  // namespace

TermTests TestTerms(const Table& table, const Spec& spec, const Monitor& monitor) {
  if (Imputes(spec)) return TestImputedTerms(table, spec, monitor);
  Analysis analysis(table, spec, monitor);
  Warnings& warnings = analysis.warnings();
  std::vector<TermTest> rows;
  for (const TermGroup& group : DroppableTerms(analysis.coefficients())) {
    monitor(Cat("Testing ", group.term), static_cast<int>(rows.size()), kNaN);
    rows.push_back(analysis.trusts_likelihood()
                       ? RatioTest(analysis, group, FitWithout(analysis, group), warnings)
                       : WaldTest(analysis, group, warnings));
  }
  return {analysis.fit().nobs, rows, warnings};
}

TermTests TestAddedTerms(const Table& table, const Spec& spec, const std::string& added_terms,
                         const Monitor& monitor) {
  const Terms parsed = ParseOneSided(added_terms, "terms");
  const Strings terms = SpellTerms(parsed);
  // Every test uses the rows that are complete for all the terms: the others get no weight.
  ModelInput base(table, DescribeHopefully(spec), {});
  for (const Expression& variable : parsed.variables) Variable::Require(variable, base.frame);
  Spec weighted = spec;
  OptionalText& name =
      weighted.frame.survey ? weighted.frame.survey->weights : weighted.frame.weights;
  Column weights = Column::OfNumbers(name.value_or("(weights)"), Vector(table.rows()));
  const std::vector<size_t> complete = base.frame.TableRows();
  // The frame's own weights may be rescaled, and a term or the subset may read this column too.
  const Vector given =
      name ? ToNumbers(table.Read(*name), table, "weights") : Vector(table.rows(), 1);
  for (const size_t row : complete) weights.numbers[row] = given[row];
  name = weights.name;
  EditedTable rows(table, RowsWhere(table.rows(), [](size_t) { return true; }));
  rows.Put(std::move(weights));

  Analysis smaller(rows, weighted, monitor);
  Warnings& warnings = smaller.warnings();
  for (const auto& [code, message, listed] : base.warnings.list()) {
    warnings.Add(code, message, listed);
  }
  std::vector<TermTest> tests;
  for (const std::string& term : terms) {
    const Analysis larger(rows, WithTerm(smaller.fitting().stated(), term), monitor);
    const TermGroup added = FindAdded(term, smaller.coefficients(), larger.coefficients());
    const bool by_score = smaller.trusts_likelihood();
    if (added.coefficients.empty()) {
      tests.push_back(TestRow(added, by_score ? "score" : "wald", kNaN, warnings));
    } else {
      tests.push_back((by_score ? ScoreTest : WaldTest)(larger, added, warnings));
    }
  }
  return {smaller.fit().nobs, tests, warnings};
}

}  // namespace ogive
