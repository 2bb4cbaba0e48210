// Optimise for balance.
#include "layers/serial/serial_likelihood.h"

#include <algorithm>
#include <cmath>

#include "design/linear_predictors.h"

namespace ogive {
namespace {

// Cholesky's factor, with each entry of its diagonal raised to `least` if need be.
Matrix FlooredFactor(const Matrix& covariance, double least) {
  Matrix lower(covariance.rows(), covariance.rows());
  for (size_t j = 0; j < lower.rows(); ++j) {
    for (size_t k = 0; k <= j; ++k) {
      const double rest = covariance(j, k) - Dot(lower.row(j), lower.row(k), k);
      lower(j, k) = k < j ? rest / lower(k, k) : std::sqrt(std::max(rest, least * least));
    }
  }
  return lower;
}

}  // namespace

// What every unit needs at one value of the parameters, and work space.
struct SerialLikelihood::Point {
  Point(const SerialLikelihood& owner, const Vector& at, bool anchoring)
      : parameters(at),
        process(owner.Process(at)),
        mean(owner.data_.innovations.mean() * process.Gain()),
        eta(LinearPredictors(owner.data_.rows.design(),
                             at.data() + owner.data_.rows.brackets().thresholds)),
        anchors(anchoring),
        intervals{eta, eta},
        slopes{eta, eta} {
    owner.filter_->Prepare(process, anchors);
  }

