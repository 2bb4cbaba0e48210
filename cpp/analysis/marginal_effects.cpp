#include "analysis/marginal_effects.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "design/evaluate.h"
#include "model/spec_formulas.h"
#include "numeric/distributions.h"
#include "numeric/moments.h"
#include "table/edited_table.h"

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

// A sum of many duals, whose gradient stays as short as the list of its inputs.
class DualSum {
 public:
  void Add(double weight, const Dual& term) {
    value_ += weight * term.value;
    for (const auto& [index, slope] : term.gradient) {
      Vector& slopes = slopes_[index / kFirstIndependentInput];
      const size_t place = index % kFirstIndependentInput;
      if (place >= slopes.size()) slopes.resize(place + 1);
      slopes[place] += weight * slope;
    }
  }

  Dual Total() const {
    Dual total(value_);
    for (size_t kind = 0; kind < slopes_.size(); ++kind) {
      for (size_t j = 0; j < slopes_[kind].size(); ++j) {
        if (slopes_[kind][j] == 0) continue;
        total.gradient.push_back({kind * kFirstIndependentInput + j, slopes_[kind][j]});
      }
    }
    return total;
  }

 private:
  double value_ = 0;
  std::array<Vector, 2> slopes_;
};

class Effects {
 public:
  Effects(Analysis& analysis, const EditedTable& rows, const PredictSpec& prediction, double level)
      : analysis_(analysis),
        rows_(rows),
        prediction_(prediction),
        shares_(Moved(Vector(rows.rows()), 1 / analysis.frame().total_weight(),
                      analysis.frame().weights())),
        level_(level) {}

  // Each level against the first, with every row given both.
  void AddContrasts(const std::string& name, const Strings& levels) {
    const auto everyone_at = [&](const std::string& level) {
      return Average({name, true, {}, Codes(shares_.size()), {level}}, shares_);
    };
    const std::vector<Dual> reference = everyone_at(levels[0]);
    for (size_t k = 1; k < levels.size(); ++k) {
      Add({name, {levels[k], levels[0]}}, everyone_at(levels[k]), reference);
    }
  }

  // By central differences. False if some row has no derivative.
  bool AddSlope(const std::string& name, const Vector& values, bool positive) {
    const double spread = std::sqrt(VarianceOf(values, shares_));
    Column above = Column::OfNumbers(name, values);
    Column below = above;
    Vector weights = shares_;
    for (size_t row = 0; row < values.size(); ++row) {
      const double step = 1e-4 * (positive ? std::min(spread, values[row]) : spread);
      above.numbers[row] += step;
      below.numbers[row] -= step;
      if (above.numbers[row] == below.numbers[row]) return false;
      weights[row] /= above.numbers[row] - below.numbers[row];
    }
    Add({name}, Average(above, weights), Average(below, weights));
    return true;
  }

  const std::vector<MarginalEffect>& list() const { return list_; }

 private:
  std::vector<Dual> Average(Column column, const Vector& weights) {
    EditedTable table = rows_;
    table.Put(std::move(column));
    const Predictor predictor =
        PredictComplete(analysis_.fit(), table, prediction_, analysis_.warnings());
    std::vector<DualSum> sums(predictor.width());
    for (size_t row = 0; row < weights.size(); ++row) {
      const Location location = predictor.law().Locate(row);
      for (size_t k = 0; k < sums.size(); ++k) {
        sums[k].Add(weights[row], predictor.At(row, k, location));
      }
    }
    std::vector<Dual> averages;
    averages.reserve(sums.size());
    for (const DualSum& sum : sums) averages.push_back(sum.Total());
    return averages;
  }

  void Add(MarginalEffect effect, const std::vector<Dual>& to, const std::vector<Dual>& from) {
    Vector values;
    Vector errors;

    for (size_t k = 0; k < to.size(); ++k) {
      DualSum difference;
      difference.Add(1, to[k] - from[k]);
      values.push_back(difference.Total().value);
      errors.push_back(analysis_.fit().predictive().StdError(difference.Total()));
      effect.p_values.push_back(
          TwoSidedPValue(values[k] / errors[k], analysis_.estimates().error_df));
    }
    effect.band = Band::Around(values, errors, analysis_.estimates().Critical(level_));
    list_.push_back(std::move(effect));
  }

  Analysis& analysis_;
  const EditedTable& rows_;
  const PredictSpec& prediction_;
  Vector shares_;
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
  const EditedTable rows(table, analysis.frame().TableRows());
  const Predictor as_fitted =
      PredictComplete(analysis.fit(), rows, prediction, analysis.warnings());
  if (as_fitted.width() > kMostColumns) {
    Fail(kBadOption, "There would be an effect for each of ", as_fitted.width(), " times or ",
         "categories. Choose at most ", kMostColumns, " with \"times\" or \"categories\".");
  }

  const std::vector<Expression> sides = RightSides(spec);
  Effects effects(analysis, rows, prediction, level);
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
