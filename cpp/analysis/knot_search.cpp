#include "analysis/knot_search.h"

#include <algorithm>
#include <cmath>

#include "analysis/fitting.h"
#include "analysis/smooth_request.h"
#include "formula/parser.h"
#include "model/spec_formulas.h"
#include "solver/stepwise.h"

namespace ogive {
namespace {

// Knots that separate the outcomes are kept only if every choice does.
constexpr double kSeparationCost = 1e9;

// Each trial reads the same columns, and the user's table checks them afresh each time.
class RememberedTable final : public Table {
 public:
  explicit RememberedTable(const Table& base) : base_(base) {}

  size_t rows() const override { return base_.rows(); }
  const Strings& names() const override { return base_.names(); }
  size_t RowNumber(size_t row) const override { return base_.RowNumber(row); }

 private:
  Column Load(const std::string& name) const override {
    for (const Column& column : read_) {
      if (column.name == name) return column;
    }
    return read_.emplace_back(base_.Read(name));
  }

  const Table& base_;
  mutable std::vector<Column> read_;
};

std::string ListKnots(const Vector& candidates, const std::vector<bool>& chosen) {
  Strings knots;
  for (size_t k = 0; k < candidates.size(); ++k) {
    if (chosen[k]) knots.push_back(FormatNumber(candidates[k]));
  }
  return Cat("c(", Join(knots, ", "), ")");
}

// Each term has a subset of its candidates for each outcome.
Spec WriteKnots(const Spec& spec, const std::vector<SmoothRequest>& terms, const Subsets& chosen) {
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
Spec TrialSpec(Spec spec, const Traits& traits) {
  spec.method = spec.variance = "";
  spec.small_sample = spec.accelerate = std::nullopt;
  spec.tolerance.reset();
  spec.max_iterations.reset();
  if (!traits.models_clusters) spec.cluster.reset();
  return spec;
}

double Score(const Fit& fit, const std::string& criterion) {
  double score = fit.qic.value_or(criterion == "bic" ? fit.bic() : fit.aic());
  if (!std::isfinite(score)) return kInfinity;
  for (const Warning& warning : fit.warnings.list()) {
    if (warning.code == "not-converged") score = kInfinity;
    if (warning.code == "separation") score += kSeparationCost;
  }
  return score;
}

}  // namespace

KnotChoice::KnotChoice(const Table& table, const Spec& spec, const Monitor& monitor)
    : resolved_(spec) {
  if (!Outline::Of(spec).has_smooths) return;
  const Description model = DescribeHopefully(spec);
  SmoothRequests asked = SmoothRequests::Read(spec, model);
  std::vector<SmoothRequest>& terms = asked.terms;
  if (terms.empty()) return;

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
    const Spec trial = TrialSpec(asked.spec, model.traits);
    const RememberedTable columns(table);
    int fits = 0;
    chosen = SelectStepwise(sizes, [&](const std::vector<Subsets>& choices) {
      const auto try_choice = [&](size_t index) {
        Fitting fitting(columns, WriteKnots(trial, terms, choices[index]), {});
        Solution solution = fitting.Solve();
        // A report traces no curves for frozen designs, and a trial has no use for them.
        fitting.input().designs.frozen = true;
        const Fit fit = fitting.Report(std::move(solution));
        monitor("Choosing knots", fits + static_cast<int>(index) + 1, fit.log_lik);
        return Vector{Score(fit, asked.criterion)};
      };
      Vector scores;
      for (const Vector& result : monitor.RunIndependent(choices.size(), try_choice))
        scores.push_back(result.at(0));
      fits += static_cast<int>(choices.size());
      return scores;
    });
    search_ = KnotSearch{asked.criterion, fits};
  }
  resolved_ = WriteKnots(asked.spec, terms, chosen);
}

}  // namespace ogive
