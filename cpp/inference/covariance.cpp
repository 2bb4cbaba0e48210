#include "inference/covariance.h"

#include <algorithm>
#include <cmath>

#include "inference/band_knots.h"
#include "numeric/column_block.h"

namespace ogive {
namespace {

Matrix Block(const Matrix& whole, size_t top, size_t rows, size_t left, size_t columns) {
  Matrix block(rows, columns);
  for (size_t i = 0; i < rows; ++i) std::copy_n(whole.row(top + i) + left, columns, block.row(i));
  return block;
}

EnvelopeMatrix Block(const EnvelopeMatrix& whole, size_t top, size_t size) {
  std::vector<size_t> first(size);
  for (size_t i = 0; i < size; ++i) first[i] = std::max(whole.first(top + i), top) - top;
  EnvelopeMatrix block(first);
  for (size_t i = 0; i < size; ++i) {
    for (size_t j = first[i]; j <= i; ++j) block(i, j) = whole(top + i, top + j);
  }
  return block;
}

}  // namespace

Covariance::Covariance(const BorderedFactor& information)
    : Covariance(information.band(), information.SolvedBorder(), information.schur().Inverse()) {}

Covariance::Covariance(EnvelopeFactor precision, Matrix regression, Matrix dense)
    : precision_(std::move(precision)),
      spread_(precision_.SelectedInverse()),
      regression_(std::move(regression)),
      dense_(std::move(dense)) {}

Covariance::Covariance(EnvelopeMatrix spread, Matrix cross, Matrix regression, Matrix dense)
    : spread_(std::move(spread)),
      cross_(std::move(cross)),
      regression_(std::move(regression)),
      dense_(std::move(dense)) {}

std::optional<Covariance> Covariance::Inverting(BorderedMatrix information) {
  const std::optional<BorderedFactor> factor = BorderedFactor::Of(std::move(information));
  if (!factor) return {};
  return Covariance(*factor);
}

Covariance Covariance::Load(const Value& saved) {
  const bool sandwich = saved["bandFactor"].is_null();
  Vector band = saved[sandwich ? "bandSpread" : "bandFactor"].AsNumbers();
  Vector regression = saved["bandOnDense"].AsNumbers();
  Vector dense = saved["dense"].AsNumbers();
  std::vector<size_t> first;
  double stored = 0;
  for (const double width : saved["bandWidths"].AsNumbers()) {
    first.push_back(first.size() - Value(width).AsIndex(first.size() + 1));
    stored += width + 1;
  }
  const auto width = static_cast<size_t>(std::sqrt(dense.size()));
  RequireIntact(stored == static_cast<double>(band.size()) && width * width == dense.size() &&
                regression.size() == uint64_t{first.size()} * width);
  EnvelopeMatrix packed(first);
  packed.values() = std::move(band);
  Matrix on_dense(first.size(), width, std::move(regression));
  Matrix corner(width, width, std::move(dense));
  if (!sandwich) return {EnvelopeFactor(std::move(packed)), std::move(on_dense), std::move(corner)};
  Matrix cross(first.size(), width, saved["bandCross"].AsNumbers());
  RequireIntact(cross.values().size() == on_dense.values().size());
  return {std::move(packed), std::move(cross), std::move(on_dense), std::move(corner)};
}

Value Covariance::Save() const {
  Vector widths(regression_.rows());
  for (size_t k = 0; k < widths.size(); ++k) {
    widths[k] = static_cast<double>(k - spread_.first(k));
  }
  Value saved;
  saved.Set("bandWidths", std::move(widths));
  if (is_sandwich()) {
    saved.Set("bandSpread", spread_.values()).Set("bandCross", cross_.values());
  } else {
    saved.Set("bandFactor", precision_.packed().values());
  }
  saved.Set("bandOnDense", regression_.values()).Set("dense", dense_.values());
  return saved;
}

Covariance Covariance::Part(size_t first_banded, size_t banded, size_t first_dense,
                            size_t dense) const {
  Matrix regression = Block(regression_, first_banded, banded, first_dense, dense);
  Matrix corner = Block(dense_, first_dense, dense, first_dense, dense);
  if (!is_sandwich()) {
    return {EnvelopeFactor(Block(precision_.packed(), first_banded, banded)), std::move(regression),
            std::move(corner)};
  }
  return {Block(spread_, first_banded, banded),
          Block(cross_, first_banded, banded, first_dense, dense), std::move(regression),
          std::move(corner)};
}

double Covariance::Variance(const SparseVector& gradient) const {
  const size_t banded = regression_.rows();
  SparseVector band;
  Vector net(dense_.rows());
  for (const auto& [index, value] : gradient) {
    if (index < banded) {
      band.push_back({index, value});
      AddScaled(-value, regression_.row(index), net.data(), net.size());
    } else {
      net[index - banded] += value;
    }
  }
  double variance = BandForm(band);
  for (size_t j = 0; j < net.size(); ++j) {
    if (net[j] != 0) variance += net[j] * Dot(dense_.row(j), net.data(), net.size());
  }
  if (is_sandwich()) {
    for (const auto& [k, value] : band) {
      variance += 2 * value * Dot(cross_.row(k), net.data(), net.size());
    }
  }
  return std::max(variance, 0.0);
}

Vector Covariance::WithEachDense(const SparseVector& gradient) const {
  const size_t banded = regression_.rows();
  const size_t width = dense_.rows();
  Vector net(width);
  Vector found(width);
  for (const auto& [index, value] : gradient) {
    if (index >= banded) {
      net[index - banded] += value;
      continue;
    }
    AddScaled(-value, regression_.row(index), net.data(), width);
    if (is_sandwich()) AddScaled(value, cross_.row(index), found.data(), width);
  }
  for (size_t j = 0; j < width; ++j) found[j] += Dot(dense_.row(j), net.data(), width);
  return found;
}

double Covariance::BandForm(const SparseVector& gradient) const {
  size_t lowest = regression_.rows();
  for (const SparseEntry& entry : gradient) lowest = std::min(lowest, entry.index);
  const bool neighbours =
      std::all_of(gradient.begin(), gradient.end(),
                  [&](const SparseEntry& entry) { return spread_.first(entry.index) <= lowest; });
  double form = 0;
  if (neighbours) {
    for (const auto& [i, left] : gradient) {
      for (const auto& [j, right] : gradient) {
        form += left * right * spread_(std::max(i, j), std::min(i, j));
      }
    }
    return form;
  }
  if (is_sandwich()) return kNaN;
  Vector reduced(regression_.rows());
  for (const auto& [index, value] : gradient) reduced[index] += value;
  precision_.Forward(reduced.data(), 1);
  for (size_t k = lowest; k < reduced.size(); ++k)
    form += reduced[k] * reduced[k] / precision_.pivot(k);
  return form;
}

Covariance Covariance::WithDense(Matrix regression, Matrix dense) const {
  Covariance changed = *this;
  changed.regression_ = std::move(regression);
  changed.dense_ = std::move(dense);
  if (!is_sandwich()) return changed;
  changed.cross_ = Matrix(cross_.rows(), changed.dense_.rows());
  for (size_t k = 0; k < cross_.rows(); ++k)
    std::copy_n(cross_.row(k), cross_.columns(), changed.cross_.row(k));
  return changed;
}

Vector Covariance::BandVariances(const SparseVector& shift) const {
  const size_t width = dense_.rows();
  Vector origin(width);
  for (const auto& [index, value] : shift) origin[index - regression_.rows()] += value;
  Vector variances(regression_.rows());
  for (size_t k = 0; k < variances.size(); ++k) variances[k] = spread_(k, k);
  // Each row in turn would take longer than the whole fit.
  constexpr size_t kManyDense = 50;
  if (variances.size() >= kLongBand && width >= kManyDense && !is_sandwich()) {
    return VariancesByKnots(regression_, std::move(variances), dense_, origin);
  }
  ColumnBlock block(width);
  for (size_t begin = 0; begin < variances.size(); begin += kBlockRows) {
    block.Gather(regression_, begin, origin.data());
    double* out = &variances[begin];
    for (size_t j = 0; j < width; ++j) {
      // Each product below the diagonal stands for its mirror image too.
      BlockArray below{};
      block.AddProduct(dense_.row(j), j, below.data());
      const double* net = block.column(j);
      const double own = dense_(j, j);
      for (size_t i = 0; i < block.rows(); ++i) out[i] += net[i] * (2 * below[i] + own * net[i]);
    }
  }
  for (size_t k = 0; k < cross_.rows(); ++k) {
    const double* cross = cross_.row(k);
    variances[k] += 2 * (Dot(cross, origin.data(), width) - Dot(cross, regression_.row(k), width));
  }
  return variances;
}

}  // namespace ogive
