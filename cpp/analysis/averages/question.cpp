#include "analysis/averages/question.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/evaluate.h"
#include "formula/parser.h"
#include "model/spec_formulas.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

// A number with so few values is set to each of them.
constexpr size_t kFewValues = 10;
constexpr size_t kMostSettings = 1000;
constexpr size_t kMostPairwise = 50;
constexpr size_t kMostUsualTimes = 100;

const PredictorSummary& RequirePredictor(const Fit& fit, const std::string& name,
                                         std::string_view option) {
  if (const PredictorSummary* summary = FindSummary(fit.predictors, name)) return *summary;
  Strings known;
  for (const PredictorSummary& summary : fit.predictors) known.push_back(summary.name);
  Fail(kBadOption, "Option ", Quote(option), " names ", Quote(name),
       ", which is not a predictor of the model, so setting it would change nothing. ",
       known.empty() ? "The model has none." : Cat("Use ", QuotedList(known, "or"), "."),
       Suggestion(name, known));
}

Setting ReadSetting(const PredictorSummary& summary, const std::string& label,
                    std::string_view option, Warnings& warnings) {
  const std::string name = Quote(summary.name);
  if (summary.is_factor) {
    const int32_t level = Levels(summary.levels).Find({label})[0];
    if (level >= 0) return {summary.levels[level]};
    Fail(kBadOption, "Option ", Quote(option), " sets ", name, " to ", Quote(label),
         ", a level that the model was not fitted to. Use ", QuotedList(summary.levels, "or"), ".");
  }
  const double number = LabelValue(label).value_or(kNaN);
  if (!std::isfinite(number)) {
    Fail(kBadOption, "Option ", Quote(option), " sets ", name, " to ", Quote(label),
         ", but the model takes it as a number.");
  }
  if (number < summary.least || number > summary.most) {
    warnings.Add("extrapolation", Cat(name, " is set to a value outside ", summary.least, " to ",
                                      summary.most, ", the range that the model was fitted to."));
  }
  return {FormatNumber(number), number};
}

// Each value of a number that has few, or else its quartiles.
Strings UsualNumbers(const Fit& fit, const Table& table, const std::string& name) {
  Warnings repeated;
  Frame frame(table, FrameOfAverages(fit, table, {}), repeated);
  const Expression column = Expression::ColumnNamed(name);
  frame.Require(column);
  const Ranking ranking = Rank(frame.TakeNumbers(column, "a predictor"));
  Vector chosen = ranking.distinct;
  if (chosen.size() > kFewValues) {
    Vector counts(chosen.size());
    for (size_t i = 0; i < frame.rows(); ++i) counts[ranking.codes[i]] += frame.weights()[i];
    chosen.clear();
    const double quarter = frame.total_weight() / 4;
    double below = 0;
    for (size_t k = 0; k < counts.size(); ++k) {
      const double start = std::exchange(below, below + counts[k]);
      if ((start < quarter && below >= quarter) || (start < 3 * quarter && below >= 3 * quarter))
        chosen.push_back(ranking.distinct[k]);
    }
  }
  if (chosen.size() < 2) {
    Fail(kBadOption, "Most rows or all have one value of ", Quote(name),
         ". List those to compare in \"values\".");
  }
  Strings labels;
  for (const double number : chosen) labels.push_back(FormatNumber(number));
  return labels;
}

Column Filled(const std::string& name, const Setting& setting, size_t rows) {
  if (std::isnan(setting.number)) return {name, true, {}, Codes(rows), {setting.label}};
  return Column::OfNumbers(name, Vector(rows, setting.number));
}

// Whether a term of the model holds both the column and one of the others.
bool Interacts(const Fit& fit, const std::string& name, const Strings& others) {
  Strings predictors;
  for (const PredictorSummary& summary : fit.predictors) predictors.push_back(summary.name);
  for (const Expression& side : RightSides(fit.spec)) {
    const Terms terms = ExpandTerms(side, predictors);
    for (const Term& term : terms.terms) {
      Strings held;
      for (const size_t variable : term) {
        for (const std::string& column : ColumnsIn(terms.variables[variable]))
          held.push_back(column);
      }
      const auto is_held = [&](const std::string& other) {
        return other != name && Contains(held, other);
      };
      if (Contains(held, name) && std::any_of(others.begin(), others.end(), is_held)) return true;
    }
  }
  return false;
}

}  // namespace

FrameSpec FrameOfAverages(const Fit& fit, const Table& table,
                          const std::vector<Expression>& ordered) {
  FrameSpec spec = fit.spec.frame;
  const auto require = [&](const std::string& name, std::string_view role) {
    if (Contains(table.names(), name)) return;
    Fail(kUnknownColumn, "The data has no column ", Quote(name), ", which the fit's ", role,
         " needs. An average keeps and weights rows as the fit did, so add that column.");
  };
  if (spec.weights) require(*spec.weights, "\"weights\"");
  if (spec.subset) {
    for (const std::string& name : ColumnsIn(Parse(*spec.subset))) require(name, "\"subset\"");
  }
  const SurveySpec survey = spec.survey.value_or(SurveySpec());
  for (const auto& name : {survey.weights, survey.strata, survey.cluster, survey.fpc}) {
    if (name) require(*name, "\"survey\"");
  }
  std::erase_if(spec.levels, [&](const auto& entry) {
    return std::none_of(ordered.begin(), ordered.end(), [&](const Expression& one) {
      return one.is_column() && one.text == entry.first;
    });
  });
  return spec;
}

