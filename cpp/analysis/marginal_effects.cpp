#include "analysis/marginal_effects.h"

#include <algorithm>
#include <cmath>

#include "analysis/averages/row_means.h"
#include "design/evaluate.h"
#include "model/spec_formulas.h"
#include "numeric/distributions.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

constexpr size_t kMostColumns = 100;

// How the formulas use a column.
struct Usage {
  bool in_term = false;
  // In an offset, a stratum or the grouping of a random effect.
  bool in_special = false;
  // Through a function with jumps, so that there is no derivative.
  bool jumps = false;
  // Directly in a function of positive numbers.
  bool positive = false;
};

Usage FindUsage(const std::string& name, const std::vector<Expression>& sides) {
  struct Visit {
    const Expression* node;
    Usage context;
  };
  Usage usage;
  std::vector<Visit> waiting;
  waiting.reserve(sides.size());
  for (const Expression& side : sides) waiting.push_back({&side});
  while (!waiting.empty()) {
    auto [node, context] = waiting.back();
    waiting.pop_back();
    if (node->is_column() && (node->text == name || node->text == ".")) {
      (context.in_special ? usage.in_special : usage.in_term) = true;
      usage.jumps |= context.jumps;
      usage.positive |= context.positive;
    }
    context.in_special |= node->is_call("offset") || node->is_call("strata");
    // A bar here is a random term's.
    context.jumps |= Jumps(*node) && !node->is_call("|");
    context.positive = Contains({"log", "log2", "log10", "sqrt"}, node->text);
    for (size_t i = 0; i < node->arguments.size(); ++i) {
      waiting.push_back({&node->arguments[i], context});
      waiting.back().context.in_special |= i == 1 && (node->is_call("|") || node->is_call("||"));
    }
  }
  return usage;
}

class Effects {
 public:
  Effects(Analysis& analysis, const RowMeans& rows, const PredictSpec& prediction, double level)
      : analysis_(analysis), rows_(rows), prediction_(prediction), level_(level) {}

  // Each level against the first, with every row given both.
  void AddContrasts(const std::string& name, const Strings& levels) {
    const auto everyone_at = [&](const std::string& level) {
      return Average({name, true, {}, Codes(rows_.weights().size()), {level}});
    };
    const std::vector<Dual> reference = everyone_at(levels[0]);
    for (size_t k = 1; k < levels.size(); ++k) {
      std::vector<Dual> changes = everyone_at(levels[k]);
      for (size_t j = 0; j < changes.size(); ++j) changes[j] = changes[j] - reference[j];
      Add({name, {levels[k], levels[0]}}, changes);
    }
  }

  // By central differences. False if some row has no derivative.
  bool AddSlope(const std::string& name, const Vector& values, bool positive) {
    const double spread = std::sqrt(VarianceOf(values, rows_.weights()));
    // Every row a step above its value, and then a step below.
    const size_t count = values.size();
    Vector moved(2 * count);
    Vector factors(2 * count);
    for (size_t row = 0; row < count; ++row) {
      const double step = 1e-4 * (positive ? std::min(spread, values[row]) : spread);
      moved[row] = values[row] + step;
      moved[count + row] = values[row] - step;
      if (moved[row] == moved[count + row]) return false;
      factors[row] = 1 / (moved[row] - moved[count + row]);
      factors[count + row] = -factors[row];
    }
    Add({name}, Average(Column::OfNumbers(name, std::move(moved)), factors));
    return true;
  }

  const std::vector<MarginalEffect>& list() const { return list_; }

 private:
  std::vector<Dual> Average(Column column, const Vector& factors = {}) {
    EditedTable table = rows_.Copies(column.size() / rows_.weights().size());
    table.Put(std::move(column));
    return rows_.Of(table, Predictor(analysis_.fit(), table, prediction_, analysis_.warnings()),
                    factors);
  }

  void Add(MarginalEffect effect, const std::vector<Dual>& changes) {
    Vector values;
    Vector errors;
    for (size_t k = 0; k < changes.size(); ++k) {
      values.push_back(changes[k].value);
      errors.push_back(analysis_.fit().predictive().StdError(changes[k]));
      effect.p_values.push_back(
          TwoSidedPValue(values[k] / errors[k], analysis_.estimates().error_df));
    }
    effect.band = Band::Around(values, errors, analysis_.estimates().Critical(level_));
    list_.push_back(std::move(effect));
  }

  Analysis& analysis_;
  const RowMeans& rows_;
  const PredictSpec& prediction_;
  double level_;
  std::vector<MarginalEffect> list_;
};

// The summaries of the columns that the option `variables` lists, or of those in some term.
std::vector<PredictorSummary> ChooseVariables(const Fit& fit, const std::vector<Expression>& sides,
                                              const std::optional<Strings>& wanted) {
  std::vector<PredictorSummary> chosen;
  Strings known;
  for (const PredictorSummary& summary : fit.predictors) {
    const std::string& name = known.emplace_back(summary.name);
    const Usage usage = FindUsage(name, sides);
    if (wanted ? Contains(*wanted, name) : usage.in_term || !usage.in_special)
      chosen.push_back(summary);
  }
  for (const std::string& name : wanted.value_or(Strings())) {
    if (Contains(known, name)) continue;
    Fail(kBadOption, "Option \"variables\" lists ", Quote(name), ", which is not a column that ",
         "the model's predictors use.", Suggestion(name, known));
  }
  return chosen;
}

}  // namespace

MarginalEffects AverageEffects(const Table& table, const Spec& spec, const PredictSpec& prediction,
                               const std::optional<Strings>& variables, double level,
                               const Monitor& monitor) {
  Analysis analysis(table, spec, monitor);
  const RowMeans means(analysis.fit(), table, analysis.frame().TableRows(),
                       analysis.frame().weights());
  const EditedTable rows = means.Copies();
  const Predictor as_fitted =
      PredictComplete(analysis.fit(), rows, prediction, analysis.warnings());
  if (as_fitted.width() > kMostColumns) {
    Fail(kBadOption, "There would be an effect for each of ", as_fitted.width(), " times or ",
         "categories. Choose at most ", kMostColumns, " with \"times\" or \"categories\".");
  }

  const std::vector<Expression> sides = RightSides(spec);
  Effects effects(analysis, means, prediction, level);
  for (const PredictorSummary& summary : ChooseVariables(analysis.fit(), sides, variables)) {
    const std::string& name = summary.name;
    monitor(Cat("Averaging over ", name), static_cast<int>(effects.list().size()), kNaN);
    if (summary.is_factor) {
      effects.AddContrasts(name, summary.levels);
      continue;
    }
    const Vector values = ToNumbers(rows.Read(name), rows, "a predictor");
    const Usage usage = FindUsage(name, sides);
    if (std::all_of(values.begin(), values.end(), [](double x) { return x == 0 || x == 1; }) &&
        summary.least < summary.most) {
      effects.AddContrasts(name, {"0", "1"});
    } else if (usage.jumps || std::isnan(Sum(values)) ||
               !effects.AddSlope(name, values, usage.positive)) {
      analysis.warnings().Add(
          "no-effect", Cat(Quote(name), " has no marginal effect, because it is constant or the ",
                           "prediction has no slope in it at some rows. Compare predictions at ",
                           "chosen values instead."));
    }
  }
  return {as_fitted.type(), level, as_fitted.columns(), effects.list(), analysis.warnings()};
}

}  // namespace ogive
