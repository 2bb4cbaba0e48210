// Optimise for speed.
#include "inference/sandwich_sums.h"

#include <algorithm>
#include <cmath>

#include "numeric/buckets.h"
#include "numeric/simd.h"

namespace ogive {
namespace {

// Totals in the band are held whole if they fit in this many numbers.
constexpr double kMostWholeTotals = 1 << 20;
constexpr double kMostDenseTotals = 1 << 24;

bool Fits(size_t groups, size_t each, double most) {
  return static_cast<double>(groups) * static_cast<double>(each) <= most;
}

// Whether each row is a unit, or a cluster, by itself.
bool AreRows(const Units& units) {
  return units.clusters.empty() || units.distinct == units.clusters.size();
}

// `AddScaled`, for runs too short to repay a call.
[[gnu::always_inline]] inline void AddShort(double factor, const double* source, double* target,
                                            size_t size) {
  size_t j = 0;
  for (; j + 2 <= size; j += 2) simd::AddTo(target + j, factor * simd::Load(source + j));
  if (j < size) target[j] += factor * source[j];
}

Matrix Times(const Matrix& left, const Matrix& right) {
  Matrix product(left.rows(), right.columns());
  for (size_t i = 0; i < left.rows(); ++i) {
    for (size_t j = 0; j < left.columns(); ++j)
      AddScaled(left(i, j), right.row(j), product.row(i), right.columns());
  }
  return product;
}

}  // namespace

// The total score of each cluster or stratum, from rows that come in any order.
class SandwichSums::Totals {
 public:
  Totals(size_t groups, size_t banded, size_t width)
      : dense_(groups, width),
        whole_(groups, Fits(groups, banded, kMostWholeTotals) ? banded : 0) {}

  void Add(int32_t group, double weight, std::span<const SparseEntry> band, const double* dense) {
    AddShort(weight, dense, dense_.row(group), dense_.columns());
    for (const auto& [index, value] : band) {
      if (whole_.columns() > 0) {
        whole_(group, index) += weight * value;
      } else {
        listed_.push_back({index, weight * value});
        owners_.push_back(group);
      }
    }
  }

  void Visit(const std::function<void(size_t, const SparseVector&, const double*)>& visit) const {
    const Buckets owned = SortIntoBuckets(owners_, dense_.rows());
    SparseVector band;
    for (size_t group = 0; group < dense_.rows(); ++group) {
      band.clear();
      for (int32_t e = owned.starts[group]; e < owned.starts[group + 1]; ++e)
        band.push_back(listed_[owned.items[e]]);
      band = Merged(std::move(band));
      for (size_t k = 0; k < whole_.columns(); ++k) {
        if (whole_(group, k) != 0) band.push_back({k, whole_(group, k)});
      }
      visit(group, band, dense_.row(group));
    }
  }

