#include "analysis/empirical_logits.h"

#include <cmath>

#include "links/link.h"
#include "numeric/distributions.h"
#include "response/categorical_response.h"

namespace ogive {
namespace {

// The counts on either side of a cut, among the categories that the type compares.
std::pair<double, double> CountSides(const double* counts, size_t categories, size_t cut,
                                     const std::string& type) {
  const bool all_below = type == "cumulative" || type == "continuation-backward";
  const bool all_above = type == "cumulative" || type == "continuation";
  return {Sum(Vector(counts + (all_below ? 0 : cut), counts + cut + 1)),
          Sum(Vector(counts + cut + 1, counts + (all_above ? categories : cut + 2)))};
}

}  // namespace

EmpiricalLogits FindEmpiricalLogits(const Table& table, const Spec& spec, size_t bins) {
  const Formula formula = ParseFormula(spec.formula, Frame::DotColumns(table, spec.frame));
  RejectSpecialTerms(formula.right, "empirical logits");
  if (!formula.right.offsets.empty() || formula.response.is_call("Interval")) {
    Fail(kBadFormula,
         "Empirical logits need one column of categories and the columns to group by.");
  }
  EmpiricalLogits result;
  Frame frame(table, spec.frame, result.warnings);
  const LinkPointer link = MakeLink(spec.link.value_or(LinkChoice{"logit"}));
  RequireCategories(formula.response, frame);
  for (const Expression& variable : formula.right.variables) frame.Require(variable);

  const CategoricalResponse response = ReadOrderedCategories(formula.response, frame);
  const size_t categories = response.categories();
  if (categories > Levels::kMostListed) {
    Fail(kTooLarge, Quote(response.name), " has ", categories, " categories, and empirical logits ",
         "allow ", Levels::kMostListed, ". Merge some.");
  }
  std::vector<GroupSummary> rows;
  const Groups groups = ReadBinnedGroups(formula.right.variables, bins, frame, rows);
  const Matrix counts = CrossTabulate(groups, response.factor.codes, categories, frame.weights());
  const double critical = CriticalValue(spec.level);
  for (size_t g = 0; g < groups.size(); ++g) {
    Vector values(categories - 1, kNaN);
    Vector errors = values;
    for (size_t cut = 0; cut < values.size(); ++cut) {
      const auto [below, above] = CountSides(counts.row(g), categories, cut, spec.type);
      if (below + above == 0) continue;
      // A half on each side keeps an empty one finite, and removes most of the bias.
      const double total = below + above + 1;
      const double share = (below + 0.5) / total;
      const double rest = (above + 0.5) / total;
      values[cut] = link->Quantile(share, rest);
      errors[cut] = std::sqrt(share * rest / total) / link->Cdf(values[cut]).slope;
    }
    result.groups.push_back({rows[g], Vector(counts.row(g), counts.row(g + 1)),
                             Band::Around(values, errors, critical)});
  }
  result.categories = response.factor.levels.Labels();
  for (size_t k = 1; k < categories; ++k)
    result.cuts.push_back(Cat(result.categories[k - 1], "|", result.categories[k]));
  return result;
}

}  // namespace ogive