  const Vector& parameters;
  Autoregression process;
  Dual mean;
  Vector eta;
  bool anchors;
  IntervalEnds intervals;
  IntervalEnds slopes;
  // Of the nodes, in the unit that was integrated last.
  Vector shares;
};

SerialLikelihood::SerialLikelihood(const SerialData& data, size_t order,
                                   const SerialPrecision& precision)
    : data_(data), order_(order) {
  Placement prior{Vector(data.effects()), Matrix(data.effects(), data.effects())};
  for (size_t j = 0; j < data.effects(); ++j) prior.spread(j, j) = 1;
  placements_.assign(data.units.starts.size() - 1, prior);
  SetPrecision(precision);
}

void SerialLikelihood::SetPrecision(const SerialPrecision& precision) {
  precision_ = precision;
  rule_ = data_.effects() > 0 ? ProductRule(GaussHermite(precision.effect_points), data_.effects())
                              : Rule{Matrix(1, 0), {0}};
  filter_ = is_sampled() ? MakeParticleFilter(data_.panel, data_.innovations, precision.sampling)
                         : MakeGridFilter(data_.panel, data_.innovations, precision.density);
}

// The grid's gradient is that of the integral, which its value only approximates.
double SerialLikelihood::noise() const { return is_sampled() ? 0 : 1e-7 + 1e-8 * total_weight(); }

Vector SerialLikelihood::Extend(Vector independent, double coefficient) const {
  const double spread = data_.innovations.is_cauchy()
                            ? 1 / (1 - std::abs(coefficient))
                            : 1 / std::sqrt(1 - coefficient * coefficient);
  for (double& parameter : independent) parameter *= spread;
  for (size_t k = 0; k < data_.rows.brackets().thresholds; ++k) {
    independent[k] += data_.innovations.mean() * (1 / (1 - coefficient) - spread);
  }
  independent.push_back(std::atanh(coefficient));
  independent.resize(size());
  for (size_t t = 0; t < data_.loadings(); ++t) {
    independent[first_loading() + t] = 0.85 * data_.random->start[t] * spread;
  }
  return independent;
}

double SerialLikelihood::Persistence(const Vector& parameters) const {
  return std::pow(Process(parameters).Persistence(), data_.panel.typical_gap);
}

bool SerialLikelihood::Admits(const Vector& parameters) const {
  return std::isfinite(MaxAbs(parameters)) && data_.rows.Admits(parameters) &&
         Persistence(parameters) <= kMostPersistence;
}

Vector SerialLikelihood::Node(size_t unit, size_t node) const {
  const Placement& placement = placements_[unit];
  Vector effects = placement.centre;
  for (size_t j = 0; j < effects.size(); ++j) {
    effects[j] += Dot(placement.spread.row(j), rule_.nodes.row(node), j + 1);
  }
  return effects;
}

double SerialLikelihood::RunSeries(size_t series, size_t node, const Vector& effects, Point& point,
                                   Vector* gradient) const {
  const SeriesLayout& panel = data_.panel;
  const Brackets& brackets = data_.rows.brackets();
  const size_t cuts = brackets.thresholds;
  // Given the effects, a loading is the slope of this.
  const auto regressor = [&](size_t t, size_t row) {
    const Loading& loading = data_.random->loadings[t];
    return data_.random->columns[loading.column][row] * effects[loading.effect];
  };
  for (size_t i = panel.begin(series); i < panel.end(series); ++i) {
    const size_t row = panel.rows[i];
    double shift = point.mean.value;
    for (size_t t = 0; t < data_.loadings(); ++t) {
      shift += point.parameters[first_loading() + t] * regressor(t, row);
    }
    const auto end = [&](size_t code, double open) {
      return code < cuts ? point.parameters[code] - point.eta[row] - shift : open;
    };
    point.intervals.lower[i] = end(brackets.lower[row], -kInfinity);
    point.intervals.upper[i] = end(brackets.upper[row], kInfinity);
  }
  const double log_lik = filter_->Run({series, node, point.intervals, point.anchors,
                                       gradient != nullptr ? &point.slopes : nullptr, gradient});
  if (gradient == nullptr || !std::isfinite(log_lik)) return log_lik;

  const std::vector<ColumnValues>& columns = data_.rows.design().columns;
  double in_shift = 0;
  for (size_t i = panel.begin(series); i < panel.end(series); ++i) {
    const size_t row = panel.rows[i];
    const auto add = [&](size_t code, double slope) {
      if (code < cuts) (*gradient)[code] += slope;
      return code < cuts ? slope : 0;
    };
    const double in_eta = -add(brackets.lower[row], point.slopes.lower[i]) -
                          add(brackets.upper[row], point.slopes.upper[i]);
    for (size_t j = 0; j < columns.size(); ++j) (*gradient)[cuts + j] += in_eta * columns[j][row];
    for (size_t t = 0; t < data_.loadings(); ++t) {
      (*gradient)[first_loading() + t] += in_eta * regressor(t, row);
    }
    in_shift += in_eta;
  }
  for (const auto& [index, slope] : point.mean.gradient) (*gradient)[index] += in_shift * slope;
  return log_lik;
}

// Without random effects the rule is one node.
double SerialLikelihood::IntegrateUnit(size_t unit, Point& point, Vector* gradient) const {
  Vector logs(rule_.size());
  std::vector<Vector> gradients(logs.size(), Vector(gradient != nullptr ? size() : 0));
  for (size_t node = 0; node < logs.size(); ++node) {
    const Vector effects = Node(unit, node);
    logs[node] = rule_.log_weights[node];
    for (size_t j = 0; j < effects.size(); ++j) {
      const double standard = rule_.nodes(node, j);
      logs[node] += std::log(placements_[unit].spread(j, j)) +
                    (standard * standard - effects[j] * effects[j]) / 2;
    }
    for (int32_t i = data_.units.starts[unit]; i < data_.units.starts[unit + 1]; ++i) {
      logs[node] += RunSeries(data_.units.items[i], node, effects, point,
                              gradient != nullptr ? &gradients[node] : nullptr);
    }
  }
  double value = 0;
  if (precision_.sampling.expects && !point.anchors) {
    point.shares = placements_[unit].shares;
    value = Dot(point.shares, logs);
  } else {
    const double top = *std::max_element(logs.begin(), logs.end());
    point.shares = logs;
    for (double& share : point.shares) share = std::exp(share - top);
    const double total = Sum(point.shares);
    for (double& share : point.shares) share /= total;
    value = std::isfinite(top) ? top + std::log(total) : -kInfinity;
  }
  for (size_t node = 0; node < logs.size() && gradient != nullptr; ++node) {
    if (!(point.shares[node] > 0)) continue;
    AddScaled(Weight(unit) * point.shares[node], gradients[node].data(), gradient->data(), size());
  }
  return Weight(unit) * value;
}

double SerialLikelihood::Score(const Vector& parameters, Vector* gradient) const {
  if (!Admits(parameters)) return -kInfinity;
  if (gradient != nullptr) gradient->assign(size(), 0);
  Point point(*this, parameters, false);
  double log_lik = 0;
  for (size_t unit = 0; unit < placements_.size() && std::isfinite(log_lik); ++unit) {
    log_lik += IntegrateUnit(unit, point, gradient);
  }
  const bool has_slopes = gradient == nullptr || std::isfinite(MaxAbs(*gradient));
  return std::isfinite(log_lik) && has_slopes ? log_lik : -kInfinity;
}

std::vector<Vector> SerialLikelihood::UnitGradients(const Vector& parameters) const {
  Point point(*this, parameters, false);
  std::vector<Vector> gradients(placements_.size(), Vector(size()));
  for (size_t unit = 0; unit < gradients.size(); ++unit) {
    IntegrateUnit(unit, point, &gradients[unit]);
    for (double& slope : gradients[unit]) slope /= Weight(unit);
  }
  return gradients;
}

Vector SerialLikelihood::UnitWeights() const {
  Vector weights(placements_.size());
  for (size_t unit = 0; unit < weights.size(); ++unit) weights[unit] = Weight(unit);
  return weights;
}

double SerialLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  constexpr double kStep = 1e-4;
  const double log_lik =
      Score(parameters, derivatives != nullptr ? &derivatives->gradient : nullptr);
  if (derivatives == nullptr || !std::isfinite(log_lik)) return log_lik;
  derivatives->information.Clear();
  Vector gradient;
  for (size_t j = 0; j < size(); ++j) {
    const auto try_step = [&](double step) {
      Vector moved = parameters;
      moved[j] += step;
      return std::isfinite(Score(moved, &gradient));
    };
    const double step = try_step(kStep) ? kStep : -kStep;
    if (step < 0 && !try_step(step)) return -kInfinity;
    for (size_t i = 0; i < size(); ++i) {
      derivatives->information(std::max(i, j), std::min(i, j)) +=
          (derivatives->gradient[i] - gradient[i]) / step / (i == j ? 1 : 2);
    }
  }
  return log_lik;
}

