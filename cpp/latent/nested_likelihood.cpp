// Optimise for speed.
#include "latent/nested_likelihood.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

Codes Parents(const RandomStructure& structure) {
  const Groups& inner = structure.factors[1].groups;
  Codes parents(inner.size());
  for (size_t row = 0; row < inner.codes.size(); ++row)
    parents[inner.codes[row]] = structure.factors[0].groups.codes[row];
  return parents;
}

}  // namespace

class NestedLikelihood::Outer {
 public:
  Outer(const NestedLikelihood& owner, LevelIntegrator& inner, size_t level,
        const Vector& parameters)
      : owner_(owner), inner_(inner), level_(level), parameters_(parameters) {}

  double Integrate(Vector& mode, double sign, const Request& request) {
    Matrix root;
    if (owner_.scheme_.adaptive && !Adapt(mode, root)) return -kInfinity;
    owner_.scheme_.Place(owner_.outer_rule_, {}, mode, root, points_);
    probabilities_ = points_.log_weights;
    for (const int32_t child : owner_.children_[level_]) {
      if (!inner_.Bind(child, parameters_)) continue;
      for (size_t k = 0; k < points_.size(); ++k) {
        const bool possible = inner_.Adapt(owner_.scheme_, Point(k));
        inner_.Keep(placements_.emplace_back());
        probabilities_[k] += possible ? IntegrateInner(Depth::kValue) : -kInfinity;
        if (request.posteriors != nullptr) KeepPosterior(child, possible);
      }
    }
    const double log_integral = Normalise(probabilities_);
    if (!std::isfinite(log_integral)) return log_integral;
    if (request.posteriors != nullptr) {
      if (sign > 0) AddPosteriors(*request.posteriors);
    } else if (request.gradient != nullptr) {
      AddDerivatives(sign, request);
    }
    return log_integral;
  }

 private:
  Vector Point(size_t k) const {
    return {points_.nodes.row(k), points_.nodes.row(k) + points_.dimension()};
  }

  double IntegrateInner(Depth depth) {
    return inner_.Integrate(owner_.scheme_, owner_.inner_rule_, depth);
  }

  // The log posterior of the outer effects, and its gradient.
  double LogPosterior(const Vector& outer, Vector& slope) {
    slope = Moved(Vector(outer.size()), -1, outer);
    const ClusterIntegral& integral = inner_.integral();
    double log_lik = 0;
    for (const int32_t child : owner_.children_[level_]) {
      if (!inner_.Bind(child, parameters_)) continue;
      if (!inner_.Adapt(owner_.scheme_, outer)) return -kInfinity;
      log_lik += IntegrateInner(Depth::kGradient);
      if (!std::isfinite(log_lik)) return -kInfinity;
      for (size_t k = 0; k < integral.probabilities().size(); ++k) {
        AddScaled(integral.probabilities()[k], integral.effect_slopes().row(k), slope.data(),
                  slope.size());
      }
    }
    return log_lik - Dot(outer, outer) / 2;
  }

  // By differences. The curvature only places points, so it need not be precise.
  std::optional<Cholesky> Precision(const Vector& outer, const Vector& slope) {
    constexpr double kStep = 1e-3;
    Matrix precision(outer.size(), outer.size());
    for (size_t j = 0; j < outer.size(); ++j) {
      Vector moved = outer;
      moved[j] += kStep;
      Vector moved_slope;
      if (!std::isfinite(LogPosterior(moved, moved_slope))) return {};
      for (size_t k = 0; k <= j; ++k) precision(j, k) = (slope[k] - moved_slope[k]) / kStep;
    }
    for (double ridge = 1; ridge < 1e12; ridge *= 2) {
      if (auto factor = Cholesky::Of(precision)) return factor;
      for (size_t j = 0; j < outer.size(); ++j) precision(j, j) += ridge;
    }
    return {};
  }

  bool Adapt(Vector& mode, Matrix& root) {
    Vector slope;
    double height = LogPosterior(mode, slope);
    for (int iteration = 0; std::isfinite(height) && iteration < 100; ++iteration) {
      const std::optional<Cholesky> precision = Precision(mode, slope);
      if (!precision) break;
      const Vector step = precision->Solve(slope);
      if (Dot(step, slope) < 1e-6) {
        mode = Moved(mode, 1, step);
        root = precision->InverseLower();
        return true;
      }
      const Vector from = mode;
      const double least = height - owner_.noise();
      double share = std::min(1.0, 2 / MaxAbs(step));
      do {
        mode = Moved(from, share, step);
        height = LogPosterior(mode, slope);
      } while (!(height >= least) && (share /= 2) > 1e-6);
    }
    std::fill(mode.begin(), mode.end(), 0.0);
    return false;
  }

