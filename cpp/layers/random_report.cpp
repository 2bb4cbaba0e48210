#include "layers/random_report.h"

#include <algorithm>

#include "numeric/elementary.h"

namespace ogive {
namespace {

// An effect whose standard deviation on the linear predictor is below this has none: it is about
// as near to zero as the solver's tolerance brings it.
constexpr double kNoEffect = 1e-3;

Dual Power(const Dual& x, double exponent) {
  const double value = std::pow(x.value, exponent);
  return Chain({value, exponent * value / x.value}, x);
}

// One ( | ) term. Its effects, for each linear predictor and column in turn, are S u.
class BlockReport {
 public:
  BlockReport(const FittedEffects& fitted, const RandomBlock& block)
      : fitted_(fitted),
        block_(block),
        factor_(fitted.structure.factors[block.factor]),
        critical_(fitted.estimates.Critical(fitted.level)),
        root_(fitted.structure.channels * block.columns.size,
              std::vector<Dual>(block.effects.size)) {
    const size_t width = block.columns.size;
    for (size_t a = 0; a < width; ++a) {
      // The same map takes effects to the user's units as takes slopes.
      const Dual to_user = block.encoding.Coefficient(a, Vector(width), 0);
      for (size_t t = block.loadings.begin; t < block.loadings.end(); ++t) {
        const auto [channel, column, effect] = fitted.structure.loadings[t];
        Vector unit(width);
        unit[column - block.columns.begin] = 1;
        Dual& entry = root_[channel * width + a][effect - block.effects.begin];
        entry = entry +
                Dot(to_user.gradient, unit) * Dual::Parameter(fitted.estimates.parameters,
                                                              fitted.structure.first_loading + t);
      }
    }
  }

  Dual Covariance(size_t r, size_t s) const {
    Dual sum;
    for (size_t j = 0; j < block_.effects.size; ++j) sum = sum + root_[r][j] * root_[s][j];
    return sum;
  }

  RandomEffects Report(const Dual& total_variance, Warnings& warnings) const {
    RandomEffects report{factor_.name, block_.structure, Names(), Deviations(), Correlations()};
    if (root_.size() == 1 && std::isfinite(total_variance.value))
      report.icc = Share(total_variance);
    report.effects = Effects();
    WarnOfBoundary(warnings);
    return report;
  }

 private:
  Strings Names() const {
    const size_t width = block_.columns.size;

    Strings names;
    for (size_t r = 0; r < root_.size(); ++r) {
      const std::string column = block_.encoding.ColumnName(r % width);
      names.push_back(fitted_.channels.empty() ? column
                                               : Cat(fitted_.channels[r / width], "/", column));
    }
    return names;
  }

  bool IsZero(size_t r) const {
    const size_t a = r % block_.columns.size;
    const double size =
        fitted_.structure.column_sizes[block_.columns.begin + a] * block_.encoding.columns[a].scale;
    return std::sqrt(Covariance(r, r).value) * size < kNoEffect;
  }

  double Margin(const Dual& quantity) const {
    return critical_ * fitted_.estimates.StdError(quantity);
  }

  // Intervals are symmetric in the log, except at zero, where they start from it.
  Band Deviations() const {
    Vector sd(root_.size());
    Vector errors(sd.size(), kNaN);
    Vector low(sd.size());
    Vector high(sd.size());
    for (size_t r = 0; r < sd.size(); ++r) {
      if (IsZero(r)) {
        for (const Dual& loading : root_[r]) high[r] = std::hypot(high[r], Margin(loading));
        continue;
      }
      const Dual deviation = Power(Covariance(r, r), 0.5);
      sd[r] = deviation.value;
      errors[r] = fitted_.estimates.StdError(deviation);
      // Near zero that scale would put the upper end absurdly far out, so there the interval is
      // plain.
      const double margin = critical_ * errors[r];
      low[r] = margin < sd[r] ? sd[r] * std::exp(-margin / sd[r]) : 0 * margin;
      high[r] = margin < sd[r] ? sd[r] * std::exp(margin / sd[r]) : sd[r] + margin;
    }
    return {sd, errors, low, high};
  }

