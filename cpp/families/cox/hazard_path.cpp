// Optimise for balance.
#include "families/cox/hazard_path.h"

#include <algorithm>
#include <cmath>

#include "inference/sandwich.h"

namespace ogive {

HazardPath::HazardPath(const PartialLikelihood& likelihood, const Vector& slopes, bool with_scores,
                       Vector scale)
    : sets_(likelihood.sets()),
      design_(likelihood.design()),
      slopes_(slopes),
      scale_(std::move(scale)),
      sweep_(likelihood.Sweep(slopes)),
      jumps_(sets_.size()),
      cumulative_(sets_.size()),
      moments_(sets_.size(), slopes.size()),
      event_means_(with_scores ? sets_.size() : 0, slopes.size()),
      reliefs_(event_means_) {
  const size_t width = slopes.size();
  sweep_.Visit(true, [&](const SetSums& sums) {
    const size_t set = sums.set;
    const double events = sets_.events[set];
    const double slope = sums.correction.slope;
    const double curvature = sums.correction.curvature;
    const double count = events + slope;
    jumps_[set] = {count / sums.total, (count - curvature) / sums.total / sums.total,
                   slope / sums.tied, -curvature / sums.total / sums.tied};
    const double per_total = Scale(set) / sums.total;
    for (size_t j = 0; j < width; ++j) {
      const double gap = sums.mean[j] - sums.tied_mean[j];
      moments_(set, j) = per_total * (count * sums.mean[j] - curvature * gap);
      if (!with_scores) continue;
      event_means_(set, j) = sums.mean[j] + slope * gap / events;
      reliefs_(set, j) = (slope * sums.tied_mean[j] - curvature * gap) / sums.tied;
    }
  });
  if (with_scores && sets_.has_entry()) moment_jumps_ = moments_;
  for (size_t set = 0; set < sets_.size(); ++set) {
    cumulative_[set] = Scale(set) * jumps_[set].height;
    if (sets_.OpensStratum(set)) continue;
    const double carry = sweep_.Carry(set);
    cumulative_[set] += carry * cumulative_[set - 1];
    AddScaled(carry, moments_.row(set - 1), moments_.row(set), width);
  }
  if (with_scores) spans_ = sets_.Spans();
}

double HazardPath::Exposure(const RiskSpan& span, size_t j, double x) const {
  const auto through = [&](size_t set) { return x * cumulative_[set] - moments_(set, j); };
  if (span.before < 0) return through(span.last);
  // A difference would lose its digits to much larger hazards before the row entered.
  const double before = std::abs(cumulative_[span.before]);
  if (std::abs(cumulative_[span.last] - cumulative_[span.before]) > 1e-6 * before) {
    return through(span.last) - through(span.before);
  }
  double total = 0;
  for (int32_t set = span.before + 1; set <= span.last; ++set) {
    total += x * Scale(set) * jumps_[set].height - moment_jumps_(set, j);
  }
  return total;
}

void HazardPath::AppendScore(size_t row, size_t first, SparseVector& out) const {
  const RiskSpan& span = spans_[row];
  if (span.position < 0) return;
  const double risk = sweep_.risk()[span.position] / sets_.weights[span.position];
  for (size_t j = 0; j < slopes_.size(); ++j) {
    const double x = design_.columns[j][span.position];
    double score = -risk * Exposure(span, j, x);
    if (span.event) {
      const double relief = x * jumps_[span.last].relief - reliefs_(span.last, j);
      score += Scale(span.last) * (x - event_means_(span.last, j) + risk * relief);
    }
    out.push_back({first + j, score});
  }
}

// Given the slopes, H is a random walk: its precision is tridiagonal, and is written here directly
// as the factor that regresses each log H on the next.
Covariance HazardPath::ModelCovariance(Matrix moments, const Matrix& of_slopes) const {
  EnvelopeMatrix factor = EnvelopeMatrix::Banded(sets_.size(), 1);
  double variance = 0;
  for (size_t set = 0; set < sets_.size(); ++set) {
    const double carry = sweep_.Carry(set);
    const double before = variance;
    const double height = cumulative_[set];
    variance = carry * carry * before + jumps_[set].variance;
    factor(set, set) = height * height / variance;
    for (size_t j = 0; j < slopes_.size(); ++j) moments(set, j) /= height;
    if (sets_.OpensStratum(set)) continue;
    factor(set, set - 1) = -carry * (before / variance) * (height / cumulative_[set - 1]);
    factor(set - 1, set - 1) *= variance / jumps_[set].variance;
  }
  return {EnvelopeFactor(std::move(factor)), std::move(moments), of_slopes};
}

// A row moves each jump that it is at risk for by minus its risk times the jump's variance, and an
// event raises its own jump too. Multiplied by the precision of H, only the ends of that run
// remain.
void HazardPath::AppendJointScore(size_t row, SparseVector& out) const {
  const RiskSpan& span = spans_[row];
  if (span.position < 0) return;
  const size_t first_slope = out.size();
  AppendScore(row, sets_.size(), out);
  const auto add = [&](size_t set, double in_hazard) {
    out.push_back({set, in_hazard * cumulative_[set]});
    for (size_t j = 0; j < slopes_.size(); ++j) {
      out[first_slope + j].value += in_hazard * moments_(set, j);
    }
  };
  const double risk = sweep_.risk()[span.position] / sets_.weights[span.position];
  add(span.last, -risk);
  if (span.before >= 0) add(span.before, risk);
  if (!span.event) return;
  const Jump& jump = jumps_[span.last];
  const double own =
      (jump.height / sets_.events[span.last] + risk * jump.tie_slope) / jump.variance;
  add(span.last, own);
  if (!sets_.OpensStratum(span.last)) add(span.last - 1, -own * sweep_.Carry(span.last));
}

Estimates HazardPath::WithBaseline(const std::optional<Covariance>& of_slopes,
                                   const Vector& row_weights,
                                   const std::optional<Units>& units) && {
  Estimates joint{cumulative_};
  for (size_t set = 0; set < sets_.size(); ++set) {
    joint.parameters[set] = std::log(cumulative_[set]) - sweep_.shift()[set];
  }
  joint.parameters.insert(joint.parameters.end(), slopes_.begin(), slopes_.end());
  if (!of_slopes) return joint;
  if (!units) {
    joint.covariance = ModelCovariance(std::move(moments_), of_slopes->dense());
    return joint;
  }
  const auto score = [this](size_t row, SparseVector& out) { AppendJointScore(row, out); };
  joint.covariance =
      Sandwich(ModelCovariance(moments_, of_slopes->dense()),
               ScoresByUnit(score, joint.parameters.size(), row_weights, *units), *units);
  return joint;
}

}  // namespace ogive
