// Optimise for balance.
#include "families/gee/mean_equations.h"

#include "solver/newton.h"
#include "solver/stall_watch.h"

namespace ogive {
namespace {

// The inverse square root of an exchangeable correlation takes a multiple of the mean off each row.
void WhitenExchangeable(Block block, double correlation, Matrix& rows) {
  Vector sum(rows.columns());
  double size = 0;
  for (size_t i = 0; i < block.size(); ++i) {
    AddScaled(block[i].copies, rows.row(i), sum.data(), sum.size());
    size += block[i].copies;
  }
  const double share = 1 - std::sqrt((1 - correlation) / (1 + (size - 1) * correlation));
  for (size_t i = 0; i < block.size(); ++i) {
    AddScaled(-share / size, sum.data(), rows.row(i), sum.size());
    ScaleRow(std::sqrt(block[i].copies / (1 - correlation)), i, rows);
  }
}

// An autoregression is whitened by its innovations.
void WhitenAr1(const Panel& panel, Block block, double correlation, Matrix& rows) {
  for (size_t i = block.size() - 1; i > 0; --i) {
    const double carried = PairCorrelation(panel, correlation, block[i], block[i - 1]).value;
    AddScaled(-carried, rows.row(i - 1), rows.row(i), rows.columns());
    ScaleRow(1 / std::sqrt(1 - carried * carried), i, rows);
  }
}

bool WhitenBy(Matrix covariance, Matrix& rows) {
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(covariance));
  if (factor) Whiten(*factor, rows);
  return factor.has_value();
}

// The left side of the equations at one point, and the step that would make it zero.
struct Iterate {
  Iterate(const Panel& panel, Vector at, bool associated) : parameters(std::move(at)) {
    Derivatives derivatives({EnvelopeMatrix(), parameters.size()});
    MeanEquations::At(panel, parameters, derivatives, objective, associated);
    if (std::isfinite(objective)) information = BorderedFactor::Of(derivatives.information);
    if (!information) return;
    step = information->Solve(derivatives.gradient);
    distance = Dot(step, derivatives.gradient) / 2;
  }

  Vector parameters;
  double objective = kNaN;
  std::optional<BorderedFactor> information;
  Vector step;
  // Half the step's squared length in standard errors.
  double distance = kInfinity;
};

}  // namespace

MeanEquations MeanEquations::At(const Panel& panel, const Vector& parameters,
                                Derivatives& derivatives, double& objective, bool associated) {
  MeanEquations equations(panel, Working::Independent(panel));
  objective = 0;
  for (size_t b = 0; b < panel.blocks(); ++b) {
    objective +=
        panel.frequency(b) *
        panel.At(panel.block(b), parameters, equations.working_.dispersions, equations.components_);
  }
  if (!std::isfinite(objective)) {
    objective = -kInfinity;
    return equations;
  }
  Working& working = equations.working_ = Working::Estimate(panel, parameters, associated);
  // Associations that are valid pair by pair need not be valid together.
  for (int attempt = 0; attempt < 200; ++attempt) {
    if (std::isfinite(equations.Evaluate(parameters, &derivatives))) return equations;
    if (working.association.empty()) break;
    equations.series_.reset();
    for (double& parameter : working.association) parameter *= 0.9;
    working.weakened = working.contradictory = true;
  }
  objective = -kInfinity;
  return equations;
}

Vector MeanEquations::Start() const {
  Vector start;
  for (const Marginal& marginal : panel().marginals()) marginal.AppendStart(start);
  return start;
}

double MeanEquations::Standardise(Block block, const Vector& parameters, Matrix& rows) const {
  const double objective = panel().At(block, parameters, working_.dispersions, components_);
  if (!std::isfinite(objective)) return -kInfinity;
  const bool ordinal = panel().family() == MeanFamily::kOrdinal;
  const size_t width = panel().width();
  rows.Reset(components_.size(), parameters.size() + 1);
  for (size_t i = 0; i < components_.size(); ++i) {
    const Observation& observation = block[i / width];
    const Marginal& marginal = panel().marginals()[observation.outcome];
    const Component& component = components_[i];
    const double dispersion = working_.dispersions[observation.outcome];
    const double unit = ordinal ? 1 : 1 / std::sqrt(component.variance * dispersion);
    if (!ordinal) {
      marginal.WriteGradient(observation.row, unit * component.slope, rows.row(i));
    } else if (i % width == 0) {
      marginal.WriteGradients(observation.row, parameters, &component, i, rows);
    }
    rows(i, parameters.size()) = unit * component.residual;
  }
  const bool valid = ordinal ? WhitenOrdinal(block, rows) : Decorrelate(block, rows);
  return valid ? objective : -kInfinity;
}

