#include <cmath>

#include "algorithms/spline_em.h"
#include "algorithms/steps/transform.h"
#include "design/linear_predictors.h"

namespace ogive {

// A row's complete score is (δ - u e^η Λ) x in the slopes and δ v_l / γ_l - u e^η I_l in the
// weights, where v marks the term that caused its event. Given the outcome, u and v are
// independent.
Derivatives LouisDerivatives(const SmoothModel& model, const Vector& parameters) {
  const SplineBaseline& spline = *model.spline();
  const DesignMatrix& design = model.design().matrix;
  const double r = *model.link()->logarithmic();
  const Vector eta = LinearPredictors(design, parameters.data() + spline.parameters());
  Derivatives total(model.likelihood().Shape());
  const auto add_score = [&](double factor, const SparseVector& terms) {
    for (const auto& [j, value] : terms) total.gradient[j] += factor * value;
  };
  Channel height;
  Channel rate;
  SparseVector x;
  for (size_t row = 0; row < design.rows; ++row) {
    const double weight = model.weights()[row];
    const double event = model.response().event[row];
    const size_t stratum = model.timeline().strata.codes()[row];
    spline.Describe(stratum, model.response().time[row], 0, height);
    x.clear();
    design.AppendRow(row, spline.parameters(), x);
    const double risk = std::exp(eta[row]);
    const double baseline = Dot(height.weights, parameters);
    const GammaPosterior u(r, event, baseline * risk);

    total.information.AddOuter(weight * u.mean * risk * baseline, x);
    total.information.AddSymmetrised(weight * u.mean * risk, height.weights, x);
    SparseVector& with_u = height.weights;
    for (const auto& [j, value] : x) with_u.push_back({j, baseline * value});
    total.information.AddOuter(-weight * u.variance * risk * risk, with_u);
    add_score(-weight * u.mean * risk, with_u);
    if (event == 0) continue;

    // The complete information's E(v_l) / γ_l² cancels the diagonal part of the multinomial
    // variance.
    spline.Describe(stratum, model.response().time[row], 1, rate);
    const double hazard = Dot(rate.weights, parameters);
    total.information.AddOuter(weight / (hazard * hazard), rate.weights);
    add_score(weight / hazard, rate.weights);
    add_score(weight, x);
  }
  return total;
}

}  // namespace ogive