Question::Question(const Fit& fit, const Table& table, const AverageSpec& given, Warnings& warnings)
    : spec(given) {
  for (const auto& [name, label] : spec.at) {
    if (name == spec.variable)
      Fail(kBadOption, "Options \"at\" and \"variable\" both set ", Quote(name), ". Keep one.");
    fixed_.push_back(ReadSetting(RequirePredictor(fit, name, "at"), label, "at", warnings));
  }
  ChooseSettings(fit, table, warnings);
  ChooseGroups(fit, table, warnings);
  ChoosePrediction(fit, table);
}

void Question::ChooseSettings(const Fit& fit, const Table& table, Warnings& warnings) {
  if (!spec.variable) {
    settings = {{}};
    return;
  }
  const PredictorSummary& summary = RequirePredictor(fit, *spec.variable, "variable");
  if (!spec.values)
    spec.values = summary.is_factor ? summary.levels : UsualNumbers(fit, table, summary.name);
  const size_t most = spec.is_pairwise ? kMostPairwise : kMostSettings;
  if (spec.values->empty() || spec.values->size() > most) {
    Fail(kBadOption, "Option \"values\" must list from 1 to ", most, " values of ",
         Quote(summary.name), ".");
  }
  const auto place_of = [&](const std::string& label, std::string_view option) {
    const Setting setting = ReadSetting(summary, label, option, warnings);
    for (size_t s = 0; s < settings.size(); ++s) {
      if (settings[s].label == setting.label) return s;
    }
    settings.push_back(setting);
    return settings.size() - 1;
  };
  for (const std::string& label : *spec.values) place_of(label, "values");
  const size_t reference = spec.reference ? place_of(*spec.reference, "reference") : 0;
  for (size_t earlier = 0; earlier < settings.size(); ++earlier) {
    for (size_t s = 0; s < settings.size(); ++s) {
      if (spec.is_pairwise ? s > earlier : earlier == reference && s != reference)
        pairs.emplace_back(s, earlier);
    }
  }
}

void Question::ChooseGroups(const Fit& fit, const Table& table, Warnings& warnings) {
  Strings lacking;
  for (const std::string& text : spec.by) {
    const bool is_name = Contains(table.names(), text) || text.find_first_of("(<>=%") == text.npos;
    by.push_back(is_name ? Expression::ColumnNamed(text) : Parse(text));
    const Strings columns = ColumnsIn(by.back());
    for (const std::string& name : columns) table.RequireColumn(name);
    if (spec.variable && !Interacts(fit, *spec.variable, columns)) lacking.push_back(text);
  }
  if (by.empty() || pairs.empty()) return;
  has_interaction = lacking.empty();
  if (has_interaction) return;
  warnings.Add(
      "no-interaction",
      Cat("No term of the model lets the effect of ", Quote(*spec.variable), " differ by ",
          QuotedList(lacking, "or"), ". Its contrasts differ between the groups only as their ",
          "risks do, and there is no test of interaction. To study subgroups, add the interaction ",
          "to the formula."));
}

void Question::ChoosePrediction(const Fit& fit, const Table& table) {
  PredictSpec& prediction = spec.prediction;
  if (prediction.type.empty() && !prediction.categories &&
      fit.response.levels.size() > Levels::kMostListed &&
      Contains(fit.traits.predictions, "mean") && !fit.response.levels.values().empty()) {
    prediction.type = "mean";
  }
  // With no rows, the law says what it can do and needs no column.
  Warnings repeated;
  const EditedTable none(table, {});
  const Predictor probe(fit, none, prediction, repeated);
  const Support& support = probe.law().support();
  prediction.type = probe.type();
  if (probe.jumps()) {
    Fail(kBadOption, "A quantile of this model moves in jumps, so its average has no standard ",
         "error. Use type ", support.categories.size() > 0 ? "\"mean\"." : "\"restricted-mean\".");
  }
  if (support.has_effects && prediction.effects.empty() && !prediction.frailty)
    prediction.effects = "population";
  const Vector& times = probe.columns().numbers;
  const bool has_usual_times = !prediction.times && !times.empty() && times == support.usual_times;
  if (!has_usual_times) return;
  Vector& kept = prediction.times.emplace();
  const size_t stride = (times.size() - 1) / kMostUsualTimes + 1;
  for (size_t k = (times.size() - 1) % stride; k < times.size(); k += stride)
    kept.push_back(times[k]);
}

void Question::Set(size_t setting, EditedTable& rows) const {
  if (spec.variable) rows.Put(Filled(*spec.variable, settings[setting], rows.rows()));
  for (size_t j = 0; j < fixed_.size(); ++j)
    rows.Put(Filled(spec.at[j].first, fixed_[j], rows.rows()));
}

bool Question::Sets(const std::string& name) const {
  return name == spec.variable || std::any_of(spec.at.begin(), spec.at.end(),
                                              [&](const auto& one) { return one.first == name; });
}

}  // namespace ogive
