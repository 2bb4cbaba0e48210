// Optimise for speed.
#include "analysis/averages/row_means.h"

#include <algorithm>
#include <cmath>

#include "analysis/patches.h"
#include "numeric/dual_sum.h"

namespace ogive {
namespace {

// Means times the clusters of a survey.
constexpr double kMostInfluences = 2e7;

// What the rows of a patch give to each of its points: a weight, and for each slope of their
// locations, the weighted total.
class PatchTotals {
 public:
  explicit PatchTotals(size_t parameters) : parameters_(parameters) {}

  void Start(size_t points) {
    for (const Slot& slot : slots_) places_[slot.part][Key(slot.index)] = -1;
    slots_.clear();
    slopes_.clear();
    weights_.assign(points, 0);
  }

  void AddRow(double weight, const Vector& shares, const Location& location) {
    const size_t points = shares.size();
    AddScaled(weight, shares.data(), weights_.data(), points);
    if (places_.size() < location.size()) places_.resize(location.size());
    for (size_t part = 0; part < location.size(); ++part) {
      Codes& places = places_[part];
      for (const auto& [index, slope] : location[part].gradient) {
        if (slope == 0) continue;
        const size_t key = Key(index);
        if (key >= places.size()) places.resize(key + 1, -1);
        if (places[key] < 0) {
          places[key] = static_cast<int32_t>(slots_.size());
          slots_.push_back({part, index});
          slopes_.resize(slopes_.size() + points);
        }
        AddScaled(weight * slope, shares.data(), &slopes_[places[key] * points], points);
      }
    }
  }

  // `column` is as `Patch::At` gives it.
  void AddPoint(size_t point, const Dual& column, DualSum& sum) {
    sum.AddValue(std::isfinite(column.value) ? weights_[point] * column.value : column.value);
    in_parts_.assign(places_.size(), 0);
    for (const auto& [index, slope] : column.gradient) {
      if (index < parameters_) {
        sum.AddSlope(index, weights_[point] * slope);
      } else {
        in_parts_[index - parameters_] += slope;
      }
    }
    for (size_t s = 0; s < slots_.size(); ++s) {
      sum.AddSlope(slots_[s].index,
                   in_parts_[slots_[s].part] * slopes_[s * weights_.size() + point]);
    }
  }

 private:
  struct Slot {
    size_t part;
    size_t index;
  };

  size_t Key(size_t index) const {
    return index < kFirstIndependentInput ? index : index - kFirstIndependentInput + parameters_;
  }

  size_t parameters_;
  Vector weights_;
  std::vector<Slot> slots_;
  // By part of the location and key, the slot; or -1.
  std::vector<Codes> places_;
  // By slot and point.
  Vector slopes_;
  Vector in_parts_;
};

}  // namespace

RowMeans::RowMeans(const Fit& fit, const Table& table, std::vector<size_t> rows, Vector weights,
                   Codes groups)
    : fit_(fit),
      table_(table),
      rows_(std::move(rows)),
      weights_(std::move(weights)),
      groups_(std::move(groups)) {
  groups_.resize(rows_.size());
  totals_.resize(1 + *std::max_element(groups_.begin(), groups_.end()));
  for (size_t i = 0; i < rows_.size(); ++i) totals_[groups_[i]] += weights_[i];
  if (fit.spec.frame.survey) survey_.emplace(fit, table);
}

EditedTable RowMeans::Copies(size_t count) const {
  std::vector<size_t> rows;
  for (size_t copy = 0; copy < count; ++copy) rows.insert(rows.end(), rows_.begin(), rows_.end());
  return {table_, std::move(rows)};
}

std::vector<Dual> RowMeans::Of(const Table& copies, const Predictor& predictor,
                               const Vector& factors) const {
  const size_t width = predictor.width();
  const size_t count = rows_.size();
  Codes groups;
  while (groups.size() < copies.rows()) groups.insert(groups.end(), groups_.begin(), groups_.end());
  Patchwork patchwork(fit_, copies, predictor, Patchwork::Reading::kNatural, std::move(groups));
  if (!patchwork.incomplete().empty()) {
    Fail(kBadValue, "A predictor is missing in ", copies.NameRows(patchwork.incomplete()),
         ", so there is no prediction there. Use missing \"drop\".");
  }

  std::vector<DualSum> sums(totals_.size() * width);
  Matrix moves(sums.size(), inputs());
  PatchTotals totals(patchwork.first_seed());
  Vector shares;
  Matrix values;
  patchwork.ForEachPatch([&](const Patch& patch) {
    const size_t group = groups_[patch.rows()[0] % count];
    const auto share_of = [&](size_t row) {
      return weights_[row % count] / totals_[group] * (factors.empty() ? 1 : factors[row]);
    };
    totals.Start(patch.points());
    for (const size_t row : patch.rows()) {
      patch.Blend(row, shares);
      totals.AddRow(share_of(row), shares, predictor.law().Locate(row));
    }
    values.Reset(width, patch.points());
    for (size_t point = 0; point < patch.points(); ++point) {
      const std::vector<Dual>& columns = patch.At(point);
      for (size_t k = 0; k < width; ++k) {
        values(k, point) = columns[k].value;
        totals.AddPoint(point, columns[k], sums[group * width + k]);
      }
    }
    for (size_t i = 0; survey_ && i < patch.rows().size(); ++i) {
      const size_t row = patch.rows()[i];
      const size_t cluster = survey_->ClusterOf(rows_[row % count]);
      patch.Blend(row, shares);
      for (size_t k = 0; k < width; ++k) {
        moves(group * width + k, cluster) +=
            share_of(row) * Dot(values.row(k), shares.data(), shares.size());
      }
    }
  });

  std::vector<Dual> means;
  means.reserve(sums.size());
  for (const DualSum& sum : sums) means.push_back(sum.Total());
  if (!survey_) return means;
  Matrix cluster_shares(totals_.size(), inputs());
  for (size_t i = 0; i < count; ++i)
    cluster_shares(groups_[i], survey_->ClusterOf(rows_[i])) += weights_[i] / totals_[groups_[i]];
  for (size_t j = 0; j < means.size(); ++j) {
    Vector own(moves.row(j), moves.row(j) + inputs());
    AddScaled(-means[j].value, cluster_shares.row(j / width), own.data(), own.size());
    means[j] = survey_->Linearise(means[j], std::move(own));
  }
  return means;
}

bool CanHoldMeans(const RowMeans& means, size_t count) {
  return static_cast<double>(means.inputs()) * static_cast<double>(count) <= kMostInfluences;
}

}  // namespace ogive
