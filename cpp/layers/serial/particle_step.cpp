#include "layers/serial/particle_step.h"

#include <algorithm>
#include <cmath>

#include "numeric/simd_math.h"

namespace ogive {
namespace {

// A particle this unlikely is left where it is, with a weight that counts for nothing.
constexpr double kLeastProbability = 1e-250;

}  // namespace

void ParticleStep::Locate(const Innovations& innovations, const Setting& setting, double bound,
                          const double* forecasts, size_t begin, size_t count, End& end,
                          LinkBlock& out) {
  if (std::isinf(bound)) {
    std::fill_n(out.cdf.begin(), count, bound > 0 ? 1 : 0);
    std::fill_n(out.sf.begin(), count, bound > 0 ? 0 : 1);
    std::fill_n(out.pdf.begin(), count, 0);
    return;
  }
  BlockArray z;
  for (size_t i = 0; i < count; ++i) {
    end.place[begin + i] = (bound - forecasts[i]) / setting.spread;
    z[i] = end.place[begin + i] + innovations.mean();
  }
  innovations.link().EvaluateBlock(z.data(), count, out);
}

void ParticleStep::Advance(const Innovations& innovations, const Setting& setting,
                           const Vector& uniforms, Cloud& cloud) {
  const size_t size = cloud.log_weights.size();
  setting_ = setting;
  earlier_ = cloud.errors;
  for (Vector* values : {&innovations_, &lower_.place, &lower_.on_log_weight, &lower_.on_innovation,
                         &upper_.place, &upper_.on_log_weight, &upper_.on_innovation}) {
    values->assign(size, 0);
  }
  Vector& errors = cloud.errors.values();
  std::copy_n(earlier_.row(0), errors.size() - size, errors.data() + size);
  std::fill_n(errors.begin(), size, 0);
  const std::vector<Dual>& coefficients = setting.forecast->coefficients;
  for (size_t j = 0; j < coefficients.size(); ++j) {
    AddScaled(coefficients[j].value, earlier_.row(j), errors.data(), size);
  }
  for (size_t begin = 0; begin < size; begin += kBlockRows) {
    AdvanceBlock(innovations, uniforms, begin, std::min(kBlockRows, size - begin), cloud);
  }
  AddScaled(setting.spread, innovations_.data(), errors.data(), size);
}

void ParticleStep::AdvanceBlock(const Innovations& innovations, const Vector& uniforms,
                                size_t begin, size_t count, Cloud& cloud) {
  LinkBlock low;
  LinkBlock high;
  const double* forecasts = cloud.errors.row(0) + begin;
  Locate(innovations, setting_, setting_.lower, forecasts, begin, count, lower_, low);
  Locate(innovations, setting_, setting_.upper, forecasts, begin, count, upper_, high);
  BlockArray probability;
  for (size_t i = 0; i < count; ++i) {
    const double p = high.cdf[i] < low.sf[i] ? high.cdf[i] - low.cdf[i] : low.sf[i] - high.sf[i];
    if (!(p > kLeastProbability)) low.pdf[i] = high.pdf[i] = 0;
    probability[i] = p > kLeastProbability ? p : kLeastProbability;
    lower_.on_log_weight[begin + i] = -low.pdf[i] / probability[i];
    upper_.on_log_weight[begin + i] = high.pdf[i] / probability[i];
  }
  for (size_t i = 0; i < count; i += 2) {
    simd::AddTo(&cloud.log_weights[begin + i], simd::Log(simd::Load(&probability[i])));
  }
  if (uniforms.empty()) return;

  BlockArray drawn;
  for (size_t i = 0; i < count; ++i) {
    const double u = uniforms[begin + i];
    drawn[i] = probability[i] == kLeastProbability
                   ? 0
                   : innovations.link().Quantile(low.cdf[i] + u * probability[i],
                                                 high.sf[i] + (1 - u) * probability[i]);
    innovations_[begin + i] = drawn[i] - innovations.mean();
  }
  if (std::isinf(setting_.lower) && std::isinf(setting_.upper)) return;
  BlockArray density;
  innovations.Densities(drawn.data(), count, density.data(), low.pdf_slope.data());
  for (size_t i = 0; i < count; ++i) {
    const double u = uniforms[begin + i];
    const double inverse = 1 / std::max(density[i], 1e-300);
    lower_.on_innovation[begin + i] = (1 - u) * low.pdf[i] * inverse;
    upper_.on_innovation[begin + i] = u * high.pdf[i] * inverse;
  }
}

StepSlopes ParticleStep::Retreat(Cloud& slopes, double* in_forecast) const {
  const size_t size = innovations_.size();
  const std::vector<Dual>& coefficients = setting_.forecast->coefficients;
  Vector& in_errors = slopes.errors.values();
  Vector in_mean(size);
  StepSlopes result;
  double in_spread = 0;
  for (size_t k = 0; k < size; ++k) {
    const double in_weight = slopes.log_weights[k] / setting_.spread;
    const double in_lower =
        in_weight * lower_.on_log_weight[k] + in_errors[k] * lower_.on_innovation[k];
    const double in_upper =
        in_weight * upper_.on_log_weight[k] + in_errors[k] * upper_.on_innovation[k];
    result.lower += in_lower;
    result.upper += in_upper;
    in_mean[k] = in_errors[k] - in_lower - in_upper;
    in_spread +=
        in_errors[k] * innovations_[k] - in_lower * lower_.place[k] - in_upper * upper_.place[k];
  }
  std::copy(in_errors.data() + size, in_errors.data() + in_errors.size(), in_errors.data());
  std::fill_n(slopes.errors.row(slopes.errors.rows() - 1), size, 0);
  for (size_t j = 0; j < coefficients.size(); ++j) {
    in_forecast[j] += Dot(in_mean.data(), earlier_.row(j), size);
    AddScaled(coefficients[j].value, in_mean.data(), slopes.errors.row(j), size);
  }
  in_forecast[coefficients.size()] += in_spread;
  return result;
}

}  // namespace ogive