bool MeanEquations::WhitenOrdinal(Block block, Matrix& rows) const {
  const Vector& association = working_.association;
  const double odds_ratio = association.empty() ? 1 : std::exp(association[0]);
  const bool is_shared = association.empty() || panel().structure() == Structure::kExchangeable;
  if (!is_shared || block.size() == 1 || !PlackettSeries::Suits(odds_ratio, components_.size())) {
    return WhitenBy(OrdinalCovariance(block), rows);
  }
  if (!series_) series_.emplace(odds_ratio);
  return series_->Whiten(block, components_.data(), panel().width(), rows);
}

// The copies of an observation enter through their mean.
Matrix MeanEquations::OrdinalCovariance(Block block) const {
  const size_t cuts = panel().width();
  Matrix covariance(components_.size(), components_.size());
  for (size_t i = 0; i < block.size(); ++i) {
    for (size_t j = 0; j <= i; ++j) {
      const double own_share = i == j ? 1 / block[i].copies : 0;
      double odds_ratio = 1;
      if (own_share < 1 && !working_.association.empty()) {
        odds_ratio = std::exp(OddsRatioShare(panel(), block[i], block[j]) *
                              working_.association[panel().ParameterOf(block[i], block[j])]);
      }
      for (size_t s = i * cuts; s < (i + 1) * cuts; ++s) {
        for (size_t t = j * cuts; t < (j + 1) * cuts && t <= s; ++t) {
          const Component& a = components_[s];
          const Component& b = components_[t];
          covariance(s, t) = own_share * OwnCovariance(a, b);
          if (odds_ratio == 1) continue;
          covariance(s, t) += (1 - own_share) * PlackettCovariance(odds_ratio, a, b).value;
        }
      }
    }
  }
  return covariance;
}

bool MeanEquations::Decorrelate(Block block, Matrix& rows) const {
  const Vector& association = working_.association;
  if (association.empty() || panel().structure() == Structure::kExchangeable) {
    if (!association.empty() || !panel().blocks_are_rows()) {
      WhitenExchangeable(block, association.empty() ? 0 : association[0], rows);
    }
    return true;
  }
  if (panel().structure() == Structure::kAr1) {
    WhitenAr1(panel(), block, association[0], rows);
    return true;
  }
  Matrix correlation(block.size(), block.size());
  for (size_t i = 0; i < block.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      correlation(i, j) = association[panel().ParameterOf(block[i], block[j])];
    }
    correlation(i, i) = 1;
  }
  return WhitenBy(std::move(correlation), rows);
}

Solution SolveMeanEquations(const Panel& panel, const SolverSettings& settings, bool associated,
                            Vector start) {
  const MeanEquations independent(panel, Working::Independent(panel));
  Solution solution{.parameters = std::move(start)};
  if (solution.parameters.empty())
    solution = MaximiseByNewton(independent, independent.Start(), {.max_iterations = 500});
  solution.log_lik = kNaN;
  if (solution.status == Solution::Status::kDiverged) return solution;

  Iterate current(panel, solution.parameters, associated);
  solution = {.trace = {current.objective}};
  double share = 1;
  StallWatch watch(settings);
  while (current.information && share > 1e-6) {
    settings.monitor("GEE", solution.iterations, current.objective);
    const bool settled = current.distance < settings.tolerance;
    if (settled || solution.iterations == settings.max_iterations) {
      solution.status = settled ? Solution::Status::kConverged : Solution::Status::kOutOfIterations;
      break;
    }
    if (watch.HasStalled(current.distance)) break;
    Iterate next(panel, Moved(current.parameters, share, current.step), associated);
    // There is no objective to climb. A step that reverses the last without shrinking overshot.
    const bool overshot = !next.information || (Dot(next.step, current.step) < 0 &&
                                                next.distance > current.distance / 2);
    if (overshot) share /= 2;
    if (!next.information) continue;
    current = std::move(next);
    ++solution.iterations;
    solution.trace.push_back(current.objective);
  }
  solution.parameters = std::move(current.parameters);
  solution.information = std::move(current.information);
  return solution;
}

}  // namespace ogive
