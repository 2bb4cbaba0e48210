#include "api/knot_search.h"

#include <algorithm>

#include "api/fitting.h"
#include "api/operations.h"
#include "api/smooth_request.h"
#include "api/spec_formulas.h"
#include "formula/parser.h"
#include "solver/stepwise.h"

namespace ogive {
namespace {

// Knots that separate the outcomes are kept only if every choice does.
constexpr double kSeparationCost = 1e9;

std::string ListKnots(const Vector& candidates, const std::vector<bool>& chosen) {
  Strings knots;
  for (size_t k = 0; k < candidates.size(); ++k) {
    if (chosen[k]) knots.push_back(FormatNumber(candidates[k]));
  }
  return Cat("c(", Join(knots, ", "), ")");
}

// Each term has a subset of its candidates for each outcome.
Value WriteKnots(const Value& spec, const std::vector<SmoothRequest>& terms,
                 const Subsets& chosen) {
  const size_t outcomes = chosen.size() / terms.size();
  return ReplaceSplines(spec, [&](const Expression& call) {
    for (size_t t = 0; t < terms.size(); ++t) {
      const SmoothRequest& term = terms[t];
      if (term.spelling != Deparse(call)) continue;
      Strings lists;
      for (size_t k = 0; k < (term.searched ? outcomes : 1); ++k) {
        const std::vector<bool> all(term.candidates.size(), true);
        lists.push_back(ListKnots(term.candidates, term.searched ? chosen[t * outcomes + k] : all));
      }
      const std::string knots = lists.size() > 1 ? Cat("list(", Join(lists, ", "), ")") : lists[0];
      return Parse(Cat("s(", Deparse(term.call.argument), ", knots = ", knots,
                       ", degree = ", term.degree, ")"));
    }
    return call;
  });
}

// The criterion belongs to the model and not to the algorithm, so trials use the default one.
Value TrialSpec(const Value& spec) {
  Strings unwanted{"method", "variance", "smallSample", "accelerate", "tolerance", "maxIterations"};
  if (!OptionIs(spec, "model", "gee") && spec["serial"].is_null()) unwanted.emplace_back("cluster");
  return Without(spec, unwanted);
}

double Score(const Value& fit, const std::string& criterion) {
  double score = fit[criterion].is_null() ? kInfinity : fit[criterion].AsNumber();
  for (const Value& warning : fit["warnings"].items()) {
    if (OptionIs(warning, "code", "not-converged")) score = kInfinity;
    if (OptionIs(warning, "code", "separation")) score += kSeparationCost;
  }
  return score;
}

}  // namespace

KnotChoice::KnotChoice(const Table& table, const Value& spec, const Monitor& monitor)
    : resolved_(spec) {
  SmoothRequests asked = SmoothRequests::Read(spec);
  std::vector<SmoothRequest>& terms = asked.terms;
  if (terms.empty()) return;
  given_ = spec;
  const size_t outcomes = std::max<size_t>(SeveralOutcomes(spec).size(), 1);
  {
    // Straight lines serve to check the spec and to settle the rows.
    std::vector<SmoothRequest> lines = terms;
    for (SmoothRequest& line : lines) line = {line.spelling, line.call, 1};
    Fitting check(table, WriteKnots(asked.spec, lines, Subsets(terms.size())), {});
    for (SmoothRequest& term : terms) term.Place(check.input().frame);
  }

  std::vector<size_t> sizes;
  for (const SmoothRequest& term : terms) {
    sizes.insert(sizes.end(), outcomes, term.searched ? term.candidates.size() : 0);
  }
  Subsets chosen(sizes.size());
  if (!asked.criterion.empty()) {
    const Value trial = TrialSpec(asked.spec);
    int fits = 0;
    chosen = SelectStepwise(sizes, [&](const std::vector<Subsets>& choices) {
      const Value scores = monitor.RunIndependent(choices.size(), [&](size_t index) {
        const Value fit = Fit(table, WriteKnots(trial, terms, choices[index]));
        monitor("Choosing knots", fits + static_cast<int>(index) + 1,
                fit["logLik"].is_null() ? kNaN : fit["logLik"].AsNumber());
        return Value(Score(fit, asked.criterion));
      });
      fits += static_cast<int>(choices.size());
      return scores.AsNumbers();
    });
    search_ = Value::Record({{"criterion", asked.criterion}, {"fits", fits}});
  }
  resolved_ = WriteKnots(asked.spec, terms, chosen);
}

void KnotChoice::Report(Value& fit) const {
  for (const std::string& key : given_.keys()) {
    if (!Contains({"formula", "nonParallel", "scale", "cure"}, key) &&
        !(key == "spline" && resolved_[key].is_null())) {
      continue;
    }
    fit.At("spec").Set(key, given_[key]);
  }
  const Value& frailty = given_["random"]["formula"];
  if (!frailty.is_null()) fit.At("spec").At("random").Set("formula", frailty);
  if (!search_.is_null()) fit.Set("knotSearch", search_);
}

}  // namespace ogive
