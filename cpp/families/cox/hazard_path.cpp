// Optimise for balance.
#include "families/cox/hazard_path.h"

#include <algorithm>
#include <cmath>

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
  Accumulate();
  if (!with_scores) return;
  spans_ = sets_.Spans();
  const double least_share = std::min(1e-6, 1e-3 / static_cast<double>(sets_.size()));
  for (size_t set = 0; set < sets_.size() && sets_.has_entry(); ++set) {
    if (Damping(set) * jumps_[set].height < least_share * cumulative_[set]) continue;
    visible_.push_back(static_cast<int32_t>(set));
  }
}

void HazardPath::Accumulate() {
  level_ = sweep_.shift();
  for (size_t set = 0; set < sets_.size(); ++set) {
    cumulative_[set] = Scale(set) * jumps_[set].height;
    if (sets_.OpensStratum(set)) continue;
    level_[set] = std::min(level_[set], level_[set - 1]);
    const double carry = Carry(set);
    const double damping = Damping(set);
    cumulative_[set] = damping * cumulative_[set] + carry * cumulative_[set - 1];
    for (size_t j = 0; j < slopes_.size(); ++j) {
      moments_(set, j) = damping * moments_(set, j) + carry * moments_(set - 1, j);
    }
  }
}

double HazardPath::Carry(size_t set) const {
  if (sets_.OpensStratum(set)) return 0;
  return level_[set] == level_[set - 1] ? 1 : std::exp(level_[set] - level_[set - 1]);
}

double HazardPath::Damping(size_t set) const {
  return level_[set] == sweep_.shift()[set] ? 1 : std::exp(level_[set] - sweep_.shift()[set]);
}

double HazardPath::Exposure(const RiskSpan& span, size_t j, double x) const {
  if (!sweep_.slides()) {
    const auto through = [&](size_t set) { return x * cumulative_[set] - moments_(set, j); };
    if (span.before < 0) return Risk(span, span.last) * through(span.last);
    // A difference would lose its digits to much larger hazards before the row entered.
    const double before = std::abs(cumulative_[span.before]);
    if (std::abs(cumulative_[span.last] - cumulative_[span.before]) > 1e-6 * before) {
      return Risk(span, span.last) * (through(span.last) - through(span.before));
    }
  }
  double total = 0;
  for (int32_t set = sets_.first_set[span.position]; set <= span.last; ++set) {
    total += Risk(span, set) * (x * Scale(set) * jumps_[set].height - moment_jumps_(set, j));
  }
  return total;
}

void HazardPath::AppendScore(size_t row, size_t first, SparseVector& out) const {
  const RiskSpan& span = spans_[row];
  if (span.position < 0) return;
  const double risk = Risk(span, span.last);
  for (size_t j = 0; j < slopes_.size(); ++j) {
    const double x = design_.columns[j][span.position];
    double score = -Exposure(span, j, x);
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
    const double carry = Carry(set);
    const double before = variance;
    const double height = cumulative_[set];
    // The floor keeps the precision finite where a jump adds nothing.
    const double added = std::max(Damping(set) * Damping(set) * jumps_[set].variance,
                                  1e-100 * carry * carry * before);
    variance = carry * carry * before + added;
    factor(set, set) = height * height / variance;
    for (size_t j = 0; j < slopes_.size(); ++j) moments(set, j) /= height;
    if (sets_.OpensStratum(set)) continue;
    factor(set, set - 1) = -carry * (before / variance) * (height / cumulative_[set - 1]);
    factor(set - 1, set - 1) *= variance / added;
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
  const auto move_jump = [&](size_t set, double by_variance) {
    add(set, by_variance / Damping(set));
    if (!sets_.OpensStratum(set)) add(set - 1, -by_variance / Damping(set) * Carry(set));
  };
  const double risk = Risk(span, span.last);
  // A jump that is lost in H would leave only rounding error here.
  const int32_t first = sets_.has_entry() ? sets_.first_set[span.position] : 0;
  const auto begin = std::lower_bound(visible_.begin(), visible_.end(), first);
  const auto end = std::upper_bound(begin, visible_.end(), span.last);
  if (sweep_.slides() || (sets_.has_entry() && end - begin <= span.last - first)) {
    for (auto set = begin; set != end; ++set) move_jump(*set, -Risk(span, *set));
    if (begin == end || *(end - 1) != span.last) return;
  } else {
    add(span.last, -risk);
    if (span.before >= 0) add(span.before, risk);
  }
  if (!span.event) return;
  const Jump& jump = jumps_[span.last];
  move_jump(span.last,
            (jump.height / sets_.events[span.last] + risk * jump.tie_slope) / jump.variance);
}

Estimates HazardPath::WithBaseline(const std::optional<Covariance>& of_slopes, bool keep) {
  Estimates joint{cumulative_};
  for (size_t set = 0; set < sets_.size(); ++set) {
    joint.parameters[set] = std::log(cumulative_[set]) - level_[set];
  }
  joint.parameters.insert(joint.parameters.end(), slopes_.begin(), slopes_.end());
  if (!of_slopes) return joint;
  joint.covariance = ModelCovariance(keep ? moments_ : std::move(moments_), of_slopes->dense());
  return joint;
}

}  // namespace ogive
