#include "layers/serial/serial_data.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ogive {
namespace {

constexpr double kLongestTypicalGap = 1000;
// Particles take every unobserved step in turn.
constexpr double kLongestSampledGap = 50;

// The filter runs at every node of a product rule over these.
constexpr size_t kMostEffects = 3;
// Rows times particles times those nodes.
constexpr double kMostParticleCells = 1e8;

// For each series, its level of the random effects' factor.
Codes LevelsOfSeries(const SeriesLayout& panel, const GroupingFactor& factor, Frame& frame) {
  Codes levels;
  for (size_t series = 0; series < panel.size(); ++series) {
    levels.push_back(factor.groups.codes[panel.rows[panel.begin(series)]]);
    for (size_t i = panel.begin(series) + 1; i < panel.end(series); ++i) {
      if (factor.groups.codes[panel.rows[i]] == levels.back()) continue;
      const std::vector<size_t> rows(&panel.rows[i - 1], &panel.rows[i] + 1);
      Fail(kBadOption, Quote(factor.name), " changes within a series, between ",
           frame.NameRows(rows), ". With \"serial\", random effects must belong to the ",
           "\"cluster\" column, or to groups of whole clusters.");
    }
    if (panel.weights[series] != 1) {
      Fail(kBadOption, "With \"serial\" and random effects, \"weights\" do not apply. Give ",
           "each series its own rows.");
    }
  }
  return levels;
}

// Each parameter of the correlation needs a lag of its own.
void RequireEnoughLags(const SerialData& data, size_t order) {
  const auto has_intercept = [](const RandomBlock& block) {
    return block.encoding.columns[0].is_intercept();
  };
  const bool is_own_intercept =
      data.random != nullptr &&
      std::any_of(data.random->blocks.begin(), data.random->blocks.end(), has_intercept) &&
      data.units.starts.size() == data.panel.starts.size();
  const size_t needed = order + (is_own_intercept ? 1 : 0);
  const size_t lags = data.panel.Lags(needed).size();
  if (lags == needed) return;
  Fail(kNoVariation, "An autoregression of order ", order,
       is_own_intercept ? " with a random intercept" : "", " needs rows at ", needed,
       " different distances in time, as in series of ", needed + 1, " rows, but these have ", lags,
       ". ", order > 1 ? "Lower the order." : "Keep either \"serial\" or the random intercept.");
}

void CheckSpacing(const SeriesLayout& panel, size_t order, const std::string& time,
                  Warnings& warnings) {
  if (panel.typical_gap > kLongestTypicalGap) {
    Fail(kBadValue, "Neighbouring rows are typically ", panel.typical_gap, " steps of ",
         Quote(time), " apart. Count time in longer steps, so that most gaps are 1.");
  }
  if (panel.common_gap == 1) return;
  const std::string spacing =
      Cat("Every gap in ", Quote(time), " is a multiple of ", panel.common_gap, ", so ");
  const std::string remedy = Cat("Divide it by ", panel.common_gap, ".");
  if (order > 1) Fail(kBadValue, spacing, "the lags in between are never seen. ", remedy);
  warnings.Add("weakly-identified",
               Cat(spacing, "ar1 describes a step that is never seen, and only its power ",
                   panel.common_gap, " is measured. ", remedy));
}

}  // namespace

SerialRequest SerialRequest::Read(ModelInput& input) {
  const Spec& spec = input.spec;
  const SeriesColumns columns{spec.cluster, spec.time.value_or("")};
  input.frame.Require(Expression::ColumnNamed(columns.time));
  return {spec.serial.value_or(SerialSpec()).order, columns,
          TakeRandomTerms(input.formula.right, input.frame)};
}

std::optional<RandomStructure> ReadEffects(const SerialRequest& request, size_t first_loading,
                                           ModelInput& input) {
  if (request.random.empty()) return {};
  const std::string asked = input.spec.random.value_or(RandomSpec()).structure;
  RandomStructure structure = BuildRandomStructure(
      request.random, asked.empty() ? "unstructured" : asked, 1, first_loading, input.frame);
  if (structure.effects() > kMostEffects) {
    Fail(kTooLarge, "With \"serial\", a group may have ", kMostEffects,
         " random effects, and this formula gives it ", structure.effects(),
         ". Use fewer random slopes.");
  }
  return structure;
}

SerialData ReadSerialData(const SerialRequest& request, const ThresholdLikelihood& rows,
                          const std::optional<RandomStructure>& random, ModelInput& input) {
  SeriesLayout panel = SeriesLayout::Read(request.columns, input.frame);
  Innovations innovations(input.link());
  SerialData data{rows, std::move(panel), std::move(innovations), random ? &*random : nullptr};
  if (random) {
    const GroupingFactor& factor = random->factors[0];
    data.units =
        SortIntoBuckets(LevelsOfSeries(data.panel, factor, input.frame), factor.groups.size());
  } else {
    Codes own(data.panel.size());
    std::iota(own.begin(), own.end(), 0);
    data.units = SortIntoBuckets(own, own.size());
  }
  data.unit_of_row.resize(data.panel.rows.size());
  for (size_t unit = 0; unit + 1 < data.units.starts.size(); ++unit) {
    for (int32_t i = data.units.starts[unit]; i < data.units.starts[unit + 1]; ++i) {
      const size_t series = data.units.items[i];
      for (size_t at = data.panel.begin(series); at < data.panel.end(series); ++at)
        data.unit_of_row[data.panel.rows[at]] = static_cast<int32_t>(unit);
    }
  }
  RequireEnoughLags(data, request.order);
  CheckSpacing(data.panel, request.order, request.columns.time, input.warnings);
  return data;
}

SerialPrecision ChoosePrecision(const SerialData& data, size_t order, const Spec& spec) {
  SerialPrecision precision = SerialPrecision::For(data);
  const bool needs_particles = order > 1 || data.innovations.is_cauchy();
  if ((needs_particles || spec.method == "mcem") && data.panel.typical_gap > kLongestSampledGap) {
    Fail(kTooLarge, "Neighbouring rows are typically ", data.panel.typical_gap, " steps apart, ",
         "and Monte Carlo takes every one. Count \"time\" in longer steps.");
  }
  if (!needs_particles) return precision;

  const double cells = static_cast<double>(data.panel.rows.size()) *
                       std::pow(precision.effect_points, data.effects());
  size_t usual = 1024;
  if (cells > 500) usual = cells > 2000 ? 256 : 512;
  const size_t particles = spec.serial.value_or(SerialSpec()).particles.value_or(usual);
  if (cells * static_cast<double>(particles) > kMostParticleCells) {
    Fail(kTooLarge, data.panel.rows.size(), " rows are too many for ", particles, " particles. ",
         "Lower \"serial.particles\", or fit order 1 with a link other than \"cauchit\".");
  }
  precision.sampling.particles = particles;
  return precision;
}

}  // namespace ogive
