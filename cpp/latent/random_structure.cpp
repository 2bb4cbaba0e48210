// Optimise for speed.
#include "latent/random_structure.h"

#include <algorithm>
#include <utility>

#include "core/limits.h"
#include "design/cluster_weights.h"
#include "design/design.h"

namespace ogive {
namespace {

std::string GroupingName(const std::vector<Expression>& grouping) {
  Strings names;
  for (const Expression& column : grouping) names.push_back(Label(column));
  return Join(names, ":");
}

size_t FindFactor(const std::vector<GroupingFactor>& factors, const RandomTerm& term) {
  const std::string name = GroupingName(term.grouping);
  const auto named = [&](const GroupingFactor& factor) { return factor.name == name; };
  return std::find_if(factors.begin(), factors.end(), named) - factors.begin();
}

std::vector<GroupingFactor> ReadFactors(const std::vector<RandomTerm>& terms, Frame& frame) {
  std::vector<GroupingFactor> factors;
  for (const RandomTerm& term : terms) {
    if (FindFactor(factors, term) < factors.size()) continue;
    GroupingFactor factor{GroupingName(term.grouping), term.grouping,
                          ReadGroups(term.grouping, frame)};
    if (factor.groups.size() < 2) {
      Fail(kNoVariation, Quote(factor.name), " has one level in the rows used, so there is no ",
           "variation between its levels to estimate. Remove its random term.");
    }
    const auto larger = [&](const GroupingFactor& other) {
      return other.groups.size() > factor.groups.size();
    };
    const auto place = std::find_if(factors.begin(), factors.end(), larger);
    factors.insert(place, std::move(factor));
  }
  return factors;
}

void AddColumns(const RandomTerm& term, RandomBlock& block, RandomStructure& out, Frame& frame) {
  Design design = BuildDesign(term.terms, frame, {.own_intercept = true, .packs = false});
  if (design.encoding.size() == 0) {
    Fail(kBadFormula, "The random term for ", Quote(GroupingName(term.grouping)),
         " has no effects. Write (1 | g) for a random intercept.");
  }
  block.columns = {out.columns.size(), design.encoding.size()};
  for (size_t j = 0; j < design.encoding.size(); ++j) {
    DesignColumn& column = design.encoding.columns[j];
    Vector& values = design.matrix.columns[j].stored();
    // Effects that are uncorrelated at x = 0 are correlated at the mean of x, so undo the centring.
    if (block.structure == "diagonal" && column.centre != 0) {
      for (double& value : values) value += column.centre / column.scale;
      column.centre = 0;
    }
    double squares = 0;
    for (size_t row = 0; row < values.size(); ++row)
      squares += frame.weights()[row] * values[row] * values[row];
    out.column_sizes.push_back(std::sqrt(squares / frame.total_weight()));
    out.columns.push_back(std::move(values));
  }
  block.encoding = std::move(design.encoding);
}

void AddLoadings(RandomBlock& block, RandomStructure& out) {
  const bool shared = block.structure == "shared";
  block.loadings.begin = out.loadings.size();
  for (size_t r = 0; r < out.channels * block.columns.size; ++r) {
    const size_t column = block.columns.begin + r % block.columns.size;
    const size_t own = shared ? 0 : r;
    for (size_t j = block.structure == "unstructured" ? 0 : own; j <= own; ++j) {
      out.loadings.push_back({r / block.columns.size, column, block.effects.begin + j});
      // Zero is always a stationary point, so start well away from it.
      const double size = column == block.columns.begin ? 0.7 : 0.35;
      out.start.push_back(j == own ? size / out.column_sizes[column] : 0);
    }
  }
  block.loadings.size = out.loadings.size() - block.loadings.begin;
}

// The same effect twice for one factor has two variances, of which only the sum can be known.
void RejectRepeatedEffects(const RandomStructure& structure) {
  Strings seen;
  for (const RandomBlock& block : structure.blocks) {
    for (size_t j = 0; j < block.encoding.size(); ++j) {
      const std::string effect = Cat(Quote(block.encoding.ColumnName(j)), " for ",
                                     Quote(structure.factors[block.factor].name));
      if (Contains(seen, effect)) {
        Fail(kBadFormula, "The formula has the random effect ", effect,
             " twice. A slope without an intercept is written (0 + x | g).");
      }
      seen.push_back(effect);
    }
  }
}

}  // namespace

bool RandomStructure::IsNested() const {
  if (factors.size() != 2) return false;
  Codes parents(factors[1].groups.size(), -1);
  for (size_t row = 0; row < factors[1].groups.codes.size(); ++row) {
    int32_t& parent = parents[factors[1].groups.codes[row]];
    if (parent >= 0 && parent != factors[0].groups.codes[row]) return false;
    parent = factors[0].groups.codes[row];
  }
  return true;
}

std::vector<RandomTerm> TakeRandomTerms(Terms& right, Frame& frame) {
  std::vector<RandomTerm> terms;
  for (const Expression& bar : std::exchange(right.random, {})) {
    const Terms effects = ExpandTerms(bar.arguments[0], {});
    const Terms groupings = ExpandTerms(bar.arguments[1], {});
    RejectSpecialTerms(effects, "a random term");
    RejectSpecialTerms(groupings, "a random term");
    if (groupings.terms.empty() || !groupings.offsets.empty() || !effects.offsets.empty()) {
      Fail(kBadFormula, "(", Deparse(bar),
           ") is not a random term. Write the effects, a bar and the ",
           "column that names the groups, as in (1 + x | g).");
    }
    RequireTerms(effects, frame);
    for (const Expression& column : groupings.variables) frame.Require(column);
    for (const Term& grouping : groupings.terms) {
      terms.push_back({effects, {}, bar.is_call("||")});
      for (const size_t v : grouping) terms.back().grouping.push_back(groupings.variables[v]);
    }
  }
  return terms;
}

void RejectSingleObservations(const RandomStructure& structure, Frame& frame) {
  for (const GroupingFactor& factor : structure.factors) {
    const bool are_counts = structure.level_weights.empty();
    if (factor.groups.size() < frame.rows() || (are_counts && MaxAbs(frame.weights()) > 1))
      continue;
    Fail(kNoVariation, "Every level of ", Quote(factor.name),
         " has one observation, so its effect ",
         "cannot be told from chance. A random term needs levels that repeat.");
  }
}

RandomStructure BuildRandomStructure(const std::vector<RandomTerm>& terms,
                                     const std::string& structure, size_t channels,
                                     size_t first_loading, Frame& frame) {
  RandomStructure out{
      .factors = ReadFactors(terms, frame), .channels = channels, .first_loading = first_loading};
  for (const RandomTerm& term : terms) {
    if (term.uncorrelated && structure == "shared") {
      Fail(kBadOption,
           "|| makes effects independent, and structure \"shared\" makes them one. Use either.");
    }
    out.blocks.push_back(
        {FindFactor(out.factors, term), term.uncorrelated ? "diagonal" : structure});
    AddColumns(term, out.blocks.back(), out, frame);
  }
  RejectRepeatedEffects(out);
  const GroupingFactor& outer = out.factors.front();
  out.level_weights =
      ReadClusterWeights(outer.name, outer.groups.codes, outer.groups.size(), frame);

  size_t effects = 0;
  for (size_t f = 0; f < out.factors.size(); ++f) {
    out.factors[f].effects.begin = effects;
    for (RandomBlock& block : out.blocks) {
      if (block.factor != f) continue;
      block.effects = {effects, block.structure == "shared" ? 1 : channels * block.columns.size};
      effects = block.effects.end();
    }
    out.factors[f].effects.size = effects - out.factors[f].effects.begin;
  }
  if (effects > limits::kRandomEffects) {
    Fail(kTooLarge, "Each row would have ", effects, " random effects, and the limit is ",
         limits::kRandomEffects, ". Use fewer, or the structure \"shared\".");
  }
  for (RandomBlock& block : out.blocks) AddLoadings(block, out);
  return out;
}

}  // namespace ogive
