// One term of a frailty likelihood at fixed parameters. By Louis's identity its information is the
// posterior mean of the information given f, less the posterior covariance of the scores.
#pragma once

#include "latent/cluster_integral.h"
#include "layers/frailty/frailty_points.h"
#include "layers/frailty/frailty_units.h"
#include "numeric/random.h"

namespace ogive {

// What an E step leaves of one unit's frailty.
struct Imputed {
  // The weights are probabilities.
  Rule points;
  // The mean of the law's statistic.
  double statistic = 0;
};

class FrailtyIntegral {
 public:
  // The units must outlive this.
  FrailtyIntegral(const FrailtyUnits& units, const Vector& parameters);

  // Both give a function of v, whose value may be -Inf. With a builder, they add the term's count
  // times its information in all parameters but the law's.

  // The log of the integral.
  Taylor Integrate(const FrailtyTerm& term, const FrailtyLaw& law, Depth depth,
                   InformationBuilder* builder);
  // The mean log-likelihood of the complete data, up to a constant.
  Taylor Average(const FrailtyTerm& term, const FrailtyLaw& law, const Imputed& imputed,
                 Depth depth, InformationBuilder* builder);

  // After either: the parameters that the term's rows touch, the gradient in those, and that
  // gradient's derivative in v.
  const std::vector<size_t>& parameters() const { return touched_; }
  const Vector& gradient() const { return gradient_; }
  const Vector& crossed() const { return crossed_; }

  // The posterior, on the points of the integral.
  Imputed Weigh(const FrailtyTerm& term, const FrailtyLaw& law);
  // Draws from the posterior of a continuous frailty, by adaptive rejection sampling: this many
  // spread evenly or, without a number, an independent one for each subject that the term counts.
  Imputed Draw(const FrailtyTerm& term, const FrailtyLaw& law, std::optional<size_t> even_draws,
               Random& random);

 private:
  void Bind(const FrailtyTerm& term);
  // The rows' log-likelihood given f.
  Taylor EvaluateRows(double f);
  // The same up to a constant, by the quickest way.
  FrailtyKernel Kernel();
  Tilted TiltNormal(const FrailtyLaw& law, const FrailtyKernel& kernel);
  Taylor IntegrateProportional(const FrailtyLaw& law, Depth depth, InformationBuilder* builder);
  // For more than two classes, in class_integral.cpp. As `Average` if there are `imputed` classes,
  // and otherwise as `Integrate`.
  Taylor SumOverClasses(const FrailtyLaw& law, const Imputed* imputed, Depth depth,
                        InformationBuilder* builder);
  void TakeDerivatives(InformationBuilder* builder);

  const FrailtyUnits& units_;
  // The row model's parameters and the steps.
  Vector loaded_;
  Vector gaps_;
  Rule classes_;
  Conditional conditional_;
  ClusterIntegral integral_;
  FrailtyPoints points_;

  const FrailtyTerm* term_ = nullptr;
  // The A of a proportional kernel.
  double exposure_ = kNaN;
  std::vector<size_t> touched_;
  Vector gradient_;
  Vector crossed_;

  Vector probabilities_;
  Vector multipliers_;
  Vector zeros_;
  Matrix slopes_;
  Matrix response_;
};

}  // namespace ogive
