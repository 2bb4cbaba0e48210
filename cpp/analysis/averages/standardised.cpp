#include "analysis/averages/standardised.h"

#include <algorithm>
#include <cmath>

#include "analysis/averages/row_means.h"
#include "design/groups.h"
#include "numeric/distributions.h"
#include "numeric/dual_sum.h"
#include "numeric/elementary.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr size_t kMostGroups = 100;
constexpr size_t kMostColumns = 10000;
constexpr double kMostMeans = 1e6;

// The rows that have a prediction, in their groups.
RowMeans ChooseRows(const Question& question, const Fit& fit, const Table& table,
                    const std::optional<Weights>& weights, Averages& outline) {
  const FrameSpec spec = FrameOfAverages(fit, table, question.by);
  Warnings repeated;
  const std::vector<size_t> kept = Frame(table, spec, repeated, weights).TableRows();
  EditedTable probe(table, kept);
  question.Set(0, probe);
  const Predictor predictor(fit, probe, question.spec.prediction, repeated);
  const std::vector<size_t> incomplete = RowsWhere(kept.size(), [&](size_t row) {
    const Location location = predictor.law().Locate(row);
    return std::any_of(location.begin(), location.end(),
                       [](const Dual& part) { return std::isnan(part.value); });
  });

  Frame frame(table, spec, outline.warnings, weights);
  for (const PredictorSummary& summary : fit.predictors) {
    const std::string& name = summary.name;
    if (incomplete.empty() || question.Sets(name) || !Contains(table.names(), name)) continue;
    const Column column = table.Read(name);
    std::vector<size_t> lacking;
    for (const size_t row : incomplete) {
      if (column.is_missing(kept[row])) lacking.push_back(kept[row]);
    }
    frame.Drop(name, lacking);
  }
  for (const Expression& column : question.by) frame.Require(column);
  Groups groups = ReadGroups(question.by, frame);
  if (groups.size() > kMostGroups) {
    Fail(kBadOption, "Option \"by\" makes ", groups.size(), " groups, and the most is ",
         kMostGroups, ". Put a number in bands, as in \"cut(age, c(0, 50, 70, Inf))\".");
  }
  for (const Codes& members : groups.members) {
    AveragedGroup& group = outline.groups.emplace_back();
    for (size_t j = 0; j < members.size(); ++j)
      group.levels.push_back(groups.levels[j].Label(members[j]));
  }
  for (size_t i = 0; i < frame.rows(); ++i) {
    ++outline.groups[groups.codes[i]].rows;
    outline.groups[groups.codes[i]].weight += frame.weights()[i];
  }
  return {fit, table, frame.TableRows(), frame.weights(), std::move(groups.codes)};
}

// A level that nobody in a group has leaves its average to the form of the model alone.
void CountObserved(const Question& question, const RowMeans& rows, Averages& outline) {
  const EditedTable table = rows.Copies();
  const std::string name = question.spec.variable.value_or("");
  if (!question.spec.variable || !Contains(table.names(), name)) return;
  const Factor factor = ToExactFactor(table.Read(name));
  Strings labels;
  for (const Setting& setting : question.settings) labels.push_back(setting.label);
  const Codes levels = factor.levels.Find(labels);
  Codes settings(factor.levels.size(), -1);
  for (size_t s = 0; s < levels.size(); ++s) {
    if (levels[s] >= 0) settings[levels[s]] = static_cast<int32_t>(s);
  }
  for (Average& average : outline.averages) average.observed = 0;
  for (size_t i = 0; i < table.rows(); ++i) {
    const int32_t setting = factor.codes[i] < 0 ? -1 : settings[factor.codes[i]];
    if (setting >= 0)
      outline.averages[rows.groups()[i] * labels.size() + setting].observed += rows.weights()[i];
  }
  for (const Average& average : outline.averages) {
    const bool is_level =
        std::isnan(question.settings[average.setting].number) || factor.levels.size() == 2;
    if (average.observed > 0 || question.by.empty() || !is_level) continue;
    outline.warnings.Add(
        "extrapolation",
        Cat("In the group ", Quote(Join(outline.groups[average.group].levels, ", ")),
            ", nobody has ", Quote(name), " equal to ", Quote(labels[average.setting]),
            ". The data do not give that average or its contrasts, which rest on the model's "
            "form."));
  }
}

// From two distributions over the same categories.
Dual Superiority(const Dual* own, const Dual* other, size_t categories) {
  DualSum total;
  const Dual zero;
  for (size_t k = 0; k < categories; ++k) {
    const Dual& own_below = k == 0 ? zero : own[k - 1];
    const Dual& other_below = k == 0 ? zero : other[k - 1];
    total.Add(0.5, (own[k] - own_below) * (other[k] + other_below));
  }
  return total.Total();
}

Dual Cumulated(const Dual& below, const Dual& own) {
  Dual sum = below + own;
  sum.gradient = Merged(std::move(sum.gradient));
  return sum;
}

