// Optimise for speed.
#include "latent/information_builder.h"

#include <algorithm>
#include <cmath>

#include "numeric/random.h"

namespace ogive {

BorderedMatrix InformationBuilder::Shape(const BorderedMatrix& of_rows, size_t extra) {
  const size_t banded = of_rows.band.size();
  return {banded > kMostDense ? of_rows.band : EnvelopeMatrix::Banded(banded, banded),
          of_rows.corner.rows() + extra};
}

void InformationBuilder::SubtractCovariance(double scale, const std::vector<size_t>& parameters,
                                            const Matrix& scores, const Vector& mean,
                                            const Vector& probabilities) {
  const size_t size = parameters.size();
  auto banded = std::lower_bound(parameters.begin(), parameters.end(), sparse_band());
  // What fits in the envelope, as for a cluster of one row, goes there exactly.
  const auto fits = [&](size_t j) { return total_.band.first(j) <= parameters[0]; };
  if (std::all_of(parameters.begin(), banded, fits)) banded = parameters.begin();
  const size_t deferred = banded - parameters.begin();
  Coupling coupling{std::copysign(1.0, scale), {parameters.data(), parameters.data() + deferred}};
  products_.Reset(size - deferred, size);
  centred_.resize(size);
  for (size_t k = 0; k < probabilities.size(); ++k) {
    if (probabilities[k] < 1e-18) continue;
    const double root = std::sqrt(probabilities[k] * std::abs(scale));
    for (size_t j = 0; j < size; ++j) centred_[j] = root * (scores(k, j) - mean[j]);
    for (size_t j = deferred; j < size; ++j)
      AddScaled(centred_[j], centred_.data(), products_.row(j - deferred), j + 1);
    if (root > 1e-4)
      coupling.rows.insert(coupling.rows.end(), centred_.data(), centred_.data() + deferred);
  }
  for (size_t j = deferred; j < size; ++j) {
    for (size_t k = 0; k <= j; ++k)
      total_(parameters[j], parameters[k]) -= coupling.sign * products_(j - deferred, k);
  }
  if (!coupling.rows.empty()) couplings_.push_back(std::move(coupling));
}

void InformationBuilder::SubtractOperator(size_t size, Operator apply) {
  for (size_t j = sparse_band(); j < size; ++j) {
    Vector unit(total_.size());
    unit[j] = 1;
    const Vector column = apply(unit);
    for (size_t k = 0; k <= j; ++k) total_(j, k) -= column[k];
  }
  operators_.push_back(std::move(apply));
}

Vector InformationBuilder::ApplyToBand(const Vector& direction) const {
  Vector image(direction.size());
  Vector padded = direction;
  padded.resize(total_.size());
  for (const Operator& apply : operators_)
    AddScaled(1, apply(padded).data(), image.data(), image.size());
  Vector local;
  Vector local_image;
  for (const auto& [sign, parameters, rows] : couplings_) {
    const size_t size = parameters.size();
    local.clear();
    for (const size_t j : parameters) local.push_back(direction[j]);
    local_image.assign(size, 0);
    for (size_t first = 0; first < rows.size(); first += size) {
      AddScaled(Dot(&rows[first], local.data(), size), &rows[first], local_image.data(), size);
    }
    for (size_t j = 0; j < size; ++j) image[parameters[j]] += sign * local_image[j];
  }
  return image;
}

// Nyström's approximation, one column at a time. Power steps find the direction in which what is
// left of C is largest beside the band A, and a new column then makes UU' exact in that direction.
std::vector<Vector> InformationBuilder::LowRankColumns(const EnvelopeFactor& band) const {
  // No variance is understated by more than about this share, and the slopes' by far less.
  constexpr double kNegligibleShare = 5e-4;
  std::vector<Vector> columns;
  Random random(1);
  for (int misses = 0; misses < 3 && columns.size() < band.size();) {
    Vector image(band.size());
    for (double& entry : image) entry = random.Normal();
    double in_band = 0;
    double in_residual = 0;
    for (int step = 0; step < 3; ++step) {
      Vector direction = image;
      band.Forward(direction.data(), 1);
      band.Backward(direction.data(), 1);
      in_band = Dot(direction, image);
      image = ApplyToBand(direction);
      for (const Vector& column : columns)
        AddScaled(-Dot(column, direction), column.data(), image.data(), image.size());
      in_residual = Dot(direction, image);
    }
    if (!(in_residual > kNegligibleShare * in_band)) {
      ++misses;
      continue;
    }
    for (double& entry : image) entry /= std::sqrt(in_residual);
    columns.push_back(std::move(image));
  }
  return columns;
}

void InformationBuilder::Finish() {
  if (sparse_band() == 0) return;
  // If the band is not positive definite, the solver will add a ridge, and needs no more than it.
  const std::optional<EnvelopeFactor> band = EnvelopeFactor::Of(total_.band);
  if (!band) return;
  const std::vector<Vector> columns = LowRankColumns(*band);
  const size_t dense = total_.corner.rows();
  BorderedMatrix wider(std::move(total_.band), dense + columns.size());
  wider.hidden = columns.size();
  for (size_t k = 0; k < band->size(); ++k) {
    std::copy_n(total_.border.row(k), dense, wider.border.row(k));
    for (size_t j = 0; j < columns.size(); ++j) wider.border(k, dense + j) = columns[j][k];
  }
  for (size_t j = 0; j < dense; ++j) std::copy_n(total_.corner.row(j), dense, wider.corner.row(j));
  for (size_t j = dense; j < wider.corner.rows(); ++j) wider.corner(j, j) = 1;
  total_ = std::move(wider);
}

}  // namespace ogive
