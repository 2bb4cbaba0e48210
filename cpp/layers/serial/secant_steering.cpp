#include "layers/serial/secant_steering.h"

#include <cmath>

namespace ogive {
namespace {

// With its diagonal raised until it is positive definite.
Matrix Positive(const Matrix& information) {
  Matrix raised = information;
  for (double ridge = 0.01; !Cholesky::Of(raised) && ridge < 1e12; ridge *= 2) {
    for (size_t j = 0; j < raised.rows(); ++j) raised(j, j) += ridge * (std::abs(raised(j, j)) + 1);
  }
  for (size_t i = 0; i < raised.rows(); ++i) {
    for (size_t j = 0; j < i; ++j) raised(j, i) = raised(i, j);
  }
  return raised;
}

}  // namespace

double SecantSteering::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (derivatives == nullptr) return exact_.Score(parameters, nullptr);
  const bool is_first = curvature_.rows() == 0;
  const double log_lik = is_first ? exact_.Evaluate(parameters, derivatives)
                                  : exact_.Score(parameters, &derivatives->gradient);
  if (!std::isfinite(log_lik)) return log_lik;
  if (is_first) curvature_ = Positive(derivatives->information.corner);
  // A trial that went downhill may be far off, where the curvature is of no interest.
  if (last_.empty() || log_lik > last_log_lik_) {
    if (!last_.empty()) {
      Update(Moved(parameters, -1, last_), Moved(last_gradient_, -1, derivatives->gradient));
    }
    last_ = parameters;
    last_gradient_ = derivatives->gradient;
    last_log_lik_ = log_lik;
  }
  derivatives->information.corner = curvature_;
  return log_lik;
}

// Powell's damping keeps it positive definite where the likelihood is not concave.
void SecantSteering::Update(const Vector& step, const Vector& fall) const {
  const size_t size = step.size();
  Vector expected(size);
  for (size_t i = 0; i < size; ++i) expected[i] = Dot(curvature_.row(i), step.data(), size);
  const double old_bend = Dot(step, expected);
  if (!(old_bend > 0)) return;
  const double seen_bend = Dot(step, fall);
  const double trust = seen_bend >= 0.2 * old_bend ? 1 : 0.8 * old_bend / (old_bend - seen_bend);
  const Vector taken = Moved(expected, trust, Moved(fall, -1, expected));
  for (size_t i = 0; i < size; ++i) {
    AddScaled(taken[i] / Dot(step, taken), taken.data(), curvature_.row(i), size);
    AddScaled(-expected[i] / old_bend, expected.data(), curvature_.row(i), size);
  }
}

}  // namespace ogive