// For each setting, the distribution function in each group. Empty if it is not wanted.
std::vector<std::vector<Dual>> FindDistributions(const Question& question, const RowMeans& rows,
                                                 std::vector<std::vector<Dual>> means) {
  const Fit& fit = rows.fit();
  const PredictSpec& asked = question.spec.prediction;
  const size_t categories = fit.response.levels.size();
  const size_t count = categories * rows.totals().size() * question.settings.size();
  if (fit.traits.outcome != Outcome::kOrdered || question.pairs.empty() ||
      categories > kMostColumns || count > kMostMeans || !CanHoldMeans(rows, count)) {
    return {};
  }
  if (asked.type == "cumulative" && !asked.categories) return means;
  const bool has_shares =
      asked.type == "probability" && !asked.categories && categories <= Levels::kMostListed;
  for (size_t s = 0; s < means.size(); ++s) {
    if (has_shares) {
      for (size_t j = 0; j < means[s].size(); ++j) {
        if (j % categories > 0) means[s][j] = Cumulated(means[s][j - 1], means[s][j]);
      }
      continue;
    }
    EditedTable table = rows.Copies();
    question.Set(s, table);
    Warnings repeated;
    const PredictSpec whole{
        .type = "cumulative", .effects = asked.effects, .frailty = asked.frailty};
    means[s] = rows.Of(table, Predictor(fit, table, whole, repeated));
  }
  return means;
}

Estimand Compare(const Dual& own, const Dual& reference, bool is_ratio, bool is_linear) {
  if (!is_ratio) return {.quantity = own - reference, .null = 0};
  if (is_linear) return {Exp(own - reference), 0, kInfinity, 1};
  const double inverse = 1 / reference.value;
  return {own * Chain({inverse, -inverse * inverse}, reference), 0, kInfinity, 1};
}

void RequireRoom(const RowMeans& rows, size_t columns, size_t settings) {
  const double count =
      static_cast<double>(columns * settings) * static_cast<double>(rows.totals().size());
  if (columns <= kMostColumns && count <= kMostMeans &&
      CanHoldMeans(rows, static_cast<size_t>(count)))
    return;
  Fail(kTooLarge, count, " averages are too many for these rows. Ask for fewer \"times\", ",
       "\"categories\" or \"values\" at once.");
}

void AdjustByHolm(Contrast* contrasts, size_t count, size_t column) {
  std::vector<Contrast*> tested;
  Vector p_values;
  for (size_t c = 0; c < count; ++c) {
    if (std::isnan(contrasts[c].p_values[column])) continue;
    tested.push_back(&contrasts[c]);
    p_values.push_back(contrasts[c].p_values[column]);
  }
  double highest = 0;
  auto left = static_cast<double>(tested.size());
  for (const int32_t c : SortedOrder(p_values)) {
    highest = std::max(highest, std::min(1.0, left-- * p_values[c]));
    tested[c]->adjusted_p_values[column] = highest;
  }
}

Band Reciprocal(const Band& band) {
  Band inverse = band;
  for (size_t k = 0; k < band.estimate.size(); ++k) {
    inverse.estimate[k] = 1 / band.estimate[k];
    inverse.std_error[k] = band.std_error[k] / (band.estimate[k] * band.estimate[k]);
    inverse.low[k] = 1 / band.high[k];
    inverse.high[k] = 1 / band.low[k];
  }
  return inverse;
}

}  // namespace

Dual Estimand::Working() const {
  if (std::isinf(least)) return quantity;
  // Rounding can take an average a hair past its limit.
  const double slack = std::isinf(most) ? 0 : 1e-14 * most;
  if (std::abs(quantity.value - least) <= slack) return -kInfinity;
  if (std::isinf(most)) return Log(quantity);
  if (quantity.value >= most - slack) return kInfinity;
  return quantity.value < least ? -kInfinity : Log(quantity) - Log(most - quantity);
}

Taylor Estimand::Back(double working) const {
  if (std::isinf(least)) return {working, 1};
  if (std::isinf(most)) return {std::exp(working), std::exp(working)};
  const double share = 1 / (1 + std::exp(-working));
  return {most * share, most * share / (1 + std::exp(working))};
}

Figure Estimand::Around(double working, double std_error, double df, double level) const {
  const Taylor back = Back(working);
  if (std::isinf(working) && std::isfinite(back.value))
    return {back.value, 0, back.value, back.value};
  if (!(df > 0) || !std::isfinite(working)) return {back.value};
  const double margin = CriticalValue(level, df) * std_error;
  const double working_null = Estimand{null, least, most}.Working().value;
  return {back.value, back.slope * std_error, Back(working - margin).value,
          Back(working + margin).value, TwoSidedPValue((working - working_null) / std_error, df)};
}

