// Optimise for balance.
#include <algorithm>
#include <array>
#include <cmath>

#include "layers/frailty/frailty_integral.h"

namespace ogive {
namespace {

// A function of v and then the logs of the gaps.
using OfLaw = Jet<kMostClasses - 1>;

std::vector<OfLaw> SharesAt(double v, const Vector& gaps) {
  std::array<double, kMostClasses - 1> inputs{v};
  for (size_t j = 0; j < gaps.size(); ++j) inputs[j + 1] = std::log(gaps[j]);
  std::vector<OfLaw> jets;
  for (size_t j = 1; j <= gaps.size(); ++j) jets.push_back(Exp(OfLaw::Input(inputs.data(), j)));
  return LogShares(OfLaw::Input(inputs.data(), 0), jets);
}

// Class k has taken each of the first k steps.
void PlaceClasses(const std::vector<OfLaw>& shares, Rule& rule) {
  rule.nodes.Reset(shares.size(), shares.size() - 1);
  rule.log_weights.clear();
  for (size_t k = 0; k < shares.size(); ++k) {
    std::fill_n(rule.nodes.row(k), k, 1.0);
    rule.log_weights.push_back(shares[k].value);
  }
}

}  // namespace

Taylor FrailtyIntegral::SumOverClasses(const FrailtyLaw& law, const Imputed* imputed, Depth depth,
                                       InformationBuilder* builder) {
  const std::vector<OfLaw> shares = SharesAt(law.natural(), gaps_);
  PlaceClasses(shares, classes_);
  const double of_rows = imputed != nullptr
                             ? integral_.Average(conditional_, imputed->points, depth)
                             : integral_.Run(conditional_, classes_, depth);
  if (!std::isfinite(of_rows)) return {-kInfinity};
  const Vector& probabilities = integral_.probabilities();
  OfLaw mean;
  for (size_t k = 0; k < shares.size(); ++k) mean = mean + probabilities[k] * shares[k];
  Taylor in_law{of_rows + (imputed != nullptr ? mean.value : 0), mean.gradient[0], mean.hessian[0]};
  if (depth == Depth::kValue) return in_law;

  TakeDerivatives(builder);
  const size_t own = gradient_.size();
  gradient_.insert(gradient_.end(), &mean.gradient[1], &mean.gradient[1] + gaps_.size());
  if (builder == nullptr) return in_law;
  for (size_t j = 0; j < gaps_.size(); ++j) {
    crossed_[own + j] = mean.hessian[PieceBatch::Pairing(j + 1, 0)];
    for (size_t k = 0; k <= j; ++k) {
      builder->total()(touched_[own + j], touched_[own + k]) -=
          term_->count * mean.hessian[PieceBatch::Pairing(j + 1, k + 1)];
    }
  }
  if (imputed != nullptr) return in_law;

  response_.Reset(shares.size(), touched_.size());
  for (size_t k = 0; k < shares.size(); ++k) {
    double* score = response_.row(k);
    std::copy_n(&shares[k].gradient[1], gaps_.size(),
                std::copy_n(integral_.scores().row(k), own, score));
    const double deviation = shares[k].gradient[0] - mean.gradient[0];
    in_law.curvature += probabilities[k] * deviation * deviation;
    AddScaled(probabilities[k] * deviation, score, crossed_.data(), crossed_.size());
  }
  builder->SubtractCovariance(term_->count, touched_, response_, gradient_, probabilities);
  return in_law;
}

}  // namespace ogive
