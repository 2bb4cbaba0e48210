// Optimise for speed.
#include "layers/frailty/two_class_sum.h"

#include <algorithm>
#include <cmath>

#include "latent/conditional.h"
#include "layers/frailty/frailty_units.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Pair;

// out = a * b, entry by entry.
void Multiply(const double* a, const double* b, size_t size, Vector& out) {
  out.resize(size);
  size_t i = 0;
  for (; i + 2 <= size; i += 2) simd::Store(&out[i], simd::Load(a + i) * simd::Load(b + i));
  if (i < size) out[i] = a[i] * b[i];
}

}  // namespace

std::unique_ptr<TwoClassSum> TwoClassSum::Of(const FrailtyUnits& units) {
  constexpr size_t kMostParameters = 24;
  constexpr size_t kMostPieces = 200000;
  if (units.structure.loadings.size() > 1) return nullptr;
  size_t pieces = 0;
  for (const FrailtyTerm& term : units.terms) pieces += term.cluster.size();
  if (units.structure.first_loading > kMostParameters || pieces > kMostPieces) return nullptr;
  return std::make_unique<TwoClassSum>(units);
}

TwoClassSum::TwoClassSum(const FrailtyUnits& units) : units_(units) {
  size_t channels = 1;
  for (const FrailtyTerm& term : units.terms) {
    const Cluster& cluster = term.cluster;
    pieces_.insert(pieces_.end(), cluster.pieces().begin(), cluster.pieces().end());
    weights_.insert(weights_.end(), cluster.weights().begin(), cluster.weights().end());
    owners_.resize(pieces_.size(), static_cast<int32_t>(counts_.size()));
    counts_.push_back(term.count);
    rows_.push_back(static_cast<int32_t>(term.row()));
    channels = std::max(channels, cluster.channels());
  }
  const size_t parameters = units.structure.first_loading;
  constants_ = Matrix(channels, pieces_.size());
  std::vector<Vector> columns(channels * parameters);
  Piece piece;
  for (size_t i = 0; i < pieces_.size(); ++i) {
    piece.row = pieces_[i].row;
    piece.index = pieces_[i].index;
    units.rows.Describe(piece);
    for (size_t c = 0; c < piece.channels.size(); ++c) {
      constants_(c, i) = piece.channels[c].constant;
      for (const auto& [j, weight] : piece.channels[c].weights) {
        columns[c * parameters + j].resize(pieces_.size());
        columns[c * parameters + j][i] += weight;
      }
    }
  }
  for (size_t k = 0; k < columns.size(); ++k) {
    if (!columns[k].empty())
      loadings_.push_back({k / parameters, k % parameters, std::move(columns[k])});
  }
}

double TwoClassSum::Evaluate(const DesignMatrix& law, const Vector& parameters,
                             Derivatives* derivatives) {
  EvaluatePieces(parameters);
  const double log_lik = MixClasses(law, parameters);
  if (!std::isfinite(log_lik)) return -kInfinity;
  if (derivatives == nullptr) return log_lik;
  AddGivenClass(*derivatives);
  AddLaw(*derivatives);
  SubtractCovariance(*derivatives);
  return log_lik;
}

void TwoClassSum::EvaluatePieces(const Vector& parameters) {
  const size_t n = pieces_.size();
  batch_.pieces = pieces_;
  batch_.Reserve(constants_.rows(), 2 * n);
  Matrix& inputs = batch_.inputs;
  for (size_t c = 0; c < inputs.rows(); ++c) std::copy_n(constants_.row(c), n, inputs.row(c));
  for (const auto& [channel, parameter, weights] : loadings_)
    AddScaled(parameters[parameter], weights.data(), inputs.row(channel), n);
  for (size_t c = 0; c < inputs.rows(); ++c) std::copy_n(inputs.row(c), n, inputs.row(c) + n);
  const double size = units_.Size(parameters);
  for (size_t i = n; i < 2 * n; ++i) inputs(0, i) += size;
  units_.rows.DifferentiateBatch(batch_);
}

