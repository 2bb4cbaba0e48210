#include "design/subset.h"

#include <algorithm>
#include <cmath>

#include "design/evaluate.h"
#include "formula/parser.h"

namespace ogive {

std::vector<size_t> ReadSubset(const std::string& test, const Table& table, Warnings& warnings) {
  const Expression given = Parse(test);
  const Column values = Evaluate(given, table);
  const auto is_truth = [](double x) { return x == 0 || x == 1 || std::isnan(x); };
  if (values.size() != table.rows() || ColumnsIn(given).empty() ||
      !std::all_of(values.numbers.begin(), values.numbers.end(), is_truth)) {
    Fail(kBadOption,
         "Option \"subset\" must be a test that is true or false in each row, such as age >= 40 or "
         "site == \"A\", not ",
         test, ".");
  }
  Expression negation = Expression::Call("!", {given});
  const Vector fails = EvaluateAndLearn(negation, table, warnings).numbers;
  std::vector<size_t> kept = RowsWhere(fails.size(), [&](size_t row) { return fails[row] == 0; });
  if (kept.empty())
    Fail(kNoVariation, "No row passes the test ", test, " of the option \"subset\".");
  const auto unknown = RowsWhere(fails.size(), [&](size_t row) { return std::isnan(fails[row]); });
  if (!unknown.empty()) {
    warnings.Add(
        "rows-dropped",
        Cat(unknown.size(), " of ", table.rows(), unknown.size() == 1 ? " rows was" : " rows were",
            " left out because a missing value leaves the test ", test, " undecided."),
        table.FirstRowNumbers(unknown));
  }
  return kept;
}

}  // namespace ogive
