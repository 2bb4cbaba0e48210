#pragma once

#include "latent/conditional.h"
#include "latent/information_builder.h"
#include "numeric/quadrature.h"

namespace ogive {

// How much of a calculation is wanted. Each includes those before it.
enum class Depth { kValue, kGradient, kInformation };

// Turns log weights into probabilities in place, and returns the log of their former sum.
double Normalise(Vector& log_weights);

// The log of a weighted sum of a cluster's likelihood over points in its effects, with derivatives
// in the parameters while the points stay where they are. The points may come from a quadrature
// rule or from sampling. Everything is on the log scale, so a cluster of any size is safe.
class ClusterIntegral {
 public:
  double Run(Conditional& conditional, const Rule& points, Depth depth);
  // What an M step needs: the mean log-likelihood over points whose weights are probabilities that
  // stay as they are.
  double Average(Conditional& conditional, const Rule& points, Depth depth);

  // The posterior probability of each point.
  const Vector& probabilities() const { return probabilities_; }
  // The local gradient.
  const Vector& gradient() const { return gradient_; }
  // At each point, the derivatives of the conditional log-likelihood: local, and in the effects.
  const Matrix& scores() const { return scores_; }
  const Matrix& effect_slopes() const { return effect_slopes_; }
  // The posterior mean of each piece's Hessian in its channels.
  const Matrix& hessians() const { return hessians_; }

  // Adds `scale` times the posterior mean of the information given the effects.
  void AddCompleteInformation(double scale, const Conditional& conditional, BorderedMatrix& total);
  // Adds `scale` times the information, which is that less the covariance of the scores.
  void AddInformation(double scale, const Conditional& conditional, InformationBuilder& builder);

 private:
  void ComputeScores(const Conditional& conditional, size_t copy, const double* effects, size_t k);
  void AddHessians(const Conditional& conditional, size_t copy, const double* effects,
                   double weight);
  void Prepare(const Conditional& conditional, size_t points, Depth depth);
  void ScaleHessians(double factor);

  Vector probabilities_;
  Vector gradient_;
  Matrix scores_;
  Matrix effect_slopes_;

  // Posterior means for each piece: of its Hessian, and for each linear predictor m, effect j and
  // channel c, of effect j times its Hessian in m and c.
  Matrix hessians_;
  std::vector<Matrix> crossed_hessians_;
  // The posterior mean of the Hessian in the loadings.
  Matrix loading_hessian_;

  Matrix design_products_;
  Matrix work_;
  Vector local_;
};

}  // namespace ogive