bool SerialLikelihood::Recentre(size_t unit, const Vector& shares) {
  const size_t effects = data_.effects();
  // The posterior, in the rule's own coordinates.
  Posterior seen(1, effects);
  for (size_t node = 0; node < shares.size(); ++node)
    seen.Add(0, shares[node], rule_.nodes.row(node));
  const Vector& mean = seen.means.values();
  // A posterior that falls between the nodes, or past them, looks narrower than it is.
  const bool is_past = MaxAbs(mean) > std::min(3.0, 0.8 * MaxAbs(rule_.nodes.values()));
  const Matrix ratio = FlooredFactor(seen.Covariance(0), is_past ? 1 : 0.4);
  double change = MaxAbs(mean);
  for (size_t j = 0; j < effects; ++j) {
    for (size_t k = 0; k <= j; ++k)
      change = std::max(change, std::abs(ratio(j, k) - (j == k ? 1 : 0)));
  }
  if (!(change > (is_sampled() ? 0.3 : 0.1))) return false;
  Placement& placement = placements_[unit];
  Matrix spread(effects, effects);
  for (size_t j = 0; j < effects; ++j) {
    placement.centre[j] += Dot(placement.spread.row(j), mean.data(), j + 1);
    for (size_t k = 0; k <= j; ++k)
      AddScaled(placement.spread(j, k), ratio.row(k), spread.row(j), k + 1);
  }
  placement.spread = std::move(spread);
  return true;
}

double SerialLikelihood::Anchor(const Vector& parameters) {
  constexpr int kMostMoves = 12;
  if (!Admits(parameters)) return -kInfinity;
  Point point(*this, parameters, true);
  double log_lik = 0;
  for (size_t unit = 0; unit < placements_.size(); ++unit) {
    double value = IntegrateUnit(unit, point, nullptr);
    for (int move = 0; data_.effects() > 0 && move < kMostMoves; ++move) {
      if (!Recentre(unit, point.shares)) break;
      value = IntegrateUnit(unit, point, nullptr);
    }
    if (precision_.sampling.expects) placements_[unit].shares = point.shares;
    log_lik += value;
  }
  return log_lik;
}

Posterior SerialLikelihood::EffectsPosterior(const Vector& parameters) const {
  Posterior posterior(placements_.size(), data_.effects());
  Point point(*this, parameters, false);
  for (size_t unit = 0; unit < placements_.size(); ++unit) {
    IntegrateUnit(unit, point, nullptr);
    for (size_t node = 0; node < rule_.size(); ++node) {
      posterior.Add(unit, point.shares[node], Node(unit, node).data());
    }
  }
  return posterior;
}

}  // namespace ogive
