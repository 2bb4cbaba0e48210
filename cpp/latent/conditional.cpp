// Optimise for speed.
#include "latent/conditional.h"

#include <algorithm>

namespace ogive {

void Conditional::Bind(const Cluster& cluster, const Vector& parameters) {
  cluster_ = &cluster;
  parameters_ = &parameters;
  weighted_ = std::any_of(cluster.weights().begin(), cluster.weights().end(),
                          [](double w) { return w != 1; });
  cluster.Project(parameters, /*constants=*/true, inputs_);
  reach_.Reset(locations() * effects(), size());
  for (size_t t = 0; t < structure_.loadings.size(); ++t) {
    const auto [channel, column, effect] = structure_.loadings[t];
    AddScaled(loading(t), cluster.design().row(column), reach_.row(channel * effects() + effect),
              size());
  }
}

void Conditional::CopyInputs(size_t copies) {
  const size_t n = size();
  batch_.pieces = cluster_->pieces();
  batch_.Reserve(inputs_.rows(), copies * n);
  for (size_t c = 0; c < inputs_.rows(); ++c) {
    const double* source = inputs_.row(c);
    double* target = batch_.inputs.row(c);
    for (size_t copy = 0; copy < copies; ++copy, target += n) {
      for (size_t i = 0; i < n; ++i) target[i] = source[i];
    }
  }
}

void Conditional::Differentiate(bool derivatives) {
  batch_.wants_derivatives = derivatives;
  model_.DifferentiateBatch(batch_);
  if (!weighted_) return;
  const Vector& weights = cluster_->weights();
  const auto weigh = [&](double* values) {
    for (size_t first = 0; first < batch_.size; first += weights.size()) {
      for (size_t i = 0; i < weights.size(); ++i) values[first + i] *= weights[i];
    }
  };
  weigh(batch_.value.data());
  if (!derivatives) return;
  for (size_t c = 0; c < batch_.gradient.rows(); ++c) weigh(batch_.gradient.row(c));
  for (size_t k = 0; k < batch_.hessian.rows(); ++k) weigh(batch_.hessian.row(k));
}

void Conditional::EvaluateShared(const double* points, size_t count, bool derivatives) {
  CopyInputs(count);
  for (size_t copy = 0; copy < count; ++copy, points += effects()) {
    for (size_t m = 0; m < locations(); ++m) {
      double* location = batch_.inputs.row(m) + copy * size();
      for (size_t j = 0; j < effects(); ++j) AddScaled(points[j], Reach(m, j), location, size());
    }
  }
  Differentiate(derivatives);
}

void Conditional::EvaluateEach(const Matrix& effects, double nudge) {
  const size_t n = size();
  const size_t copies = nudge == 0 ? 1 : 1 + 2 * locations();
  CopyInputs(copies);
  for (size_t m = 0; m < locations(); ++m) {
    double* location = batch_.inputs.row(m);
    for (size_t j = 0; j < effects.rows(); ++j)
      AddProducts(1, effects.row(j), Reach(m, j), location, n);
    for (size_t copy = 1; copy < copies; ++copy) {
      const double move = copy == 1 + 2 * m ? nudge : copy == 2 + 2 * m ? -nudge : 0;
      for (size_t i = 0; i < n; ++i) location[copy * n + i] = location[i] + move;
    }
  }
  Differentiate();
}

double Conditional::Value(size_t copy) const {
  const double* values = batch_.value.data() + copy * size();
  double total = 0;
  for (size_t i = 0, n = size(); i < n; ++i) total += values[i];
  return std::isfinite(total) ? total : -kInfinity;
}

void Conditional::AddResponse(const Matrix& step, Matrix& slopes) const {
  for (size_t m = 0; m < locations(); ++m) {
    shift_.assign(size(), 0);
    for (size_t j = 0; j < effects(); ++j)
      AddProducts(1, Reach(m, j), step.row(j), shift_.data(), size());
    for (size_t c = 0; c < slopes.rows(); ++c)
      AddProducts(1, Hessian(c, m), shift_.data(), slopes.row(c), size());
  }
}

void Conditional::ToEffectSlopes(const Matrix& slopes, Matrix& out) const {
  out.Reset(effects(), size());
  for (size_t j = 0; j < effects(); ++j) {
    for (size_t m = 0; m < locations(); ++m)
      AddProducts(1, Reach(m, j), slopes.row(m), out.row(j), size());
  }
}

}  // namespace ogive
