#include "analysis/simulation/latent_draws.h"

#include <numeric>

#include "core/limits.h"
#include "design/encoding.h"
#include "design/groups.h"
#include "formula/parser.h"
#include "layers/frailty/frailty_law.h"
#include "layers/known_effects.h"
#include "numeric/buckets.h"

namespace ogive {
namespace {

constexpr int kMostAttempts = 100000;

Value::List SavedFactors(const Value& fit) {
  const Value& state = fit["state"];
  if (!state["frailty"]["clusters"].is_null()) return {state["frailty"]["clusters"]};
  return state["random"].is_null() ? Value::List() : state["random"]["factors"].items();
}

std::vector<Expression> ColumnsOf(const Value& factor) {
  std::vector<Expression> columns;
  for (const Value& column : factor["columns"].items()) {
    columns.push_back(Parse(column["expression"].AsText()));
  }
  return columns;
}

Codes EachRowAlone(size_t rows) {
  Codes codes(rows);
  std::iota(codes.begin(), codes.end(), 0);
  return codes;
}

// The log of a gamma variable of unit scale (Marsaglia and Tsang, 2000). The log does not underflow
// at a small shape.
double DrawLogGamma(double shape, Random& random) {
  const double boost = shape < 1 ? std::log(random.Uniform()) / shape : 0;
  const double centre = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  while (true) {
    const double z = random.Normal();
    const double step = z / std::sqrt(9 * centre);
    if (step <= -1) continue;
    const double log_cube = 3 * std::log1p(step);
    if (std::log(random.Uniform()) < z * z / 2 + centre * (log_cube - std::expm1(log_cube))) {
      return std::log(centre) + log_cube + boost;
    }
  }
}

// The effects of each level of each factor, drawn when a row first needs them.
class EffectDraws {
 public:
  virtual ~EffectDraws() = default;

  virtual void AddTo(size_t row, Vector& location) = 0;
  // Levels that are needed again will be drawn again.
  void Forget() { ++round_; }

  // The sets of rows that shared levels join, directly or through other rows.
  Buckets Clusters(size_t rows) const {
    Codes parent = EachRowAlone(rows);
    const auto root = [&](int32_t row) {
      while (parent[row] != row) row = parent[row] = parent[parent[row]];
      return row;
    };
    for (const DrawnFactor& factor : factors_) {
      Codes first_row(factor.drawn_in.size(), -1);
      for (int32_t row = 0; row < std::ssize(parent); ++row) {
        int32_t& first = first_row[factor.codes[row]];
        if (first < 0) first = row;
        parent[root(row)] = root(first);
      }
    }
    for (int32_t row = 0; row < std::ssize(parent); ++row) parent[row] = root(row);
    return SortIntoBuckets(parent, rows);
  }

 protected:
  void AddFactor(Codes codes, size_t levels, size_t effects) {
    factors_.push_back(
        {std::move(codes), Matrix(levels, effects), std::vector<uint64_t>(levels, 0)});
  }

  // The effects of the row's level of each factor in turn.
  template <class Draw>
  Vector EffectsOf(size_t row, const Draw& draw) {
    Vector effects;
    for (DrawnFactor& factor : factors_) {
      const size_t level = factor.codes[row];
      for (size_t j = 0; j < factor.effects.columns(); ++j) {
        if (factor.drawn_in[level] != round_) factor.effects(level, j) = draw();
        effects.push_back(factor.effects(level, j));
      }
      factor.drawn_in[level] = round_;
    }
    return effects;
  }

 private:
  struct DrawnFactor {
    Codes codes;
    Matrix effects;
    std::vector<uint64_t> drawn_in;
  };

  std::vector<DrawnFactor> factors_;
  uint64_t round_ = 1;
};

class MixedDraws final : public EffectDraws {
 public:
  MixedDraws(const PredictorInput& input, Frame& frame, Random& random)
      : parameters_(input.parameters),
        saved_(input.fit["state"]["random"], input.table, parameters_.size()),
        random_(random) {
    for (const Value& factor : SavedFactors(input.fit)) {
      Groups groups = ReadGroups(ColumnsOf(factor), frame);
      AddFactor(std::move(groups.codes), groups.size(),
                factor["effects"].AsIndex(limits::kRandomEffects + 1));
    }
  }

  void AddTo(size_t row, Vector& location) override {
    RequireIntact(location.size() == saved_.channels);
    const Vector effects = EffectsOf(row, [&] {
      return saved_.uniform ? std::sqrt(3.0) * (2 * random_.Uniform() - 1) : random_.Normal();
    });
    for (size_t t = 0; t < saved_.loadings.size(); ++t) {
      const auto [channel, column, effect] = saved_.loadings[t];
      location[channel] +=
          saved_.columns[column][row] * parameters_[saved_.first_loading + t] * effects[effect];
    }
  }