 private:
  Matrix dense_;
  // The band's part, whole or else as its entries came.
  Matrix whole_;
  SparseVector listed_;
  Codes owners_;
};

SandwichSums::SandwichSums(const Covariance& bread, const Units& units)
    : bread_(bread),
      units_(units),
      banded_(bread.regression().rows()),
      width_(bread.regression().columns()),
      band_(BandSpread::For(bread.precision(), static_cast<double>(units.distinct))),
      cross_(banded_, width_),
      middle_(width_, width_),
      waiting_(width_, Vector(kBlockRows)),
      columns_(width_),
      net_(width_) {}

bool SandwichSums::CanTakeRows(const Covariance& bread, const Scores& scores, const Units& units) {
  const size_t strata = units.survey ? units.survey->strata.size() : 0;
  const size_t groups = AreRows(units) ? strata : units.distinct;
  return scores.ties == nullptr && Fits(groups, bread.dense().rows(), kMostDenseTotals) &&
         (scores.blocks || Fits(groups, bread.regression().rows(), kMostWholeTotals));
}

// A survey's scores are centred as in unit_scores.cpp.
void SandwichSums::AddRows(Scores scores) {
  const Vector& weights = units_.weights->values;
  std::shared_ptr<ScoreBlocks> blocks = scores.blocks;
  if (!blocks) blocks = ScoreBlocks::Reading(std::move(scores), banded_, weights.size());
  is_net_ = blocks->is_net();
  const SurveyDesign* survey = units_.survey.get();
  const bool are_units = AreRows(units_);
  const bool are_counts =
      units_.clusters.empty() && units_.weights->kind == Weights::Kind::kFrequency;
  Totals clusters(are_units ? 0 : units_.distinct, banded_, width_);
  Totals strata(survey != nullptr ? survey->strata.size() : 0, banded_, width_);
  const auto add_cluster = [&](size_t cluster, double weight, std::span<const SparseEntry> band,
                               const double* dense) {
    if (survey == nullptr) return Add(1, weight, band, dense);
    const int32_t stratum = survey->stratum_of_cluster[cluster];
    Add(survey->strata[stratum].inflation, weight, band, dense);
    strata.Add(stratum, weight, band, dense);
  };

  ScoreBlock block(width_);
  BlockArray block_weights{};
  std::array<int32_t, kBlockRows> owners{};
  // A function of its own, since WebAssembly engines optimise one only between calls.
  const std::function<void()> add_block = [&] {
    for (size_t i = 0; i < block.size; ++i) {
      block_weights[i] = weights[block.rows[i]];
      if (!units_.clusters.empty()) owners[i] = units_.clusters[block.rows[i]];
    }
    for (size_t i = 0; i < block.size; ++i) {
      const std::span<const SparseEntry> band(block.band.data() + block.starts[i],
                                              block.starts[i + 1] - block.starts[i]);
      if (!are_units) {
        clusters.Add(owners[i], block_weights[i], band, block.dense.row(i));
      } else if (are_counts) {
        Add(block_weights[i], 1, band, block.dense.row(i));
      } else {
        add_cluster(owners[i], block_weights[i], band, block.dense.row(i));
      }
    }
  };
  for (size_t begin = 0; begin < blocks->rows(); begin += kBlockRows) {
    block.size = std::min(kBlockRows, blocks->rows() - begin);
    blocks->Fill(begin, block);
    add_block();
  }
  clusters.Visit([&](size_t cluster, const SparseVector& band, const double* dense) {
    add_cluster(cluster, 1, band, dense);
  });
  strata.Visit([&](size_t stratum, const SparseVector& band, const double* dense) {
    const auto [drawn, inflation] = survey->strata[stratum];
    Add(-inflation / drawn, 1, band, dense);
  });
}

void SandwichSums::AddUnit(double count, const SparseVector& score) {
  SparseVector band;
  Vector dense(width_);
  for (const SparseEntry& entry : score) {
    if (entry.index < banded_) {
      band.push_back(entry);
    } else {
      dense[entry.index - banded_] += entry.value;
    }
  }
  Add(count, 1, Merged(std::move(band)), dense.data());
}

void SandwichSums::Add(double count, double weight, std::span<const SparseEntry> band,
                       const double* dense) {
  count *= units_.correction * weight * weight;
  const size_t width = width_;
  if (!band.empty()) {
    if (!is_net_) {
      double* net = net_.data();
      for (size_t j = 0; j < width; ++j) net[j] = dense[j];
      for (const auto& [k, value] : band) AddShort(-value, bread_.regression().row(k), net, width);
      dense = net;
    }
    for (const auto& [k, value] : band) AddShort(count * value, dense, cross_.row(k), width);
    band_->Add(count, band);
  }
  const size_t place = waiting_count_++;
  for (size_t j = 0; j < width; ++j) waiting_[j][place] = dense[j];
  counts_[place] = count;
  if (waiting_count_ == kBlockRows) Flush();
}

void SandwichSums::Flush() {
  for (size_t j = 0; j < width_; ++j) columns_.View(j, waiting_[j].data(), waiting_count_);
  columns_.AddCrossProduct(counts_.data(), middle_);
  waiting_count_ = 0;
}

Covariance SandwichSums::Finish() {
  Flush();
  for (size_t i = 0; i < width_; ++i) {
    for (size_t j = 0; j < i; ++j) middle_(j, i) = middle_(i, j);
  }
  bread_.precision().Forward(cross_.row(0), width_);
  bread_.precision().Backward(cross_.row(0), width_);
  EnvelopeMatrix spread = band_->Finish();
  if (banded_ > 0 && std::isnan(spread(0, 0))) {
    units_.warnings->Add(
        "no-interval",
        Cat("With ", banded_, " overlapping thresholds or baseline steps, their sandwich errors ",
            "would take too long, so they and predictions have no intervals. The slopes' errors ",
            "are not affected. Round the response to get them."));
  }
  const Matrix& dense = bread_.dense();
  return {std::move(spread), Times(cross_, dense), bread_.regression(),
          Times(dense, Times(middle_, dense))};
}

}  // namespace ogive
