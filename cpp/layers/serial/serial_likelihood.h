#pragma once

#include <memory>

#include "latent/marginal_likelihood.h"
#include "layers/serial/series_filter.h"
#include "likelihood/threshold_likelihood.h"
#include "numeric/buckets.h"
#include "numeric/quadrature.h"

namespace ogive {

struct SerialData {
  // Thresholds and slopes, which the autoregression's parameters and any loadings follow.
  size_t row_parameters() const {
    return rows.brackets().thresholds + rows.design().columns.size();
  }
  size_t effects() const { return random != nullptr ? random->effects() : 0; }
  size_t loadings() const { return random != nullptr ? random->loadings.size() : 0; }

  // The same model with independent errors.
  const ThresholdLikelihood& rows;
  SeriesLayout panel;
  Innovations innovations;
  // Of one grouping factor, or null.
  const RandomStructure* random = nullptr;
  // The series that share random effects; without any, each series alone.
  Buckets units;
  Codes unit_of_row;
};

// How finely to integrate.
struct SerialPrecision {
  // Where to begin: the more random effects, the fewer points for each.
  static SerialPrecision For(const SerialData& data) {
    return {.effect_points = data.effects() > 1 ? size_t{5} : 9};
  }

  // Of the grid, which is used unless there are particles.
  double density = 1.5;
  ParticleSampling sampling;
  // For each random effect.
  size_t effect_points = 9;
};

// The likelihood of ordinal series with autoregressive errors and perhaps random effects, which
// are integrated by adaptive Gauss-Hermite quadrature around the filter.
//
// Whatever adapts to the parameters does so in `Anchor` alone, so that `Evaluate` is a smooth
// function. Its information is the numerical derivative of its gradient.
class SerialLikelihood final : public Likelihood {
 public:
  // The data must outlive this.
  SerialLikelihood(const SerialData& data, size_t order, const SerialPrecision& precision);

  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), size()}; }
  Vector Start() const override { return Extend(data_.rows.Start(), 0.1); }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  double total_weight() const override { return data_.rows.total_weight(); }
  double noise() const override;

  // The log-likelihood and, unless null, its gradient.
  double Score(const Vector& parameters, Vector* gradient) const;
  // For each independent unit, the gradient of one copy of it, and how many copies there are.
  std::vector<Vector> UnitGradients(const Vector& parameters) const;
  Vector UnitWeights() const;
  // Adapts to these parameters, and gives their log-likelihood.
  double Anchor(const Vector& parameters);
  // It must then be anchored again.
  void SetPrecision(const SerialPrecision& precision);

  // Parameters with this first-order coefficient that keep each row's probabilities about as
  // `independent` has them.
  Vector Extend(Vector independent, double coefficient) const;
  Autoregression Process(const Vector& parameters) const {
    return {parameters, data_.row_parameters(), order_};
  }
  // How much of an error is left after a typical gap, by the most persistent lag.
  double Persistence(const Vector& parameters) const;
  Posterior EffectsPosterior(const Vector& parameters) const;

  const SerialData& data() const { return data_; }
  const SerialPrecision& precision() const { return precision_; }
  size_t order() const { return order_; }
  size_t first_loading() const { return data_.row_parameters() + order_; }
  size_t size() const { return first_loading() + data_.loadings(); }
  // Of the rule for the random effects.
  size_t nodes() const { return rule_.size(); }
  bool is_sampled() const { return precision_.sampling.particles > 0; }

 private:
  struct Point;
  // Where the rule for one unit's standard effects lies.
  struct Placement {
    Vector centre;
    // Lower triangular.
    Matrix spread;
    // For EM, the posterior probability of each node when anchored.
    Vector shares;
  };

  bool Admits(const Vector& parameters) const;
  // The standard effects at a node of a unit's rule.
  Vector Node(size_t unit, size_t node) const;
  double Weight(size_t unit) const {
    return data_.panel.weights[data_.units.items[data_.units.starts[unit]]];
  }
  double RunSeries(size_t series, size_t node, const Vector& effects, Point& point,
                   Vector* gradient) const;
  double IntegrateUnit(size_t unit, Point& point, Vector* gradient) const;
  // Moves the rule towards the posterior. False if it was near enough already.
  bool Recentre(size_t unit, const Vector& shares);

  const SerialData& data_;
  size_t order_;
  SerialPrecision precision_;
  std::unique_ptr<SeriesFilter> filter_;
  Rule rule_;
  std::vector<Placement> placements_;
};

// Past this persistence the errors hardly move, and the scale of the model is lost.
inline constexpr double kMostPersistence = 0.998;

}  // namespace ogive
