#include "families/gee/joint_equations.h"

#include "families/gee/mean_equations.h"
#include "families/gee/quadratic_family.h"
#include "solver/newton.h"

namespace ogive {
namespace {

constexpr double kMostBinary = 10;
constexpr double kMostNumbers = 20;

size_t CountParameters(const Panel& panel) {
  const size_t dispersions = panel.family() == MeanFamily::kBinomial ? 0 : panel.marginals().size();
  return panel.mean_parameters() + panel.association_parameters() + dispersions;
}

// Of the log standard deviation, in the mean.
double LogSpreadSlope(MeanFamily family, const Component& component) {
  if (family == MeanFamily::kGaussian) return 0;
  const double slope = family == MeanFamily::kPoisson ? 1 : component.complement - component.mean;
  return slope / component.variance / 2;
}

}  // namespace

JointEquations::JointEquations(const Panel& panel) : Equations(panel, CountParameters(panel)) {
  const double most = binary() ? kMostBinary : kMostNumbers;
  if (panel.largest_block() > most) {
    Fail(kTooLarge, "Method \"gee2\" allows ", most, " observations in a cluster of this family, ",
         "and one has ", panel.largest_block(), ". Use method \"gee\".");
  }
  for (const double weight : panel.weights()) {
    if (weight == 1 || panel.blocks_are_rows()) continue;
    Fail(kBadOption, "Method \"gee2\" takes \"weights\" only with outcomes in cbind(). Repeat the ",
         "rows, or use method \"gee\".");
  }
}

Vector JointEquations::Start() const { return Extend(SolveMeanEquations(panel(), {}).parameters); }

Vector JointEquations::Extend(Vector means) const {
  const Working working = Working::Estimate(panel(), means);
  if (std::isnan(MaxAbs(working.association))) {
    Fail(kNoVariation, "Some two times never occur in one cluster, so \"gee2\" cannot estimate ",
         "their correlation. Use another \"correlation\", or method \"gee\".");
  }
  Vector start = std::move(means);
  start.insert(start.end(), working.association.begin(), working.association.end());
  for (const double dispersion : working.dispersions) {
    if (!binary()) start.push_back(std::log(dispersion));
  }
  for (int halving = 0; halving < 60 && !std::isfinite(Evaluate(start, nullptr)); ++halving) {
    for (size_t j = panel().mean_parameters(); j < first_dispersion(); ++j) start[j] /= 2;
  }
  return start;
}

Working JointEquations::WorkingAt(const Vector& parameters) const {
  Working working{Vector(panel().marginals().size(), 1),
                  Vector(parameters.data() + panel().mean_parameters(),
                         parameters.data() + first_dispersion())};
  for (size_t j = first_dispersion(); j < parameters.size(); ++j) {
    working.dispersions[j - first_dispersion()] = std::exp(parameters[j]);
  }
  return working;
}

Solution JointEquations::Solve(const SolverSettings& settings) const {
  Solution solution = SolveMeanEquations(panel(), {});
  const Vector start = Extend(solution.parameters);
  if (solution.status == Solution::Status::kDiverged) {
    solution.parameters = start;
    solution.drift.resize(start.size());
    solution.information.reset();
    return solution;
  }
  solution = MaximiseByNewton(*this, start, settings);
  solution.log_lik = kNaN;
  return solution;
}

// Outcomes are in standard deviations and products in products of them, which changes no equation.
double JointEquations::Standardise(Block block, const Vector& parameters, Matrix& rows) const {
  const Working working = WorkingAt(parameters);
  std::vector<Component> components;
  panel().At(block, parameters, working.dispersions, components);
  const size_t count = block.size();
  const size_t size = parameters.size();
  const std::vector<Product> products = ListProducts(count, /*squares=*/!binary());
  rows = Matrix(count + products.size(), size + 1);

  Matrix log_spread_gradients(count, size);
  double log_spreads = 0;
  for (size_t i = 0; i < count; ++i) {
    const Component& component = components[i];
    const size_t outcome = block[i].outcome;
    const double spread = std::sqrt(component.variance * working.dispersions[outcome]);
    log_spreads += std::log(spread);
    panel().marginals()[outcome].WriteGradient(block[i].row, component.slope / spread, rows.row(i));
    rows(i, size) = component.residual / spread;
    AddScaled(spread * LogSpreadSlope(panel().family(), component), rows.row(i),
              log_spread_gradients.row(i), size);
    if (!binary()) log_spread_gradients(i, first_dispersion() + outcome) = 0.5;
  }

  Matrix correlations(count, count);
  for (size_t k = 0; k < products.size(); ++k) {
    const auto [i, j] = products[k];
    double* row = rows.row(count + k);
    Taylor correlation{1};
    if (i != j) {
      const size_t parameter = panel().ParameterOf(block[i], block[j]);
      correlation = PairCorrelation(panel(), working.association[parameter], block[i], block[j]);
      row[panel().mean_parameters() + parameter] = correlation.slope;
    }
    correlations(i, j) = correlations(j, i) = correlation.value;
    for (const size_t side : {i, j}) {
      AddScaled(correlation.value, log_spread_gradients.row(side), row, size);
    }
    row[size] = rows(i, size) * rows(j, size) - correlation.value;
  }

  const std::optional<QuadraticLaw> law =
      binary() ? BinaryLaw(components, correlations, products) : NormalLaw(correlations, products);
  if (!law) return -kInfinity;
  Whiten(law->covariance, rows);
  if (binary()) return law->log_probability;
  double log_density = -log_spreads;
  for (size_t i = 0; i < count; ++i) {
    log_density -= std::log(law->covariance.lower()(i, i)) + rows(i, size) * rows(i, size) / 2;
  }
  return log_density;
}

}  // namespace ogive
