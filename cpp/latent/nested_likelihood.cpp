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
    for (size_t k = 0; k < points_.size(); ++k)
      probabilities_[k] += SumInner(Point(k), Depth::kValue, [](size_t) {});
    const double log_integral = Normalise(probabilities_);
    if (request.gradient != nullptr && std::isfinite(log_integral)) AddDerivatives(sign, request);
    return log_integral;
  }

 private:
  Vector Point(size_t k) const {
    return {points_.nodes.row(k), points_.nodes.row(k) + points_.dimension()};
  }

  // The log-likelihood given the outer effects. It calls `visit` after each inner integral.
  template <class Visit>
  double SumInner(const Vector& outer, Depth depth, const Visit& visit) {
    double total = 0;
    for (const int32_t child : owner_.children_[level_]) {
      if (!inner_.Bind(child, parameters_)) continue;
      if (!inner_.Adapt(owner_.scheme_, outer)) return -kInfinity;
      total += inner_.Integrate(owner_.scheme_, owner_.inner_rule_, depth);
      if (!std::isfinite(total)) return -kInfinity;
      visit(child);
    }
    return total;
  }

  // The log posterior of the outer effects, and its gradient.
  double LogPosterior(const Vector& outer, Vector& slope) {
    slope = Moved(Vector(outer.size()), -1, outer);
    const ClusterIntegral& integral = inner_.integral();
    const double log_lik = SumInner(outer, Depth::kGradient, [&](size_t) {
      for (size_t k = 0; k < integral.probabilities().size(); ++k) {
        AddScaled(integral.probabilities()[k], integral.effect_slopes().row(k), slope.data(),
                  slope.size());
      }
    });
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

  // Louis's identity again: the mean of the inner information, less the variance of the inner
  // scores.
  void AddDerivatives(double sign, const Request& request) {
    const std::vector<size_t> touched = TouchedParameters();
    const bool posteriors = request.posteriors != nullptr && sign > 0;
    Matrix scores(points_.size(), touched.size());
    Vector mean(touched.size());
    ClusterIntegral& integral = inner_.integral();
    for (size_t k = 0; k < points_.size(); ++k) {
      double& probability = probabilities_[k];
      if (probability < 1e-14) probability = 0;
      if (probability == 0) continue;
      SumInner(Point(k), request.depth(), [&](size_t child) {
        const std::vector<size_t>& own = inner_.conditional().cluster().parameters();
        for (size_t j = 0; j < own.size(); ++j) {
          scores(k, std::lower_bound(touched.begin(), touched.end(), own[j]) - touched.begin()) +=
              integral.gradient()[j];
        }
        if (request.information != nullptr)
          integral.AddInformation(sign * probability, inner_.conditional(), *request.information);
        for (size_t l = 0; posteriors && l < inner_.points().size(); ++l) {
          (*request.posteriors)[1].Add(child, probability * integral.probabilities()[l],
                                       inner_.points().nodes.row(l) + points_.dimension());
        }
      });
      AddScaled(probability, scores.row(k), mean.data(), mean.size());
      if (posteriors) (*request.posteriors)[0].Add(level_, probability, points_.nodes.row(k));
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
