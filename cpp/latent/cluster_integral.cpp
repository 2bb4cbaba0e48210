// Optimise for speed.
#include "latent/cluster_integral.h"

#include <algorithm>
#include <cmath>

#include "numeric/column_block.h"

namespace ogive {
namespace {

// A point whose log weight is this far below the largest adds nothing in double precision.
constexpr double kNegligible = 45;

}  // namespace

double Normalise(Vector& log_weights) {
  const double largest = *std::max_element(log_weights.begin(), log_weights.end());
  if (!std::isfinite(largest)) return -kInfinity;
  for (double& weight : log_weights) weight = std::exp(weight - largest);
  const double total = Sum(log_weights);
  for (double& weight : log_weights) weight /= total;
  return largest + std::log(total);
}

void ClusterIntegral::Prepare(const Conditional& conditional, size_t points, Depth depth) {
  const Cluster& cluster = conditional.cluster();
  probabilities_.resize(points);
  if (depth == Depth::kValue) return;
  scores_.Reset(points, cluster.parameters().size());
  effect_slopes_.Reset(points, conditional.effects());
  if (depth == Depth::kGradient) return;

  const size_t n = cluster.size();
  const std::vector<Loading>& loadings = conditional.structure().loadings;
  hessians_.Reset(PieceBatch::Pairing(cluster.channels(), 0), n);
  crossed_hessians_.resize(conditional.locations() * conditional.effects());
  // Pairs of a linear predictor and an effect that no loading joins stay empty.
  for (const Loading& loading : loadings) {
    crossed_hessians_[loading.channel * conditional.effects() + loading.effect].Reset(
        cluster.channels(), n);
  }
  loading_hessian_.Reset(loadings.size(), loadings.size());
  const Matrix& design = cluster.design();
  design_products_.Reset(PieceBatch::Pairing(design.rows(), 0), n);
  for (size_t a = 0; a < design.rows(); ++a) {
    for (size_t b = 0; b <= a; ++b) {
      AddProducts(1, design.row(a), design.row(b), design_products_.row(PieceBatch::Pairing(a, b)),
                  n);
    }
  }
}

double ClusterIntegral::Run(Conditional& conditional, const Rule& points, Depth depth) {
  Prepare(conditional, points.size(), depth);
  const size_t together = std::max<size_t>(1, kBlockRows / std::max<size_t>(1, conditional.size()));
  // Hessians are summed as the points go by, with weights relative to this.
  double reference = -kInfinity;
  for (size_t first = 0; first < points.size(); first += together) {
    const size_t count = std::min(together, points.size() - first);
    conditional.EvaluateShared(points.nodes.row(first), count, depth != Depth::kValue);
    for (size_t copy = 0, k = first; copy < count; ++copy, ++k) {
      const double log_weight = probabilities_[k] = points.log_weights[k] + conditional.Value(copy);
      if (depth == Depth::kValue || !(log_weight > reference - kNegligible)) continue;
      ComputeScores(conditional, copy, points.nodes.row(k), k);
      if (log_weight > reference + kNegligible) {
        if (depth == Depth::kInformation) ScaleHessians(std::exp(reference - log_weight));
        reference = log_weight;
      }
      if (depth == Depth::kInformation) {
        AddHessians(conditional, copy, points.nodes.row(k), std::exp(log_weight - reference));
      }
    }
  }
  const double log_integral = Normalise(probabilities_);
  if (depth == Depth::kValue || !std::isfinite(log_integral)) return log_integral;
  if (depth == Depth::kInformation) ScaleHessians(std::exp(reference - log_integral));
  gradient_.assign(scores_.columns(), 0);
  for (size_t k = 0; k < points.size(); ++k)
    AddScaled(probabilities_[k], scores_.row(k), gradient_.data(), gradient_.size());
  return log_integral;
}

double ClusterIntegral::Average(Conditional& conditional, const Rule& points, Depth depth) {
  Prepare(conditional, points.size(), depth);
  gradient_.assign(conditional.cluster().parameters().size(), 0);
  const size_t together = std::max<size_t>(1, kBlockRows / std::max<size_t>(1, conditional.size()));
  double mean = 0;
  for (size_t k = 0; k < points.size(); ++k) {
    const size_t copy = k % together;
    const double* effects = points.nodes.row(k);
    if (copy == 0) conditional.EvaluateShared(effects, std::min(together, points.size() - k));
    const double probability = probabilities_[k] = std::exp(points.log_weights[k]);
    if (probability == 0) continue;
    mean += probability * conditional.Value(copy);
    if (depth == Depth::kValue) continue;
    ComputeScores(conditional, copy, effects, k);
    AddScaled(probability, scores_.row(k), gradient_.data(), gradient_.size());
    if (depth == Depth::kInformation) AddHessians(conditional, copy, effects, probability);
  }
  return mean;
}

void ClusterIntegral::ComputeScores(const Conditional& conditional, size_t copy,
                                    const double* effects, size_t k) {
  const Cluster& cluster = conditional.cluster();
  const Matrix& gradient = conditional.batch().gradient;
  const size_t n = cluster.size();
  cluster.AddPulledBack(gradient, copy * n, scores_.row(k));

  const std::vector<Loading>& loadings = conditional.structure().loadings;
  double* out = scores_.row(k) + scores_.columns() - loadings.size();
  double slope = 0;
  for (size_t t = 0; t < loadings.size(); ++t) {
    const auto [m, column, j] = loadings[t];
    // The loadings in one row of S are neighbours, and share this sum.
    if (t == 0 || loadings[t - 1].channel != m || loadings[t - 1].column != column) {
      slope = Dot(gradient.row(m) + copy * n, cluster.design().row(column), n);
    }
    out[t] = slope * effects[j];
    effect_slopes_(k, j) += slope * conditional.loading(t);
  }
}

void ClusterIntegral::AddHessians(const Conditional& conditional, size_t copy,
                                  const double* effects, double weight) {
  const size_t n = conditional.size();
  const Matrix& hessian = conditional.batch().hessian;
  for (size_t e = 0; e < hessians_.rows(); ++e)
    AddScaled(weight, hessian.row(e) + copy * n, hessians_.row(e), n);
  for (size_t m = 0; m < conditional.locations(); ++m) {
    for (size_t j = 0; j < conditional.effects(); ++j) {
      Matrix& crossed = crossed_hessians_[m * conditional.effects() + j];
      for (size_t c = 0; c < crossed.rows(); ++c) {
        AddScaled(weight * effects[j], conditional.Hessian(c, m, copy), crossed.row(c), n);
      }
    }
  }

  work_.Reset(PieceBatch::Pairing(conditional.locations(), 0), design_products_.rows());
  for (size_t e = 0; e < work_.rows(); ++e) {
    for (size_t p = 0; p < work_.columns(); ++p)
      work_(e, p) = weight * Dot(hessian.row(e) + copy * n, design_products_.row(p), n);
  }
  const std::vector<Loading>& loadings = conditional.structure().loadings;
  for (size_t t = 0; t < loadings.size(); ++t) {
    const Loading& a = loadings[t];
    for (size_t s = 0; s <= t; ++s) {
      const Loading& b = loadings[s];
      loading_hessian_(t, s) +=
          effects[a.effect] * effects[b.effect] *
          work_(PieceBatch::Pairing(a.channel, b.channel), PieceBatch::Pairing(a.column, b.column));
    }
  }
}

void ClusterIntegral::ScaleHessians(double factor) {
  const auto scale = [factor](Matrix& matrix) {
    for (double& entry : matrix.values()) entry *= factor;
  };
  scale(hessians_);
  scale(loading_hessian_);
  std::for_each(crossed_hessians_.begin(), crossed_hessians_.end(), scale);
}

void ClusterIntegral::AddCompleteInformation(double scale, const Conditional& conditional,
                                             BorderedMatrix& total) {
  const Cluster& cluster = conditional.cluster();
  cluster.AddCurvature(-scale, hessians_, total);
  const std::vector<Loading>& loadings = conditional.structure().loadings;
  const std::vector<size_t>& parameters = cluster.parameters();
  const size_t first = parameters.size() - loadings.size();
  for (size_t t = 0; t < loadings.size(); ++t) {
    const auto [m, column, j] = loadings[t];
    const Matrix& crossed = crossed_hessians_[m * conditional.effects() + j];
    work_.Reset(crossed.rows(), crossed.columns());
    for (size_t c = 0; c < crossed.rows(); ++c) {
      AddProducts(1, crossed.row(c), cluster.design().row(column), work_.row(c), cluster.size());
    }
    local_.assign(parameters.size(), 0);
    cluster.AddPulledBack(work_, 0, local_.data());
    std::copy_n(loading_hessian_.row(t), t + 1, &local_[first]);
    for (size_t k = 0; k <= first + t; ++k)
      total(parameters[first + t], parameters[k]) -= scale * local_[k];
  }
}

void ClusterIntegral::AddInformation(double scale, const Conditional& conditional,
                                     InformationBuilder& builder) {
  AddCompleteInformation(scale, conditional, builder.total());
  builder.SubtractCovariance(scale, conditional.cluster().parameters(), scores_, gradient_,
                             probabilities_);
}

}  // namespace ogive