  // Intervals are symmetric in Fisher's z.
  std::vector<Band> Correlations() const {
    std::vector<Band> rows;
    for (size_t r = 0; r < root_.size(); ++r) {
      Vector estimate(root_.size(), kNaN);
      Vector low = estimate;
      Vector high = estimate;
      estimate[r] = low[r] = high[r] = 1;
      for (size_t s = 0; s < root_.size(); ++s) {
        if (s == r || IsZero(r) || IsZero(s)) continue;
        const Dual correlation =
            Covariance(r, s) * Power(Covariance(r, r) * Covariance(s, s), -0.5);
        const double rho = estimate[s] = std::clamp(correlation.value, -1.0, 1.0);
        if (1 - std::abs(rho) < kNoEffect * kNoEffect) continue;
        const double margin = Margin(correlation) / (1 - rho * rho);
        low[s] = std::tanh(std::atanh(rho) - margin);
        high[s] = std::tanh(std::atanh(rho) + margin);
      }
      rows.push_back({estimate, {}, low, high});
    }
    return rows;
  }

  // This intercept's share of the latent variance. The odds of that are the square of a ratio of
  // standard deviations, whose interval is formed as theirs are.
  Estimate Share(const Dual& total_variance) const {
    const Dual ratio = root_[0][0] * Power(total_variance - Covariance(0, 0), -0.5);
    const double size = IsZero(0) ? 0 : std::abs(ratio.value);
    const double margin = Margin(ratio);
    const auto share = [](double x) { return x * x / (1 + x * x); };
    const bool clear = margin < size;
    return {share(size), clear ? share(size * std::exp(-margin / size)) : 0 * margin,
            share(clear ? size * std::exp(margin / size) : size + margin)};
  }

  std::vector<LevelEffects> Effects() const {
    const Posterior& posterior = fitted_.posteriors[block_.factor];
    const size_t first = block_.effects.begin - factor_.effects.begin;
    std::vector<LevelEffects> effects;
    for (size_t level = 0; level < factor_.groups.size(); ++level) {
      const Matrix covariance = posterior.Covariance(level);
      Vector means(root_.size());
      Vector errors(root_.size());
      for (size_t r = 0; r < root_.size(); ++r) {
        for (size_t j = 0; j < block_.effects.size; ++j) {
          means[r] += root_[r][j].value * posterior.means(level, first + j);
          for (size_t k = 0; k < block_.effects.size; ++k) {
            errors[r] += root_[r][j].value * covariance(first + j, first + k) * root_[r][k].value;
          }
        }
        errors[r] = std::sqrt(std::max(errors[r], 0.0));
      }
      effects.push_back(
          {LevelLabel(factor_.groups, level), Band::Around(means, errors, critical_)});
    }
    return effects;
  }

  // Whether some standard effect adds nothing that the earlier ones do not.
  bool IsSingular() const {
    const RandomStructure& structure = fitted_.structure;
    for (size_t t = block_.loadings.begin; t < block_.loadings.end(); ++t) {
      const bool on_diagonal = structure.start[t] != 0 && block_.structure != "shared";
      const double size = fitted_.estimates.parameters[structure.first_loading + t] *
                          structure.column_sizes[structure.loadings[t].column];
      if (on_diagonal && std::abs(size) < kNoEffect) return true;
    }
    return false;
  }

  void WarnOfBoundary(Warnings& warnings) const {
    const Strings names = Names();
    Strings zero;
    for (size_t r = 0; r < names.size(); ++r) {
      if (IsZero(r)) zero.push_back(names[r]);
    }
    const std::string group = Quote(factor_.name);
    if (!zero.empty()) {
      warnings.Add("boundary",
                   Cat("The variance of ", QuotedList(zero), " between levels of ", group,
                       " is estimated as zero: they differ no more than chance would make ",
                       "them. The other results stand, and equal those without that effect."));
    } else if (IsSingular()) {
      warnings.Add("boundary",
                   Cat("The random effects of ", group, " are perfectly correlated, so the ",
                       "data support fewer of them than the model has. The other results ",
                       "stand. Structure \"diagonal\" or \"shared\" is simpler."));
    }
  }

