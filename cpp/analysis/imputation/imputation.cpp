#include "analysis/imputation/imputation.h"

#include <algorithm>

#include "analysis/imputation/imputer.h"

namespace ogive {
namespace {

// The parts of what a worker hands back for one copy.
enum Part : size_t { kConverged, kEstimates, kErrors, kParameters, kExtended, kParts };

Vector Pack(const Fit& fit) {
  std::vector<Vector> parts(kParts);
  parts[kConverged] = {fit.converged ? 1.0 : 0.0};
  for (const WaldRow& row : fit.coefficients) {
    parts[kEstimates].push_back(row.estimate);
    parts[kErrors].push_back(row.std_error);
  }
  parts[kParameters] = PooledParameters::Pack(fit.estimates);
  if (fit.extended) parts[kExtended] = PooledParameters::Pack(*fit.extended);
  Vector packed;
  for (const Vector& part : parts) {
    packed.push_back(static_cast<double>(part.size()));
    packed.insert(packed.end(), part.begin(), part.end());
  }
  return packed;
}

// One part of every copy.
std::vector<Vector> Unpack(const std::vector<Vector>& copies, Part part) {
  std::vector<Vector> found;
  for (const Vector& copy : copies) {
    const double* start = copy.data();
    for (size_t earlier = 0; earlier < part; ++earlier) start += 1 + static_cast<size_t>(*start);
    found.emplace_back(start + 1, start + 1 + static_cast<size_t>(*start));
  }
  return found;
}

// Latent effects fit as well with a loading of the other sign, and may have several maxima. Only
// copies at the same one can be averaged, so one that has changed a sign climbs again.
Solution SolveLike(Fitting& fitting, const Vector& pilot) {
  Solution solution = fitting.Solve();
  if (!fitting.input().traits.has_latent_effects) return solution;
  for (size_t j = 0; j < pilot.size(); ++j) {
    if (solution.parameters[j] * pilot[j] > -0.01) continue;
    Solution again = fitting.model().SolveFrom(pilot, {}, {});
    const bool is_as_good =
        again.status == Solution::Status::kConverged && again.log_lik > solution.log_lik - 1e-3;
    return is_as_good ? again : solution;
  }
  return solution;
}

void PoolCoefficients(const std::vector<Vector>& copies, Fit& fit, Imputation& report) {
  const std::vector<Vector> estimates = Unpack(copies, kEstimates);
  const std::vector<Vector> errors = Unpack(copies, kErrors);
  double fewest_df = report.complete_df;
  for (size_t c = 0; c < fit.coefficients.size(); ++c) {
    const PooledQuantity pooled =
        PooledQuantity::Of(Across(estimates, c), Across(errors, c), report.complete_df);
    WaldRow& row = fit.coefficients[c];
    const double margin = pooled.Margin(fit.spec.level);
    row.estimate = pooled.estimate;
    row.std_error = pooled.std_error;
    row.p_value = pooled.PValue();
    row.low = pooled.estimate - margin;
    row.high = pooled.estimate + margin;
    report.df.push_back(pooled.df);
    report.missing_information.push_back(pooled.missing_information);
    if (pooled.df > 0) fewest_df = std::min(fewest_df, pooled.df);
  }
  // A prediction mixes the coefficients, and takes the fewest degrees of freedom that any has.
  fit.estimates.error_df = fewest_df;
  if (fit.extended) fit.extended->error_df = fewest_df;
}

// These belong to one copy, and have no pooled form.
void WithdrawLikelihood(Fit& fit) {
  fit.log_lik = kNaN;
  fit.trace.clear();
  if (fit.qic) fit.qic = kNaN;
  fit.random_test.reset();
  if (fit.serial) fit.serial->test.reset();
  if (fit.frailty) fit.frailty->covariate_test.reset();
}

void Warn(const std::vector<Vector>& copies, const Imputation& report, Fit& fit) {
  const double failures =
      static_cast<double>(copies.size()) - Sum(Across(Unpack(copies, kConverged), 0));
  fit.converged &= failures == 0;
  if (failures > 0) {
    fit.warnings.Add("not-converged",
                     Cat("The fit did not converge in ", failures, " of ", copies.size(),
                         " imputed copies, so the pooled results cannot be trusted. A rare level ",
                         "is a common cause: merge it with another, or use fewer terms."));
  }
  // The Monte Carlo error of an estimate, in standard errors, is the root of this over the copies.
  const double most = MaxAbs(report.missing_information);
  if (!(most > 0.04 * static_cast<double>(copies.size()))) return;
  fit.warnings.Add("few-imputations",
                   Cat("With ", copies.size(), " imputations, another seed could move an estimate ",
                       "by a fifth of its standard error or more. Set \"imputations\" to ",
                       std::ceil(100 * most), "."));
}

}  // namespace

Spec WithoutImputation(Spec spec) {
  DescribeHopefully(spec);
  spec.missing.clear();
  spec.imputations.reset();
  return spec;
}

ImputedFit FitByImputation(const Table& table, const Spec& spec, const Monitor& monitor) {
  Imputer imputer(table, spec, monitor);
  if (!imputer.has_gaps()) return {Fitting(table, imputer.plain(), monitor).Run()};
  Fitting& pilot = imputer.pilot();
  Solution solution = pilot.Solve();
  const std::vector<Vector> copies = imputer.StudyCopies([&](const Table& copy) {
    Fitting fitting(copy, imputer.frozen(), {}, {});
    return Pack(fitting.Report(SolveLike(fitting, solution.parameters)));
  });

  // The pilot's model reports the pooled parameters, and so all that follows from them.
  ImputedFit pooled;
  Fit& fit = pooled.fit = pilot.Report(std::move(solution), [&](Fit& own) {
    const double error_df = own.estimates.error_df;
    own.estimates = pooled.parameters.emplace(own.estimates, Unpack(copies, kParameters)).Total();
    own.estimates.error_df = error_df;
    if (own.extended)
      own.extended = PooledParameters(*own.extended, Unpack(copies, kExtended)).Total();
  });
  pooled.coefficients = pilot.model().Coefficients(fit.estimates.parameters);
  imputer.gaps().Report(fit);
  Imputation& report = *fit.imputation;
  report.copies = imputer.copies();
  report.cycles = imputer.cycles();
  report.complete_df = CompleteDf(fit);
  PoolCoefficients(copies, fit, report);
  WithdrawLikelihood(fit);
  Warn(copies, report, fit);
  return pooled;
}

}  // namespace ogive