  // Every parameter that some inner level touches.
  std::vector<size_t> TouchedParameters() {
    std::vector<size_t> touched;
    for (const int32_t child : owner_.children_[level_]) {
      if (!inner_.Bind(child, parameters_)) continue;
      const std::vector<size_t>& own = inner_.conditional().cluster().parameters();
      touched.insert(touched.end(), own.begin(), own.end());
    }
    std::sort(touched.begin(), touched.end());
    touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
    return touched;
  }

  void KeepPosterior(size_t child, bool possible) {
    const Rule& points = inner_.points();
    auto& [level, given] =
        given_outer_.emplace_back(child, Posterior(1, owner_.inner_rule_.dimension()));
    for (size_t l = 0; possible && l < points.size(); ++l) {
      given.Add(0, inner_.integral().probabilities()[l], points.nodes.row(l) + points_.dimension());
    }
  }

  void AddPosteriors(std::vector<Posterior>& posteriors) const {
    for (size_t k = 0; k < points_.size(); ++k) {
      posteriors[0].Add(level_, probabilities_[k], points_.nodes.row(k));
    }
    Posterior& total = posteriors[1];
    for (size_t i = 0; i < given_outer_.size(); ++i) {
      const auto& [level, given] = given_outer_[i];
      const double probability = probabilities_[i % points_.size()];
      if (probability == 0) continue;
      AddScaled(probability, given.means.row(0), total.means.row(level), total.means.columns());
      AddScaled(probability, given.products.row(0), total.products.row(level),
                total.products.columns());
    }
  }

  // Louis's identity again: the mean of the inner information, less the variance of the inner
  // scores.
  void AddDerivatives(double sign, const Request& request) {
    const std::vector<size_t> touched = TouchedParameters();
    Matrix scores(points_.size(), touched.size());
    Vector mean(touched.size());
    ClusterIntegral& integral = inner_.integral();
    for (double& probability : probabilities_) {
      if (probability < 1e-14) probability = 0;
    }
    const LevelIntegrator::Placement* placement = placements_.data();
    for (const int32_t child : owner_.children_[level_]) {
      if (!inner_.Bind(child, parameters_)) continue;
      const std::vector<size_t>& own = inner_.conditional().cluster().parameters();
      for (size_t k = 0; k < points_.size(); ++k, ++placement) {
        const double probability = probabilities_[k];
        if (probability == 0) continue;
        inner_.Restore(*placement, Point(k));
        IntegrateInner(request.depth());
        for (size_t j = 0; j < own.size(); ++j) {
          scores(k, std::lower_bound(touched.begin(), touched.end(), own[j]) - touched.begin()) +=
              integral.gradient()[j];
        }
        if (request.information != nullptr)
          integral.AddInformation(sign * probability, inner_.conditional(), *request.information);
      }
    }
    for (size_t k = 0; k < points_.size(); ++k) {
      AddScaled(probabilities_[k], scores.row(k), mean.data(), mean.size());
    }
    request.AddGradient(sign, touched, mean, level_);
    if (request.information != nullptr)
      request.information->SubtractCovariance(sign, touched, scores, mean, probabilities_);
  }

  const NestedLikelihood& owner_;
  LevelIntegrator& inner_;
  size_t level_;
  const Vector& parameters_;
  Rule points_;
  Vector probabilities_;
  // For each inner level, at each point.
  std::vector<LevelIntegrator::Placement> placements_;
  std::vector<std::pair<size_t, Posterior>> given_outer_;
};

NestedLikelihood::NestedLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                                   bool marginal_entry)
    : MarginalLikelihood(rows, structure, marginal_entry),
      children_(Parents(structure), structure.factors[0].groups.size()) {
  for (const Part& part : parts()) {
    integrators_.emplace_back(rows, structure, part.selection);
    modes_.emplace_back(children_.size(), Vector(structure.factors[0].effects.size));
  }
}

void NestedLikelihood::SetScheme(const Scheme& scheme) {
  scheme_ = scheme;
  outer_rule_ = scheme.StandardRule(structure().factors[0].effects.size);
  inner_rule_ = scheme.StandardRule(structure().factors[1].effects.size);
}

double NestedLikelihood::Integrate(const Vector& parameters, const Request& request) const {
  double log_lik = 0;
  size_t p = 0;
  for (LevelIntegrator& integrator : integrators_) {
    for (size_t level = 0; level < children_.size(); ++level) {
      const double sign = parts()[p].sign * structure().WeightOf(level);
      log_lik +=
          sign *
          Outer(*this, integrator, level, parameters).Integrate(modes_[p][level], sign, request);
      if (!std::isfinite(log_lik)) return -kInfinity;
    }
    ++p;
  }
  return log_lik;
}

}  // namespace ogive