  const FittedEffects& fitted_;
  const RandomBlock& block_;
  const GroupingFactor& factor_;
  double critical_;
  // S, in the user's units.
  std::vector<std::vector<Dual>> root_;
};

Value SaveFactor(const GroupingFactor& factor, const Posterior& posterior) {
  Value::List columns;
  for (size_t c = 0; c < factor.columns.size(); ++c) {
    Vector codes;
    for (const Codes& member : factor.groups.members) codes.push_back(member[c]);
    columns.push_back(Value::Record({{"expression", factor.groups.learnt.at(c)},
                                     {"levels", factor.groups.levels[c].Save()},
                                     {"codes", codes}}));
  }
  Vector covariances;
  for (size_t level = 0; level < factor.groups.size(); ++level) {
    const Matrix covariance = posterior.Covariance(level);
    covariances.insert(covariances.end(), covariance.values().begin(), covariance.values().end());
  }
  return Value::Record({{"columns", columns},
                        {"effects", factor.effects.size},
                        {"means", posterior.means.values()},
                        {"covariances", covariances}});
}

}  // namespace

std::string LevelLabel(const Groups& groups, size_t level) {
  Strings labels;
  for (size_t c = 0; c < groups.levels.size(); ++c)
    labels.push_back(groups.levels[c].Label(groups.members[level][c]));
  return Join(labels, ":");
}

std::vector<RandomEffects> ReportRandomEffects(const FittedEffects& fitted, Warnings& warnings) {
  std::vector<BlockReport> blocks;
  // With a random slope the latent variance changes from row to row, and has no one share.
  Dual total_variance = fitted.error_variance;
  for (const RandomBlock& block : fitted.structure.blocks) {
    blocks.emplace_back(fitted, block);
    const bool intercept_only = block.columns.size == 1 && block.encoding.columns[0].is_intercept();
    total_variance =
        total_variance + (intercept_only ? blocks.back().Covariance(0, 0) : Dual(kNaN));
  }
  std::vector<RandomEffects> reports;
  reports.reserve(blocks.size());
  for (const BlockReport& block : blocks) reports.push_back(block.Report(total_variance, warnings));
  return reports;
}

void AddRandomEffectsTo(Nesting& nesting, const RandomStructure& structure, bool uniform) {
  for (const RandomBlock& block : structure.blocks) {
    const std::string part =
        Cat(uniform ? "uniform" : "normal", " effects of ", structure.factors[block.factor].name);
    nesting.AddDesign(part, block.encoding);
    nesting.variances += block.effects.size;
    if (structure.channels * block.columns.size == 1) continue;
    // Independent effects and one shared effect are each a special case of correlated ones.
    if (block.structure != "shared") nesting.AddFeature(part + " that are separate");
    if (block.structure != "diagonal") nesting.AddFeature(part + " that are correlated");
  }
}

Value SaveRandomEffects(const RandomStructure& structure, const std::vector<Posterior>& posteriors,
                        bool uniform) {
  Value::List factors;
  for (size_t f = 0; f < posteriors.size(); ++f)
    factors.push_back(SaveFactor(structure.factors[f], posteriors[f]));
  Value::List designs;
  for (const RandomBlock& block : structure.blocks) designs.push_back(block.encoding.Save());
  Value::List loadings;
  for (const auto& [channel, column, effect] : structure.loadings) {
    loadings.push_back(
        Value::Record({{"channel", channel}, {"column", column}, {"effect", effect}}));
  }
  return Value::Record({{"distribution", uniform ? "uniform" : "normal"},
                        {"channels", structure.channels},
                        {"firstLoading", structure.first_loading},
                        {"loadings", loadings},
                        {"designs", designs},
                        {"factors", factors}});
}

}  // namespace ogive
