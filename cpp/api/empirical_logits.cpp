// The log odds at each cut in groups of rows, with no model. Where slopes are parallel, so are the
// lines that join each cut's values.
#include "api/operations.h"
#include "design/binned_groups.h"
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

Value EmpiricalLogits(const Table& table, const Value& given_spec) {
  Options spec(given_spec);
  spec.RejectUnknown({"formula", "weights", "levels", "level", "type", "link", "bins"});
  const Formula formula =
      ParseFormula(spec.RequiredText("formula", "\"y ~ x\""), Frame::DotColumns(table, spec));
  RejectSpecialTerms(formula.right, "empirical logits");
  if (!formula.right.offsets.empty() || formula.response.is_call("Interval")) {
    Fail(kBadFormula,
         "Empirical logits need one column of categories and the columns to group by.");
  }
  Warnings warnings;
  Frame frame(table, spec, warnings);
  const std::string type =
      spec.Choice("type", {"cumulative", "continuation", "continuation-backward", "adjacent"});
  const LinkPointer link = ReadLink(spec);
  const double level = spec.ConfidenceLevel();
  const size_t bins = spec.Integer("bins", 10, 2, 1000);
  RequireCategories(formula.response, frame);
  for (const Expression& variable : formula.right.variables) frame.Require(variable);

  const CategoricalResponse response = ReadOrderedCategories(formula.response, frame);
  const size_t categories = response.categories();
  if (categories > Levels::kMostListed) {
    Fail(kTooLarge, Quote(response.name), " has ", categories, " categories, and empirical logits ",
         "allow ", Levels::kMostListed, ". Merge some.");
  }
  Value::List rows;
  const Groups groups = ReadBinnedGroups(formula.right.variables, bins, frame, rows);
  const Matrix counts = CrossTabulate(groups, response.factor.codes, categories, frame.weights());
  const double critical = CriticalValue(level);
  for (size_t g = 0; g < groups.size(); ++g) {
    Vector values(categories - 1, kNaN);
    Vector errors = values;
    for (size_t cut = 0; cut < values.size(); ++cut) {
      const auto [below, above] = CountSides(counts.row(g), categories, cut, type);
      if (below + above == 0) continue;
      // A half on each side keeps an empty one finite, and removes most of the bias.
      const double total = below + above + 1;
      const double share = (below + 0.5) / total;
      const double rest = (above + 0.5) / total;
      values[cut] = link->Quantile(share, rest);
      errors[cut] = std::sqrt(share * rest / total) / link->Cdf(values[cut]).slope;
    }
    rows[g].Set("observed", Vector(counts.row(g), counts.row(g + 1)));
    rows[g].Set("estimate", values).Set("stdError", errors);
    rows[g]
        .Set("low", Moved(values, -critical, errors))
        .Set("high", Moved(values, critical, errors));
  }
  Strings cuts;
  const Levels& levels = response.factor.levels;
  for (size_t k = 1; k < categories; ++k)
    cuts.push_back(Cat(levels.Label(k - 1), "|", levels.Label(k)));
  Value result = Value::Record({{"level", level},
                                {"categories", levels.Labels()},
                                {"cuts", cuts},
                                {"groups", rows},
                                {"warnings", warnings}});
  result.MakeJsonSafe();
  return result;
}

}  // namespace ogive
