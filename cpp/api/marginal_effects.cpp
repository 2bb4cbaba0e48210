// Average marginal effects: the change in a prediction with one column, averaged over the rows
// fitted. Predictions carry their gradients, so the delta method comes with the sum.
#include <algorithm>

#include "api/fitted_rows.h"
#include "api/operations.h"
#include "api/spec_formulas.h"
#include "design/evaluate.h"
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
  Effects(FittedRows& rows, const Vector& weights, double level)
      : rows_(rows),
        shares_(Moved(Vector(weights.size()), 1 / Sum(weights), weights)),
        level_(level) {}

  // Each level against the first, with every row given both.
  void AddContrasts(const std::string& name, const Strings& levels) {
    const auto everyone_at = [&](const std::string& level) {
      return Average({name, true, {}, Codes(shares_.size()), {level}}, shares_);
    };
    const std::vector<Dual> reference = everyone_at(levels[0]);
    for (size_t k = 1; k < levels.size(); ++k) {
      Add(Value::Record({{"variable", name}, {"level", levels[k]}, {"reference", levels[0]}}),
          everyone_at(levels[k]), reference);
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
    Add(Value::Record({{"variable", name}}), Average(above, weights), Average(below, weights));
    return true;
  }

  const Value::List& list() const { return list_; }

 private:
  std::vector<Dual> Average(Column column, const Vector& weights) {
    EditedTable table = rows_.table();
    table.Put(std::move(column));
    const std::unique_ptr<Predictor> predictor = rows_.Predict(table);
    std::vector<DualSum> sums(predictor->width());
    for (size_t row = 0; row < weights.size(); ++row) {
      const std::vector<Dual> location = predictor->Location(row);
      for (size_t k = 0; k < sums.size(); ++k) {
        sums[k].Add(weights[row], Predicted(*predictor, row, k, location));
      }
    }
    std::vector<Dual> averages;
    averages.reserve(sums.size());
    for (const DualSum& sum : sums) averages.push_back(sum.Total());
    return averages;
  }

  void Add(Value row, const std::vector<Dual>& to, const std::vector<Dual>& from) {
    Vector values;
    Vector errors;
    Vector p_values;
    for (size_t k = 0; k < to.size(); ++k) {
      DualSum difference;
      difference.Add(1, to[k] - from[k]);
      values.push_back(difference.Total().value);
      errors.push_back(rows_.estimates().StdError(difference.Total()));
      p_values.push_back(TwoSidedPValue(values[k] / errors[k]));
    }
    const double critical = CriticalValue(level_);
    row.Set("estimate", values).Set("stdError", errors).Set("pValue", p_values);
    row.Set("low", Moved(values, -critical, errors)).Set("high", Moved(values, critical, errors));
    list_.push_back(std::move(row));
  }

  FittedRows& rows_;
  Vector shares_;
  double level_;
  Value::List list_;
};

// The summaries of the columns that the option `variables` lists, or of those in some term.
Value::List ChooseVariables(const Value& fit, const std::vector<Expression>& sides,
                            const std::optional<Strings>& wanted) {
  Value::List chosen;
  Strings known;
  for (const Value& summary : fit["predictors"].items()) {
    const std::string& name = known.emplace_back(summary["name"].AsText());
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

Value MarginalEffects(const Table& table, const Value& spec, const Value& given_options,
                      const Monitor& monitor) {
  Options options(given_options);
  const std::optional<Strings> wanted = options.Labels("variables");
  Analysis analysis(table, spec, monitor);
  const double level = options.ConfidenceLevel(analysis.level());
  FittedRows rows(analysis, options);
  const std::unique_ptr<Predictor> as_fitted = rows.Predict(rows.table());
  options.RejectUnused("these marginal effects");
  if (as_fitted->width() > kMostColumns) {
    Fail(kBadOption, "There would be an effect for each of ", as_fitted->width(), " times or ",
         "categories. Choose at most ", kMostColumns, " with \"times\" or \"categories\".");
  }

  const std::vector<Expression> sides = RightSides(spec);
  Effects effects(rows, analysis.frame().weights(), level);
  for (const Value& summary : ChooseVariables(analysis.fit(), sides, wanted)) {
    const std::string& name = summary["name"].AsText();
    monitor(Cat("Averaging over ", name), static_cast<int>(effects.list().size()), kNaN);
    if (OptionIs(summary, "type", "factor")) {
      effects.AddContrasts(name, summary["levels"].AsTexts());
      continue;
    }
    const Vector values = ToNumbers(rows.table().Read(name), rows.table(), "a predictor");
    const Usage usage = FindUsage(name, sides);
    if (std::all_of(values.begin(), values.end(), [](double x) { return x == 0 || x == 1; }) &&
        summary["min"].AsNumber() < summary["max"].AsNumber()) {
      effects.AddContrasts(name, {"0", "1"});
    } else if (usage.jumps || std::isnan(Sum(values)) ||
               !effects.AddSlope(name, values, usage.positive)) {
      analysis.warnings().Add(
          "no-effect", Cat(Quote(name), " has no marginal effect, because it is constant or the ",
                           "prediction has no slope in it at some rows. Compare predictions at ",
                           "chosen values instead."));
    }
  }
  Value result = Value::Record({{"type", options.values()["type"]},
                                {"level", level},
                                {"columns", as_fitted->Columns()},
                                {"effects", effects.list()},
                                {"warnings", analysis.warnings()}});
  result.MakeJsonSafe();
  return result;
}

}  // namespace ogive