double TwoClassSum::MixClasses(const DesignMatrix& law, const Vector& parameters) {
  const size_t n = pieces_.size();
  const size_t terms = counts_.size();
  // These hold v and the two classes' log-likelihoods, until the last loop.
  Vector& v = prior_;
  Vector& frail = posterior_;
  Vector& sound = work_;
  frail.assign(terms, 0);
  sound.assign(terms, 0);
  for (size_t i = 0; i < n; ++i) {
    sound[owners_[i]] += weights_[i] * batch_.value[i];
    frail[owners_[i]] += weights_[i] * batch_.value[n + i];
  }
  v.resize(terms);
  for (size_t t = 0; t < terms; ++t) v[t] = law.OffsetAt(rows_[t]);
  const size_t first = units_.first_law();
  differences_.Reset(first + law.columns.size(), terms);
  for (size_t j = 0; j < law.columns.size(); ++j) {
    double* column = differences_.row(first + j);
    for (size_t t = 0; t < terms; ++t) column[t] = law.columns[j][rows_[t]];
    AddScaled(parameters[first + j], column, v.data(), terms);
  }

  double log_lik = 0;
  for (size_t t = 0; t < terms; ++t) {
    const double without = std::isfinite(sound[t]) ? sound[t] : -kInfinity;
    const double with = std::isfinite(frail[t]) ? frail[t] : -kInfinity;
    // The log odds of being frail, before and after.
    const Pair odds{v[t], v[t] + (with - without)};
    const Pair lesser = simd::Exp(-simd::Abs(odds));
    const Pair total = simd::kMath.one + lesser;
    const Pair logs = simd::Log(total);
    const double likelier =
        odds[1] > 0 ? with + std::min(v[t], 0.0) : without - std::max(v[t], 0.0);
    log_lik += counts_[t] * (likelier + logs[1] - logs[0]);
    const Pair chances = simd::Select(odds > Pair{}, simd::kMath.one, lesser) / total;
    prior_[t] = chances[0];
    posterior_[t] = chances[1];
  }
  return log_lik;
}

void TwoClassSum::AddGivenClass(Derivatives& total) {
  const size_t n = pieces_.size();
  // What each entry of the batch counts for.
  Vector shares(2 * n);
  for (size_t i = 0; i < n; ++i) {
    const double weight = counts_[owners_[i]] * weights_[i];
    shares[n + i] = weight * posterior_[owners_[i]];
    shares[i] = weight - shares[n + i];
  }
  const auto mix = [&](const double* both) {
    Multiply(shares.data(), both, n, mixed_);
    AddProducts(1, &shares[n], both + n, mixed_.data(), n);
  };
  for (size_t c = 0; c < constants_.rows(); ++c) {
    const double* slopes = batch_.gradient.row(c);
    mix(slopes);
    for (const auto& [channel, j, weights] : loadings_) {
      if (channel != c) continue;
      total.gradient[j] += Dot(mixed_, weights);
      double* difference = differences_.row(j);
      for (size_t i = 0; i < n; ++i)
        difference[owners_[i]] += weights_[i] * weights[i] * (slopes[n + i] - slopes[i]);
    }
    for (size_t d = 0; d <= c; ++d) {
      mix(batch_.hessian.row(PieceBatch::Pairing(c, d)));
      if (Dot(mixed_, mixed_) == 0) continue;
      for (const auto& [channel, j, weights] : loadings_) {
        if (channel != c) continue;
        Multiply(mixed_.data(), weights.data(), n, work_);
        for (const auto& [other, k, others] : loadings_) {
          if (other != d || (c == d && k > j)) continue;
          total.information(std::max(j, k), std::min(j, k)) -=
              (c != d && j == k ? 2 : 1) * Dot(work_, others);
        }
      }
    }
  }
  if (units_.fixed_size) return;

  // The size moves the linear predictor of the frail alone.
  const size_t size = units_.structure.first_loading;
  const double* slopes = batch_.gradient.row(0) + n;
  total.gradient[size] += Dot(&shares[n], slopes, n);
  total.information(size, size) -= Dot(&shares[n], batch_.hessian.row(0) + n, n);
  for (size_t i = 0; i < n; ++i) differences_(size, owners_[i]) += weights_[i] * slopes[i];
  for (const auto& [channel, j, weights] : loadings_) {
    Multiply(&shares[n], batch_.hessian.row(PieceBatch::Pairing(channel, 0)) + n, n, work_);
    total.information(size, j) -= Dot(work_, weights);
  }
}

// Given the classes, the law is a logistic regression. Its d is its design.
void TwoClassSum::AddLaw(Derivatives& total) {
  const size_t terms = counts_.size();
  Vector residuals(terms);
  mixed_.resize(terms);
  for (size_t t = 0; t < terms; ++t) {
    residuals[t] = counts_[t] * (posterior_[t] - prior_[t]);
    mixed_[t] = counts_[t] * prior_[t] * (1 - prior_[t]);
  }
  for (size_t j = units_.first_law(); j < differences_.rows(); ++j) {
    total.gradient[j] += Dot(residuals.data(), differences_.row(j), terms);
    Multiply(mixed_.data(), differences_.row(j), terms, work_);
    for (size_t k = units_.first_law(); k <= j; ++k)
      total.information(j, k) += Dot(work_.data(), differences_.row(k), terms);
  }
}

void TwoClassSum::SubtractCovariance(Derivatives& total) {
  const size_t terms = counts_.size();
  for (size_t t = 0; t < terms; ++t) mixed_[t] = counts_[t] * posterior_[t] * (1 - posterior_[t]);
  for (size_t j = 0; j < differences_.rows(); ++j) {
    Multiply(mixed_.data(), differences_.row(j), terms, work_);
    for (size_t k = 0; k <= j; ++k)
      total.information(j, k) -= Dot(work_.data(), differences_.row(k), terms);
  }
}

}  // namespace ogive