Standardised::Standardised(const Question& question, const Fit& fit, const Table& table,
                           const std::optional<Weights>& weights, const Monitor& monitor) {
  const AverageSpec& spec = question.spec;
  const RowMeans rows = ChooseRows(question, fit, table, weights, outline);
  outline.type = spec.prediction.type;
  outline.effects = spec.prediction.effects;
  outline.settings = question.settings;
  const bool is_linear = outline.type == "linear";
  if (is_linear) outline.ratio = fit.traits.ratio;
  if (is_linear && spec.is_ratio && outline.ratio.empty()) {
    Fail(kBadOption, "A difference of this model's linear predictors is not the log of any ratio. ",
         "Use scale \"difference\", or another \"type\".");
  }

  // By setting, then group and column.
  std::vector<std::vector<Dual>> means;
  std::vector<std::pair<double, double>> limits;
  for (size_t s = 0; s < question.settings.size(); ++s) {
    monitor("Averaging", static_cast<int>(s), kNaN);
    EditedTable edited = rows.Copies();
    question.Set(s, edited);
    const Predictor predictor(fit, edited, spec.prediction, outline.warnings);
    RequireRoom(rows, predictor.width(), question.settings.size());
    outline.columns = predictor.columns();
    for (size_t k = limits.size(); k < predictor.width(); ++k)
      limits.push_back(predictor.Limits(k));
    means.push_back(rows.Of(edited, predictor));
  }

  const size_t width = limits.size();
  for (size_t g = 0; g < outline.groups.size(); ++g) {
    for (size_t s = 0; s < means.size(); ++s) {
      outline.averages.push_back({g, s});
      for (size_t k = 0; k < width; ++k)
        estimands.push_back({means[s][g * width + k], limits[k].first, limits[k].second});
    }
  }
  CountObserved(question, rows, outline);
  const std::vector<std::vector<Dual>> distributions = FindDistributions(question, rows, means);
  const size_t categories = fit.response.levels.size();
  const bool is_risk = width > 0 && limits[0] == std::pair(0.0, 1.0) &&
                       !Contains({"hazard", "restricted-mean"}, outline.type);
  for (size_t g = 0; g < outline.groups.size(); ++g) {
    for (const auto& [own, reference] : question.pairs) {
      outline.contrasts.push_back({g, own, reference});
      Contrast& contrast = outline.contrasts.back();
      if (is_risk && !spec.is_ratio) contrast.number_needed.emplace();
      for (size_t j = g * width; j < (g + 1) * width; ++j)
        estimands.push_back(Compare(means[own][j], means[reference][j], spec.is_ratio, is_linear));
      if (distributions.empty()) continue;
      contrast.superiority.emplace();
      estimands.push_back({Superiority(&distributions[own][g * categories],
                                       &distributions[reference][g * categories], categories),
                           0, 1, 0.5});
    }
  }
}

bool Standardised::Matches(const Standardised& other) const {
  const Averages& others = other.outline;
  const auto is_same = [](const AveragedGroup& a, const AveragedGroup& b) {
    return a.levels == b.levels;
  };
  return estimands.size() == other.estimands.size() &&
         outline.columns.labels == others.columns.labels &&
         outline.columns.numbers == others.columns.numbers &&
         std::equal(outline.groups.begin(), outline.groups.end(), others.groups.begin(),
                    others.groups.end(), is_same);
}

// The first contrasts of a group are with one setting, and imply any others.
std::vector<Dual> Standardised::Heterogeneity(size_t column) const {
  const size_t first = outline.averages.size() * outline.columns.size();
  const size_t stride = (estimands.size() - first) / outline.contrasts.size();
  const size_t in_group = outline.contrasts.size() / outline.groups.size();
  const auto contrast = [&](size_t group, size_t pair) {
    return estimands[first + (group * in_group + pair) * stride + column].Working();
  };
  std::vector<Dual> gaps;
  for (size_t group = 1; group < outline.groups.size(); ++group) {
    for (size_t pair = 0; pair + 1 < outline.settings.size(); ++pair) {
      Dual& gap = gaps.emplace_back(contrast(group, pair) - contrast(0, pair));
      gap.gradient = Merged(std::move(gap.gradient));
    }
  }
  return gaps;
}

Averages Standardised::Filled(const std::vector<Figure>& figures) const {
  Averages result = outline;
  const size_t width = result.columns.size();
  const Figure* next = figures.data();
  const auto fill = [&](Band& band) {
    Vector p_values;
    for (size_t k = 0; k < width; ++k, ++next) {
      band.estimate.push_back(next->estimate);
      band.std_error.push_back(next->std_error);
      band.low.push_back(next->low);
      band.high.push_back(next->high);
      p_values.push_back(next->p_value);
    }
    return p_values;
  };
  for (Average& average : result.averages) fill(average.band);
  for (Contrast& contrast : result.contrasts) {
    contrast.adjusted_p_values = contrast.p_values = fill(contrast.band);
    if (contrast.number_needed) contrast.number_needed = Reciprocal(contrast.band);
    if (!contrast.superiority) continue;
    contrast.superiority = Estimate{next->estimate, next->low, next->high, next->std_error};
    contrast.superiority_p_value = (next++)->p_value;
  }
  const size_t in_group = result.contrasts.size() / result.groups.size();
  for (size_t first = 0; first < result.contrasts.size(); first += in_group) {
    for (size_t k = 0; k < width; ++k) AdjustByHolm(&result.contrasts[first], in_group, k);
  }
  return result;
}

}  // namespace ogive
