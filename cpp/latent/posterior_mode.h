// Write h(u) for a cluster's log-likelihood given its standard effects u, less |u|² / 2. Laplace's
// approximation and adaptive quadrature are both built on the mode of h and on H = -h'' there.
#pragma once

#include "latent/conditional.h"
#include "latent/effect_space.h"

namespace ogive {

class PosteriorMode {
 public:
  // Moves `effects` from a guess to the mode and returns h there, or -Inf if the cluster is
  // impossible. It leaves `conditional` evaluated at the mode and H factorised in `space`.
  // A step shorter than `precision` is the last, and is taken without evaluating anything again.
  double Find(Conditional& conditional, EffectSpace& space, Vector& effects, double precision = 0);

  // The mode and H move with the parameters, and an approximation built on them moves too. Given
  // the approximation's derivatives in the mode (v) and in H (G, spread over the pieces), this adds
  //
  //     tr(G dH/dθ) + (v + tr(G dH/du))' H⁻¹ d²h/du dθ
  //
  // to a local gradient. It adds dh/dθ too if `with_score`. Call it after `Find`.
  void AddSensitivity(Conditional& conditional, const EffectSpace& space, const Vector& mode,
                      const Matrix& in_precision, const Vector& in_mode, bool with_score,
                      double* local);

 private:
  double LogPosterior(Conditional& conditional, const EffectSpace& space, const Vector& effects);
  Vector Step(const Conditional& conditional, const EffectSpace& space, const Vector& effects);
  double Approach(Conditional& conditional, const EffectSpace& space, double height,
                  Vector& effects);
  void ComputePrecisionTerms(const Conditional& conditional);
  void ComputeThirdOrderSlopes(const Conditional& conditional, const Matrix& in_precision);

  // Work space, with a column for each piece.
  Matrix spread_;
  Matrix step_;
  Matrix effect_slopes_;
  Matrix channel_slopes_;
  Matrix products_;
  Matrix pairs_;
  Vector scratch_;
};

}  // namespace ogive
