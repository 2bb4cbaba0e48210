#include "model/outline.h"

#include <algorithm>

#include "core/error.h"
#include "formula/any_column.h"
#include "formula/formula.h"
#include "formula/surv_call.h"
#include "model/spec_formulas.h"

namespace ogive {
namespace {

bool HasTerms(const OptionalText& text) {
  if (!text) return false;
  try {
    const Terms terms = ParseOneSided(*text, "");
    return !terms.terms.empty() || !terms.offsets.empty();
  } catch (const Error&) {
    return true;
  }
}

void ReadResponse(const Expression& response, Outline& outline) {
  outline.has_ranges = response.is_call("Interval");
  outline.has_several_outcomes = response.is_call("cbind");
  if (!outline.has_ranges && !response.is_call("Surv")) return;
  const SurvCall call = SurvCall::Read(response);
  outline.facts.intervals = call.type != SurvCall::Type::kRight;
  outline.facts.late_entry = call.entry != nullptr;
}

void ReadRandomTerms(const std::vector<Expression>& bars, Outline& outline) {
  std::vector<Strings> factors;
  for (const Expression& bar : bars) {
    const Terms effects = ExpandTerms(bar.arguments[0], {});
    const Terms groupings = ExpandTerms(bar.arguments[1], {});
    outline.has_random_slopes |= !effects.terms.empty() || !effects.intercept;
    for (const Term& grouping : groupings.terms) {
      ++outline.random_terms;
      Strings columns;
      for (const size_t v : grouping) columns.push_back(Deparse(groupings.variables[v]));
      std::sort(columns.begin(), columns.end());
      if (std::find(factors.begin(), factors.end(), columns) == factors.end()) {
        factors.push_back(std::move(columns));
      }
    }
  }
  outline.grouping_factors = factors.size();
  const auto holds = [&](size_t a, size_t b) {
    return std::includes(factors[a].begin(), factors[a].end(), factors[b].begin(),
                         factors[b].end());
  };
  outline.facts.crossed =
      factors.size() > 2 || (factors.size() == 2 && !holds(0, 1) && !holds(1, 0));
}

}  // namespace

Outline Outline::Of(const Spec& spec) {
  Outline outline{.has_non_parallel = HasTerms(spec.non_parallel),
                  .has_scale = HasTerms(spec.scale)};
  try {
    const Formula formula = ParseFormula(spec.formula, {kAnyColumn});
    ReadResponse(formula.response, outline);
    outline.has_strata = !formula.right.strata.empty();
    ReadRandomTerms(formula.right.random, outline);
    const std::vector<Expression> splines = SplineCalls(spec);
    outline.has_smooths = std::any_of(splines.begin(), splines.end(),
                                      [](const Expression& call) { return call.is_call("s"); });
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): fitting parses it again, and says why.
  }
  outline.has_frailty = AsksForFrailty(spec, outline.random_terms);
  return outline;
}

bool AsksForFrailty(const Spec& spec, size_t random_terms) {
  return spec.random && (spec.random->formula || spec.random->classes || random_terms == 0 ||
                         Contains({"gamma", "binary", "discrete"}, spec.random->distribution));
}

}  // namespace ogive
