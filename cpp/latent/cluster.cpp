// Optimise for speed.
#include "latent/cluster.h"

#include <algorithm>
#include <numeric>

namespace ogive {

Cluster::Cluster(const RowLikelihood& model, const RandomStructure& structure,
                 std::span<const int32_t> rows, Selection selection) {
  Piece piece;
  Vector constants;
  std::vector<size_t> ends;
  size_t most_channels = structure.channels;
  pieces_.reserve(rows.size());
  weights_.reserve(rows.size());
  const bool entries_only = selection == Selection::kEntrySurvival;
  for (const int32_t row : rows) {
    piece.row = row;
    const size_t count = model.CountPieces(row);
    for (piece.index = 0; piece.index < count; ++piece.index) {
      if (selection != Selection::kAll && model.IsEntryPiece(row, piece.index) != entries_only)
        continue;
      model.Describe(piece);
      pieces_.push_back({piece.row, piece.index, piece.channels.size()});
      // An entry piece is minus the log of survival.
      weights_.push_back(entries_only ? -model.weights()[row] : model.weights()[row]);
      most_channels = std::max(most_channels, piece.channels.size());
      for (const Channel& channel : piece.channels) {
        constants.push_back(channel.constant);
        for (const SparseEntry& entry : channel.weights) {
          if (entry.value != 0) entries_.push_back(entry);
        }
        ends.push_back(entries_.size());
      }
    }
  }

  // Pieces with fewer channels than the most are padded with empty ones.
  constants_ = Matrix(most_channels, size());
  design_ = Matrix(structure.columns.size(), size());
  starts_.assign(1, 0);
  for (size_t i = 0, described = 0; i < size(); ++i) {
    for (size_t c = 0; c < most_channels; ++c) {
      const bool real = c < pieces_[i].channels;
      if (real) constants_(c, i) = constants[described];
      starts_.push_back(real ? ends[described++] : starts_.back());
    }
    for (size_t a = 0; a < design_.rows(); ++a)
      design_(a, i) = structure.columns[a][pieces_[i].row];
  }
  Localise(structure);
}

void Cluster::Localise(const RandomStructure& structure) {
  for (const SparseEntry& entry : entries_) parameters_.push_back(entry.index);
  std::sort(parameters_.begin(), parameters_.end());
  parameters_.erase(std::unique(parameters_.begin(), parameters_.end()), parameters_.end());
  for (SparseEntry& entry : entries_) {
    entry.index =
        std::lower_bound(parameters_.begin(), parameters_.end(), entry.index) - parameters_.begin();
  }
  for (size_t j = structure.first_loading; j < structure.parameters(); ++j)
    parameters_.push_back(j);
  parameters_.shrink_to_fit();
  entries_.shrink_to_fit();
}

void Cluster::Project(const Vector& parameters, bool constants, Matrix& out) const {
  out.Reset(channels(), size());
  for (size_t i = 0; i < size(); ++i) {
    for (size_t c = 0; c < channels(); ++c) {
      double input = constants ? constants_(c, i) : 0;
      for (const auto& [local, value] : Weights(i, c))
        input += value * parameters[parameters_[local]];
      out(c, i) = input;
    }
  }
}

void Cluster::AddPulledBack(const Matrix& slopes, size_t first, double* local) const {
  const SparseEntry* entry = entries_.data();
  const size_t* end = starts_.data() + 1;
  const size_t stride = slopes.columns();
  const size_t count = channels();
  for (size_t i = 0, pieces = size(); i < pieces; ++i) {
    const double* slope = slopes.row(0) + first + i;
    for (size_t c = 0; c < count; ++c, ++end, slope += stride) {
      const double factor = *slope;
      for (const SparseEntry* last = entries_.data() + *end; entry != last; ++entry) {
        local[entry->index] += factor * entry->value;
      }
    }
  }
}

template <class Add>
void Cluster::ForEachCurvature(double scale, const Matrix& hessians, Add add) const {
  for (size_t i = 0, pieces = size(), count = channels(); i < pieces; ++i) {
    for (size_t c = 0; c < count; ++c) {
      const std::span<const SparseEntry> lefts = Weights(i, c);
      for (size_t d = 0; d <= c; ++d) {
        const double curvature =
            (d == c ? scale / 2 : scale) * hessians(PieceBatch::Pairing(c, d), i);
        if (curvature == 0) continue;
        const std::span<const SparseEntry> rights = Weights(i, d);
        for (const auto [j, left] : lefts) {
          const double factor = curvature * left;
          for (const auto [k, right] : rights) add(j, k, factor * right);
        }
      }
    }
  }
}

void Cluster::AddCurvature(double scale, const Matrix& hessians, BorderedMatrix& total) const {
  const auto add_to_total = [&](size_t j, size_t k, double half) {
    total(parameters_[std::max(j, k)], parameters_[std::min(j, k)]) += j == k ? 2 * half : half;
  };
  const size_t count = parameters_.size();
  if (count * count > 2 * entries_.size()) return ForEachCurvature(scale, hessians, add_to_total);
  // Many pieces share a few parameters, so it is quicker to sum in a small dense matrix first.
  Vector sums(count * count);
  ForEachCurvature(scale, hessians, [count, out = sums.data()](size_t j, size_t k, double half) {
    out[j * count + k] += half;
  });
  for (size_t j = 0; j < count; ++j) {
    for (size_t k = 0; k < count; ++k) {
      // A pair that no piece joins may lie outside the envelope.
      if (sums[j * count + k] != 0) add_to_total(j, k, sums[j * count + k]);
    }
  }
}

RowsByLevel::RowsByLevel(const Codes& codes, size_t levels)
    : starts_(levels + 1), rows_(codes.size()) {
  for (const int32_t code : codes) ++starts_[code + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<size_t> next = starts_;
  for (size_t row = 0; row < codes.size(); ++row)
    rows_[next[codes[row]]++] = static_cast<int32_t>(row);
}

}  // namespace ogive
