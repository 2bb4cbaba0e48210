// Optimise for speed.
#include "latent/level_integrator.h"

#include <algorithm>
#include <cmath>

namespace ogive {

LevelIntegrator::LevelIntegrator(const RowLikelihood& rows, const RandomStructure& structure,
                                 Cluster::Selection selection)
    : rows_(rows),
      structure_(structure),
      selection_(selection),
      members_(structure.factors.back().groups.codes, structure.factors.back().groups.size()),
      modes_(levels(), Vector(structure.factors.back().effects.size)),
      conditional_(rows, structure) {
  constexpr size_t kAlwaysKept = 100000;
  size_t pieces = 0;
  for (size_t row = 0; row < rows.rows(); ++row) pieces += rows.CountPieces(row);
  clusters_.resize(pieces <= kAlwaysKept + 2 * rows.rows() ? levels() : 1);
}

bool LevelIntegrator::Bind(size_t level, const Vector& parameters) {
  level_ = level;
  std::optional<Cluster>& cluster = clusters_[level % clusters_.size()];
  if (!cluster || clusters_.size() == 1) {
    cluster.emplace(rows_, structure_, members_[level], selection_);
    if (!structure_.level_weights.empty())
      cluster->DivideWeights(rows_.weights()[members_[level][0]]);
  }
  if (cluster->size() == 0) return false;
  conditional_.Bind(*cluster, parameters);
  return true;
}

bool LevelIntegrator::Adapt(const Scheme& scheme, const Vector& given) {
  given_ = given;
  if (!scheme.adaptive) return true;
  Vector& mode = modes_[level_];
  space_.emplace(conditional_.size(), given, mode.size());
  // Inside an outer factor the mode only places points, and nothing is differentiated through it.
  const double precision = given.empty() ? 0 : 1e-2;
  if (!std::isfinite(mode_finder_.Find(conditional_, *space_, mode, precision))) {
    std::fill(mode.begin(), mode.end(), 0.0);
    return false;
  }
  root_ = space_->factor().InverseLower();
  return true;
}

void LevelIntegrator::Restore(const Placement& placement, const Vector& given) {
  given_ = given;
  modes_[level_] = placement.mode;
  root_ = placement.root;
}

const Rule& LevelIntegrator::Place(const Scheme& scheme, const Rule& standard) {
  scheme.Place(standard, given_, modes_[level_], root_, points_);
  return points_;
}

double LevelIntegrator::Integrate(const Scheme& scheme, const Rule& standard, Depth depth) {
  return integral_.Run(conditional_, Place(scheme, standard), depth);
}

// With H = LL' the points are u = mode + L'⁻¹ x, and the weights have a factor 1 / det L. The
// derivative of the log integral in the mode is E[h'(u)]. Differentiating the Cholesky factor gives
// the derivative in H as L'⁻¹ Z L⁻¹, where Z is symmetric, and on and below its diagonal equals
// -(I + E[x (L⁻¹ h'(u))']) / 2. Both vanish as the rule becomes exact.
Vector LevelIntegrator::ExactGradient(const Rule& standard, double negligible) {
  const size_t size = root_.rows();
  Vector in_mode(size);
  Vector slope(size);
  Matrix z(size, size);
  for (size_t k = 0; k < points_.size(); ++k) {
    const double probability = integral_.probabilities()[k];
    for (size_t j = 0; j < size; ++j) {
      slope[j] = probability * (integral_.effect_slopes()(k, j) - points_.nodes(k, j));
      in_mode[j] += slope[j];
    }
    for (size_t b = 0; b < size; ++b) {
      const double whitened = Dot(root_.row(b), slope.data(), b + 1);
      for (size_t a = b; a < size; ++a) z(a, b) -= standard.nodes(k, a) * whitened / 2;
    }
  }
  for (size_t a = 0; a < size; ++a) z(a, a) -= 0.5;
  if (std::max(MaxAbs(in_mode), MaxAbs(z.values())) < negligible) return integral_.gradient();
  Matrix z_root(size, size);
  for (size_t a = 0; a < size; ++a) {
    for (size_t b = 0; b < size; ++b)
      AddScaled(z(std::max(a, b), std::min(a, b)), root_.row(b), z_root.row(a), size);
  }
  in_precision_.Reset(PieceBatch::Pairing(size, 0), conditional_.size());
  for (size_t j = 0; j < size; ++j) {
    for (size_t k = 0; k <= j; ++k) {
      double entry = 0;
      for (size_t a = j; a < size; ++a) entry += root_(a, j) * z_root(a, k);
      std::fill_n(in_precision_.row(PieceBatch::Pairing(j, k)), conditional_.size(), entry);
    }
  }
  Vector gradient = integral_.gradient();
  mode_finder_.AddSensitivity(conditional_, *space_, modes_[level_], in_precision_, in_mode,
                              /*with_score=*/false, gradient.data());
  return gradient;
}

}  // namespace ogive