 private:
  const Vector& parameters_;
  SavedLoadings saved_;
  Random& random_;
};

class FrailtyDraws final : public EffectDraws {
 public:
  FrailtyDraws(const PredictorInput& input, Frame& frame, Random& random) : random_(random) {
    const Value& saved = input.fit["state"]["frailty"];
    const Vector& parameters = input.parameters;
    kind_ = FrailtyKindNamed(saved["distribution"].AsText());
    const size_t first = saved["firstLaw"].AsIndex(parameters.size());
    const DesignMatrix law = Encoding::Load(saved["law"]).Apply(input.table);
    RequireIntact(first > 0 && first + law.columns.size() <= parameters.size());
    size_ = saved["size"].is_null() ? parameters[first - 1] : saved["size"].AsNumber();
    const size_t rows = input.table.rows();
    for (size_t row = 0; row < rows; ++row) {
      v_.push_back(law.LinearPredictor(row, parameters, first).value);
    }
    if (saved["clusters"].is_null()) {
      AddFactor(EachRowAlone(rows), rows, 1);
      return;
    }
    Groups groups = ReadGroups(ColumnsOf(saved["clusters"]), frame);
    Vector of_group(groups.size());
    for (size_t row = 0; row < rows; ++row) of_group[groups.codes[row]] = v_[row];
    frame.RejectRows(
        RowsWhere(rows, [&](size_t row) { return v_[row] != of_group[groups.codes[row]]; }),
        "random.formula", "differs from the rest of its cluster",
        "A shared frailty has one law, so those covariates must be constant within a cluster.");
    AddFactor(std::move(groups.codes), groups.size(), 1);
  }

  void AddTo(size_t row, Vector& location) override {
    location[0] += EffectsOf(row, [&] { return DrawFrailty(v_[row]); })[0];
  }

 private:
  double DrawFrailty(double v) {
    if (std::isnan(v)) return kNaN;
    if (kind_ == FrailtyKind::kNormal) return std::exp(v / 2) * random_.Normal();
    if (kind_ == FrailtyKind::kBinary)
      return random_.Uniform() * (1 + std::exp(-v)) < 1 ? size_ : 0;
    // Beyond this the variance is zero to all the digits of a time.
    return v < -70 ? 0 : v + DrawLogGamma(std::exp(-v), random_);
  }

  Random& random_;
  FrailtyKind kind_;
  double size_;
  Vector v_;
};

bool HoldsAtTimeZero(const Value& spec) {
  const Value& truncation = spec["random"]["truncation"];
  return spec["model"].AsText() == "survival" &&
         (truncation.is_null() || truncation.AsText() == "marginal");
}

}  // namespace

std::vector<Expression> GroupingColumns(const Value& fit) {
  std::vector<Expression> columns;
  for (const Value& factor : SavedFactors(fit)) {
    for (Expression& column : ColumnsOf(factor)) columns.push_back(std::move(column));
  }
  return columns;
}

std::vector<Vector> DrawLocations(const PredictorInput& input, const OutcomeLaw& law, Frame& frame,
                                  Random& random) {
  const size_t rows = input.table.rows();
  std::vector<Vector> fixed;
  for (size_t row = 0; row < rows; ++row) fixed.push_back(law.Location(row));
  std::unique_ptr<EffectDraws> draws;
  if (!input.fit["state"]["frailty"].is_null()) {
    draws = std::make_unique<FrailtyDraws>(input, frame, random);
  } else if (!input.fit["state"]["random"].is_null()) {
    draws = std::make_unique<MixedDraws>(input, frame, random);
  } else {
    return fixed;
  }

  const bool selects = HoldsAtTimeZero(input.fit["spec"]);
  const Buckets clusters = draws->Clusters(rows);
  std::vector<Vector> locations(rows);
  const auto all_enter = [&](size_t cluster) {
    draws->Forget();
    for (int32_t i = clusters.starts[cluster]; i < clusters.starts[cluster + 1]; ++i) {
      const size_t row = clusters.items[i];
      draws->AddTo(row, locations[row] = fixed[row]);
      if (!selects || std::isnan(locations[row][0])) continue;
      if (random.Uniform() > law.ChanceOfEntry(row, locations[row])) return false;
    }
    return true;
  };
  for (size_t cluster = 0; cluster < rows; ++cluster) {
    for (int attempt = 1; !all_enter(cluster); ++attempt) {
      if (attempt < kMostAttempts) continue;
      const size_t row = clusters.items[clusters.starts[cluster]];
      Fail(kTooLarge, "In ", kMostAttempts, " attempts, the cluster of ",
           input.table.NameRows({row}), " never lasted until all its rows entered. Use earlier ",
           "entry times, or a fit with random.truncation \"conditional\".");
    }
  }
  return locations;
}

}  // namespace ogive
