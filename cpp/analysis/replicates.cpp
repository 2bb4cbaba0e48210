#include "analysis/replicates.h"

#include <algorithm>
#include <cmath>

#include "formula/parser.h"
#include "response/competing_events.h"

namespace ogive {
namespace {

void WriteOutDots(const Strings& columns, Expression& node) {
  for (Expression& argument : node.arguments) WriteOutDots(columns, argument);
  if (!node.is_column() || node.text != ".") return;
  Expression sum = Expression::Number(1);
  for (size_t j = 0; j < columns.size(); ++j) {
    Expression column = Expression::ColumnNamed(columns[j]);
    sum = j == 0 ? std::move(column) : Expression::Call("+", {std::move(sum), std::move(column)});
  }
  node = Expression::Call("(", {std::move(sum)});
}

size_t Count(const std::vector<Replicate>& replicates, Failure failure) {
  return std::count_if(replicates.begin(), replicates.end(),
                       [&](const Replicate& one) { return one.failure == failure; });
}

}  // namespace

Frozen FreezeForResampling(Fitting& fitting) {
  Frozen frozen = fitting.Freeze();
  Spec& spec = frozen.spec;
  Expression formula = Parse(spec.formula);
  Strings columns = WithoutCompetingColumns(
      Frame::DotColumns(fitting.input().frame.table(), spec.frame, {spec.cluster, spec.time}),
      spec.competing);
  for (const std::string& name : ColumnsIn(formula.arguments[0])) std::erase(columns, name);
  WriteOutDots(columns, formula.arguments[1]);
  spec.formula = Deparse(formula);
  spec.frame.survey.reset();
  return frozen;
}

std::string UnusedName(std::string name, const Table& table) {
  while (Contains(table.names(), name)) name += "_";
  return name;
}

void RequireWholeWeights(ModelInput& input) {
  const Vector& weights = input.frame.weights();
  const auto is_fraction = [&](size_t row) {
    return std::abs(weights[row] - std::round(weights[row])) > 1e-9 * weights[row];
  };
  input.frame.RejectRows(RowsWhere(weights.size(), is_fraction),
                         input.spec.frame.weights.value_or("weights"), "is not a whole number",
                         "Each observation that a weight counts is drawn singly. State sampling "
                         "weights in the option \"survey\".");
}

std::vector<Replicate> RunReplicates(const Resampler& resampler, size_t count, uint64_t seed,
                                     const std::string& stage, const Monitor& monitor,
                                     const std::function<Replicate(Fitting&)>& study) {
  const auto run = [&](size_t index) -> Replicate {
    Random random(Scramble(seed) + index);
    const Resample resample = resampler.draw(random);
    try {
      Fitting fitting(resample.table, resampler.frozen, resample.weights, {});
      return study(fitting);
    } catch (const Error& error) {
      if (error.code() == kInternal) throw;
      return {Failure::kRefused};
    }
  };
  std::vector<Replicate> replicates;
  for (Vector& packed : monitor.RunIndependent(count, [&](size_t index) {
         monitor(Cat(stage, ": ", count, " replicates"), static_cast<int>(index), kNaN);
         Replicate replicate = run(index);
         replicate.values.push_back(static_cast<double>(replicate.failure));
         return std::move(replicate.values);
       })) {
    const auto failure = static_cast<Failure>(packed.back());
    packed.pop_back();
    replicates.push_back({failure, std::move(packed)});
  }
  return replicates;
}

size_t CountFailed(const std::vector<Replicate>& replicates) {
  return replicates.size() - Count(replicates, Failure::kNone);
}

std::string DescribeFailures(const std::vector<Replicate>& replicates) {
  Strings causes;
  for (const auto& [failure, words] :
       {std::pair(Failure::kSeparation, " had an infinite estimate"),
        {Failure::kNotConverged, " had no clear maximum, as when a rare level is not drawn"},
        {Failure::kRefused, " could not be fitted, as when the outcome does not vary"}}) {
    if (const size_t count = Count(replicates, failure)) causes.push_back(Cat(count, words));
  }
  return Cat(CountFailed(replicates), " of ", replicates.size(),
             " replicates failed: ", Join(causes, "; "), ".");
}

std::string KeyOf(const Coefficient& coefficient) {
  const std::string& category = coefficient.category;
  return Cat(coefficient.part, "/", category, category.empty() ? "" : "/", coefficient.term);
}

}  // namespace ogive
