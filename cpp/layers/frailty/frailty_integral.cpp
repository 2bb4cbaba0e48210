// Optimise for balance.
#include "layers/frailty/frailty_integral.h"

#include <algorithm>
#include <cmath>

#include "numeric/rejection_sampler.h"

namespace ogive {
namespace {

// Each rejection leaves a gap among even draws, so some are first spent on tightening the bounds.
Vector DrawWithFewGaps(RejectionSampler& sampler, size_t draws, Random& random) {
  for (size_t pilot = 16; pilot <= std::min<size_t>(draws, 256); pilot *= 4) {
    sampler.DrawEvenly(pilot, random);
  }
  return sampler.DrawEvenly(draws, random);
}

}  // namespace

FrailtyIntegral::FrailtyIntegral(const FrailtyUnits& units, const Vector& parameters)
    : units_(units),
      loaded_(parameters.data(), parameters.data() + units.structure.first_loading),
      conditional_(units.rows, units.structure) {
  const FittedClasses classes = units.Classes(parameters);
  for (const Dual& step : classes.steps) loaded_.push_back(step.value);
  for (const Dual& gap : classes.gaps) gaps_.push_back(gap.value);
}

void FrailtyIntegral::Bind(const FrailtyTerm& term) {
  term_ = &term;
  conditional_.Bind(term.cluster, loaded_);
  const std::vector<size_t>& all = term.cluster.parameters();
  touched_.assign(all.begin(), all.end() - (units_.fixed_size ? 1 : 0));
  for (size_t j = 0; j < gaps_.size(); ++j) touched_.push_back(loaded_.size() + j);
  crossed_.assign(touched_.size(), 0);
}

Taylor FrailtyIntegral::EvaluateRows(double f) {
  conditional_.EvaluateShared(&f, 1);
  Taylor total{conditional_.Value(0)};
  for (size_t i = 0; i < conditional_.size(); ++i) {
    total.slope += conditional_.batch().gradient(0, i);
    total.curvature += conditional_.batch().hessian(0, i);
  }
  return total;
}

FrailtyKernel FrailtyIntegral::Kernel() {
  if (!term_->is_proportional) return [this](double f) { return EvaluateRows(f); };
  const Taylor at_zero = EvaluateRows(0);
  exposure_ = std::isfinite(at_zero.value) ? std::max(-at_zero.curvature, 0.0) : kNaN;
  return [this](double f) {
    const double hazard = exposure_ > 0 ? exposure_ * std::exp(f) : exposure_;
    return Taylor{term_->events * f - hazard, term_->events - hazard, -hazard};
  };
}

void FrailtyIntegral::TakeDerivatives(InformationBuilder* builder) {
  gradient_ = integral_.gradient();
  if (builder == nullptr) return;
  if (units_.fixed_size) {
    term_->cluster.AddCurvature(-term_->count, integral_.hessians(), builder->total());
  } else {
    integral_.AddCompleteInformation(term_->count, conditional_, builder->total());
  }
}

Taylor FrailtyIntegral::Integrate(const FrailtyTerm& term, const FrailtyLaw& law, Depth depth,
                                  InformationBuilder* builder) {
  Bind(term);
  if (!gaps_.empty()) return SumOverClasses(law, nullptr, depth, builder);
  if (term_->is_proportional) return IntegrateProportional(law, depth, builder);
  if (!points_.Place(law, Kernel())) return {-kInfinity};
  const double log_integral = integral_.Run(conditional_, points_.rule(), depth);
  if (depth == Depth::kValue || !std::isfinite(log_integral)) return {log_integral};

  const Vector& probabilities = integral_.probabilities();
  const Taylor in_law = points_.InLaw(law, log_integral, probabilities);
  TakeDerivatives(builder);
  if (builder == nullptr) return in_law;
  builder->SubtractCovariance(term.count, touched_, integral_.scores(), gradient_, probabilities);
  for (size_t k = 0; k < probabilities.size(); ++k) {
    AddScaled(probabilities[k] * points_.score_deviations()[k], integral_.scores().row(k),
              crossed_.data(), crossed_.size());
  }
  return in_law;
}

Tilted FrailtyIntegral::TiltNormal(const FrailtyLaw& law, const FrailtyKernel& kernel) {
  if (!points_.Place(law, kernel)) return {{-kInfinity}};
  const Rule& rule = points_.rule();
  probabilities_ = rule.log_weights;
  multipliers_.resize(rule.size());
  for (size_t k = 0; k < rule.size(); ++k) {
    const double f = rule.nodes(k, 0);
    // Only a unit that was never at risk has points this far out, and there z counts for nothing.
    multipliers_[k] = std::exp(std::min(f, 300.0));
    probabilities_[k] += term_->events * f - exposure_ * multipliers_[k];
  }
  const double log_integral = Normalise(probabilities_);
  Tilted tilted{points_.InLaw(law, log_integral, probabilities_),
                Dot(probabilities_, multipliers_)};
  for (size_t k = 0; k < rule.size(); ++k) {
    const double deviation = multipliers_[k] - tilted.mean;
    tilted.variance += probabilities_[k] * deviation * deviation;
    tilted.mean_slope += probabilities_[k] * deviation * points_.score_deviations()[k];
  }
  return tilted;
}

// The rows' scores and Hessians are linear in z = e^f. So their posterior means are their values at
// the mean of z, and the scores vary along one line.
Taylor FrailtyIntegral::IntegrateProportional(const FrailtyLaw& law, Depth depth,
                                              InformationBuilder* builder) {
  const FrailtyKernel kernel = Kernel();
  if (!std::isfinite(exposure_)) return {-kInfinity};
  const Tilted tilted = law.kind() == FrailtyKind::kGamma ? law.TiltGamma(term_->events, exposure_)
                                                          : TiltNormal(law, kernel);
  Taylor in_law = tilted.log_integral;
  if (!std::isfinite(in_law.value)) return in_law;
  const double centre = std::log(tilted.mean);
  in_law.value += EvaluateRows(centre).value - term_->events * centre + exposure_ * tilted.mean;
  if (depth == Depth::kValue || !std::isfinite(in_law.value)) return in_law;

  const Cluster& cluster = term_->cluster;
  gradient_.assign(touched_.size(), 0);
  cluster.AddPulledBack(conditional_.batch().gradient, 0, gradient_.data());
  if (builder == nullptr) return in_law;
  cluster.AddCurvature(-term_->count, conditional_.batch().hessian, builder->total());
  slopes_.Reset(cluster.channels(), cluster.size());
  for (size_t c = 0; c < cluster.channels(); ++c) {
    std::copy_n(conditional_.Hessian(c, 0), cluster.size(), slopes_.row(c));
  }
  response_.Reset(1, touched_.size());
  cluster.AddPulledBack(slopes_, 0, response_.row(0));
  AddScaled(tilted.mean_slope / tilted.mean, response_.row(0), crossed_.data(), crossed_.size());
  zeros_.resize(touched_.size());
  probabilities_ = {1};
  builder->SubtractCovariance(term_->count * tilted.variance / (tilted.mean * tilted.mean),
                              touched_, response_, zeros_, probabilities_);
  return in_law;
}

Taylor FrailtyIntegral::Average(const FrailtyTerm& term, const FrailtyLaw& law,
                                const Imputed& imputed, Depth depth, InformationBuilder* builder) {
  Bind(term);
  if (!gaps_.empty()) return SumOverClasses(law, &imputed, depth, builder);
  Taylor in_law = law.LogDensity(imputed.statistic);
  in_law.value += integral_.Average(conditional_, imputed.points, depth);
  if (depth != Depth::kValue && std::isfinite(in_law.value)) TakeDerivatives(builder);
  return in_law;
}

Imputed FrailtyIntegral::Weigh(const FrailtyTerm& term, const FrailtyLaw& law) {
  Bind(term);
  if (!gaps_.empty()) {
    SumOverClasses(law, nullptr, Depth::kValue, nullptr);
    Imputed posterior{{classes_.nodes, integral_.probabilities()}};
    for (double& weight : posterior.points.log_weights) weight = std::log(weight);
    return posterior;
  }
  if (!points_.Place(law, Kernel())) return {};
  integral_.Run(conditional_, points_.rule(), Depth::kValue);
  Imputed posterior{points_.rule()};
  for (size_t k = 0; k < posterior.points.size(); ++k) {
    const double probability = integral_.probabilities()[k];
    posterior.points.log_weights[k] = std::log(probability);
    posterior.statistic += probability * law.Statistic(posterior.points.nodes(k, 0));
  }
  return posterior;
}

Imputed FrailtyIntegral::Draw(const FrailtyTerm& term, const FrailtyLaw& law,
                              std::optional<size_t> even_draws, Random& random) {
  Bind(term);
  const FrailtyKernel kernel = Kernel();
  const Peak peak = FindPeak(law, kernel);
  RejectionSampler sampler([&](double f) { return LogPosterior(law, kernel, f); }, peak.mode,
                           std::min(1.3 * peak.spread, 3.0));
  const size_t draws = even_draws.value_or(static_cast<size_t>(std::min(term.count, 1e9)));
  Vector values = even_draws ? DrawWithFewGaps(sampler, draws, random) : Vector();
  while (values.size() < draws) values.push_back(sampler.Draw(random));
  const double share = 1 / static_cast<double>(draws);
  double statistic = 0;
  for (const double f : values) statistic += share * law.Statistic(f);
  if (!term_->is_proportional) {
    return {{Matrix(draws, 1, std::move(values)), Vector(draws, std::log(share))}, statistic};
  }
  // Then the parameters meet the draws only through the mean of e^f.
  double mean = 0;
  for (const double f : values) mean += share * std::exp(f);
  return {{Matrix(1, 1, {std::log(std::clamp(mean, 1e-300, 1e130))}), {0}}, statistic};
}

}  // namespace ogive
