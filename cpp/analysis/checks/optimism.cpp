#include <algorithm>
#include <cmath>

#include "analysis/bootstrap_cases.h"
#include "analysis/checks/assess.h"
#include "model/spec_formulas.h"
#include "numeric/checksum.h"

namespace ogive {
namespace {

void RequireOwnRows(const Fit& fit, const Fit& again) {
  bool same = fit.response.checksum == again.response.checksum &&
              fit.coefficients.size() == again.coefficients.size();
  for (size_t c = 0; same && c < fit.coefficients.size(); ++c) {
    // A Monte Carlo fit moves a little with the order of its rows.
    const WaldRow& row = fit.coefficients[c];
    same = !(std::abs(row.estimate - again.coefficients[c].estimate) > 0.1 * row.std_error);
  }
  if (!same) {
    Fail(kBadOption, "Option \"optimism\" is for the rows that the model was fitted to, and these ",
         "give another fit. New rows have no optimism to remove, so leave the option out.");
  }
  if (again.converged) return;
  Fail(kBadValue, "Removing optimism needs a fit that has converged. Its warnings say what to do.");
}

// The spec as it was stated, so that all is learnt again, but reading a resample's columns.
Spec Unfrozen(Spec stated, const Spec& frozen) {
  const std::vector<Expression> calls = SplineCalls(stated);
  stated.formula = ReplaceSplines(frozen, [&](const Expression& call) {
                     for (const Expression& own : calls) {
                       if (own.is_call("s") && Label(own) == Label(call)) return own;
                     }
                     return call;
                   }).formula;
  stated.frame = frozen.frame;
  stated.cluster = frozen.cluster;
  return stated;
}

// A point of the calibration plot is corrected by its distance from the diagonal.
Vector Flatten(Assessment assessment) {
  for (CalibrationPoints& points : assessment.points)
    points.observed.estimate = Moved(points.observed.estimate, -1, points.predicted);
  Vector all;
  for (const Measure* measure : assessment.Measures())
    all.insert(all.end(), measure->estimate.begin(), measure->estimate.end());
  return all;
}

Replicate Repeat(Spec spec, Resample resample, const Table& table, const Weights& original,
                 const AssessSpec& settled) {
  const std::string weights = UnusedName("weight", resample.table);
  resample.table.Put(Column::OfNumbers(weights, resample.weights.values));
  spec.frame.weights = weights;
  if (resample.weights.kind == Weights::Kind::kSampling)
    spec.frame.survey = {std::exchange(spec.frame.weights, {})};
  Fitting fitting(resample.table, spec, {});
  Solution solution = fitting.Solve();
  if (solution.status == Solution::Status::kDiverged) return {Failure::kSeparation};
  if (solution.status != Solution::Status::kConverged) return {Failure::kNotConverged};
  const Fit fit = fitting.Report(std::move(solution));
  return {Failure::kNone, Moved(Flatten(Assess(fit, resample.table, resample.weights, settled)), -1,
                                Flatten(Assess(fit, table, original, settled)))};
}

void Correct(const std::vector<Replicate>& replicates, Assessment& assessment) {
  size_t place = 0;
  for (Measure* measure : assessment.Measures()) {
    for (const double estimate : measure->estimate) {
      double total = 0;
      double count = 0;
      for (const Replicate& one : replicates) {
        if (one.failure != Failure::kNone || !std::isfinite(one.values.at(place))) continue;
        total += one.values[place];
        count += 1;
      }
      // The few resamples that have a measure which most lack are not typical.
      const bool is_usual = 2 * count >= static_cast<double>(replicates.size() - assessment.failed);
      measure->corrected.push_back(is_usual ? estimate - total / count : kNaN);
      ++place;
    }
  }
}

}  // namespace

void RemoveOptimism(const Fit& fit, const Table& table, size_t replicates, uint64_t seed,
                    const Monitor& monitor, Assessment& assessment) {
  const AssessSpec& settled = assessment.settled;
  const std::string obstacle = ObstacleTo(DescribeHopefully(fit.spec), "optimism");
  if (!obstacle.empty()) Fail(kBadOption, obstacle);
  if (settled.subset || settled.effects == "cluster") {
    Fail(kBadOption,
         "Option \"optimism\" resamples the fit's own rows and clusters, so it does not ",
         "go with \"subset\", or with effects \"cluster\".");
  }
  Fitting fitting(table, fit.spec, monitor);
  RequireOwnRows(fit, fitting.Run());
  Frame& frame = fitting.input().frame;
  Weights original{Vector(table.rows()), frame.weighting().kind};
  const std::vector<size_t> used = frame.TableRows();
  for (size_t i = 0; i < used.size(); ++i) original.values[used[i]] = frame.weights()[i];
  const size_t known = frame.warnings().list().size();
  const Resampler resampler = ResampleCases(fitting).resampler;
  for (size_t k = known; k < frame.warnings().list().size(); ++k)
    assessment.warnings.Add(frame.warnings().list()[k].code, frame.warnings().list()[k].message);
  const Spec spec = Unfrozen(fit.spec, resampler.frozen.spec);

  const auto run = [&](size_t index) -> Replicate {
    Random random(Scramble(seed) + index);
    try {
      return Repeat(spec, resampler.draw(random), table, original, settled);
    } catch (const Error& error) {
      if (error.code() == kInternal) throw;
      return {Failure::kRefused};
    }
  };
  std::vector<Replicate> results;
  for (Vector& packed : monitor.RunIndependent(replicates, [&](size_t index) {
         monitor(Cat("Optimism: ", replicates, " replicates"), static_cast<int>(index), kNaN);
         Replicate replicate = run(index);
         replicate.values.push_back(static_cast<double>(replicate.failure));
         return std::move(replicate.values);
       })) {
    const auto failure = static_cast<Failure>(packed.back());
    packed.pop_back();
    results.push_back({failure, std::move(packed)});
  }
  assessment.replicates = replicates;
  assessment.failed = CountFailed(results);
  Correct(results, assessment);
  if (assessment.failed == 0) return;
  assessment.warnings.Add(
      "failed-replicates",
      Cat(DescribeFailures(results), " A resample also fails if it lacks a level or a stratum, ",
          "which it then cannot predict. The correction is from the rest, and may be too small."));
}

}  // namespace ogive
