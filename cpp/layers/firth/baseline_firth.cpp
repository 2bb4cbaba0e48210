#include "layers/firth/baseline_firth.h"

#include <algorithm>
#include <cmath>

#include "likelihood/penalised.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// How far a difference moves a linear predictor, or by what share a weight.
constexpr double kDifference = 5e-4;
// The events that all of a spline's weights share, so that none is zero.
constexpr double kSharedEvents = 0.1;

// A likelihood as a function of its band, with the slopes held.
class BandLikelihood final : public Likelihood {
 public:
  BandLikelihood(const Likelihood& whole, const Vector& parameters)
      : whole_(whole), parameters_(parameters), derivatives_(whole.Shape()) {}

  BorderedMatrix Shape() const override { return {derivatives_.information.band, 0}; }
  Vector Start() const override { return {parameters_.data(), parameters_.data() + size()}; }
  std::vector<Bound> Bounds() const override { return whole_.Bounds(); }
  double total_weight() const override { return whole_.total_weight(); }

  double Evaluate(const Vector& band, Derivatives* derivatives) const override {
    if (derivatives == nullptr) return whole_.Evaluate(WithBand(band), nullptr);
    const double value = whole_.Evaluate(WithBand(band), &derivatives_);
    std::copy_n(derivatives_.gradient.begin(), size(), derivatives->gradient.begin());
    derivatives->information.band = derivatives_.information.band;
    return value;
  }

  Vector WithBand(const Vector& band) const {
    Vector parameters = parameters_;
    std::copy(band.begin(), band.end(), parameters.begin());
    return parameters;
  }

  size_t size() const { return derivatives_.information.band.size(); }

 private:
  const Likelihood& whole_;
  const Vector& parameters_;
  mutable Derivatives derivatives_;
};

// The information of a profile jumps where a weight reaches zero. Behind this barrier none does.
Penalty BarrierAt(const std::vector<Bound>& bounds) {
  return [&bounds](const Vector& parameters, Derivatives* derivatives) {
    double penalty = 0;
    for (const Bound& bound : bounds) {
      const double share = kSharedEvents / static_cast<double>(bounds.size());
      const double weight = parameters[bound.index];
      penalty -= share * std::log(weight);
      if (derivatives == nullptr) continue;
      derivatives->gradient[bound.index] += share / weight;
      derivatives->information(bound.index, bound.index) += share / (weight * weight);
    }
    return penalty;
  };
}

// The same slopes with the baseline that is best for them.
Vector Profiled(const Likelihood& likelihood, Vector parameters) {
  const std::vector<Bound> bounds = likelihood.Bounds();
  double least = kInfinity;
  for (const Bound& bound : bounds) {
    if (parameters[bound.index] > 0) least = std::min(least, parameters[bound.index]);
  }
  for (const Bound& bound : bounds) {
    if (parameters[bound.index] <= 0) parameters[bound.index] = least / 100;
  }
  const BandLikelihood band(likelihood, parameters);
  if (band.size() == 0) return parameters;
  // The penalty is not stationary in the baseline, so that is needed to many more digits than
  // usual.
  const Solution best = MaximiseFrom(band, {}, band.Start(), {.tolerance = 1e-17});
  return band.WithBand(best.parameters);
}

// With S = L L', the rows of L⁻¹, each with the move of the band that goes with it.
std::vector<Vector> SlopeDirections(const BorderedFactor& factor, const Matrix& regression) {
  const Matrix inverse = factor.schur().InverseLower();
  const size_t slopes = inverse.rows();
  std::vector<Vector> directions;
  for (size_t m = 0; m < slopes; ++m) {
    Vector& direction = directions.emplace_back(regression.rows() + slopes);
    std::copy_n(inverse.row(m), m + 1, &direction[regression.rows()]);
    for (size_t k = 0; k < regression.rows(); ++k) {
      direction[k] = -Dot(regression.row(k), inverse.row(m), m + 1);
    }
  }
  return directions;
}

// For a band of blocks, one direction for each place in a block.
void AppendBlockDirections(const EnvelopeFactor& band, size_t size,
                           std::vector<Vector>& directions) {
  const size_t first = directions.size();
  for (size_t k = 0; k < band.size(); ++k) {
    const size_t place = first + k - band.packed().first(k);
    if (place >= directions.size()) directions.resize(place + 1, Vector(size));
    directions[place][k] = std::sqrt(band.pivot(k));
  }
  for (size_t m = first; m < directions.size(); ++m) band.Backward(directions[m].data(), 1);
}

}  // namespace

// The sum of the score's second derivatives along the directions. Empty if one cannot be taken.
Vector BaselineFirth::Curvature(const Likelihood& likelihood, const Vector& at,
                                const Vector& gradient,
                                const std::vector<Vector>& directions) const {
  Vector total(at.size());
  Derivatives moved(likelihood.Shape());
  for (const Vector& direction : directions) {
    Vector relative = direction;
    for (const Bound& bound : bounds_) relative[bound.index] /= at[bound.index];
    const double step = kDifference / MaxAbs(relative);
    for (const double signed_step : {step, -step}) {
      if (!std::isfinite(likelihood.Evaluate(Moved(at, signed_step, direction), &moved))) return {};
      total = Moved(std::move(total), 1 / (step * step), Moved(moved.gradient, -1, gradient));
    }
  }
  return total;
}

double BaselineFirth::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  double value = likelihood_.Evaluate(parameters, derivatives);
  if (!std::isfinite(value)) return -kInfinity;
  const Penalty barrier = BarrierAt(bounds_);
  const PenalisedLikelihood interior(likelihood_, barrier);
  const Vector at = has_trials_ ? parameters : Profiled(interior, parameters);
  Derivatives there(Shape());
  if (!std::isfinite(interior.Evaluate(at, &there))) return -kInfinity;
  const auto factor = BorderedFactor::Of(std::move(there.information));
  if (!factor) return -kInfinity;
  const size_t banded = factor->band().size();
  const size_t slopes = at.size() - banded;
  for (size_t j = 0; j < slopes; ++j) value += std::log(factor->schur().lower()(j, j));
  for (size_t k = 0; has_trials_ && k < banded; ++k) value += std::log(factor->band().pivot(k)) / 2;
  if (derivatives == nullptr) return value;

  const Matrix regression = factor->SolvedBorder();
  std::vector<Vector> directions = SlopeDirections(*factor, regression);
  if (has_trials_) AppendBlockDirections(factor->band(), at.size(), directions);
  Vector curvature = Curvature(interior, at, there.gradient, directions);
  if (curvature.size() != at.size()) return -kInfinity;
  // In a profile, the baseline moves only as it follows the slopes.
  for (size_t k = 0; !has_trials_ && k < banded; ++k) {
    AddScaled(-std::exchange(curvature[k], 0), regression.row(k), curvature.data() + banded,
              slopes);
  }
  derivatives->gradient = Moved(std::move(derivatives->gradient), -0.5, curvature);

  // The penalty's curvature ranges from nothing to about the likelihood's own, where a slope rests
  // on one row. Taking the middle there keeps steps from swinging across the maximum.
  double widest = 0;
  for (const Vector& direction : directions) {
    for (size_t j = has_trials_ ? 0 : banded; j < at.size(); ++j) {
      widest = std::max(widest, direction[j] * direction[j]);
    }
  }
  BorderedMatrix& information = derivatives->information;
  for (Vector* entries :
       {&information.band.values(), &information.border.values(), &information.corner.values()}) {
    for (double& entry : *entries) entry *= 1 + std::min(0.5, widest / 8);
  }
  return value;
}

}  // namespace ogive
