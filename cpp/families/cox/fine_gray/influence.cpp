// Optimise for balance.
#include "families/cox/fine_gray/influence.h"

#include <algorithm>
#include <cmath>

namespace ogive {

SubdistributionInfluence::SubdistributionInfluence(const SubdistributionLikelihood& likelihood,
                                                   const Vector& slopes)
    : sets_(likelihood.sets()),
      design_(likelihood.design()),
      slopes_(slopes),
      sums_(likelihood.SumsAt(slopes)),
      spans_(sets_.all.Spans()),
      cumulative_(sums_.jumps),
      by_staying_(sets_.size(), slopes.size()),
      by_leaving_(by_staying_) {
  Vector regression;
  for (size_t set = 0; set < sets_.size(); ++set) {
    if (!sets_.all.OpensStratum(set)) {
      AddScaled(1, cumulative_.row(set - 1), cumulative_.row(set), cumulative_.columns());
    }
    if (sets_.events[set] == 0) continue;
    step_sets_.push_back(set);
    hazard_.push_back(cumulative_(set, 0));
    for (size_t j = 1; j <= slopes.size(); ++j) {
      regression.push_back(cumulative_(set, j) / hazard_.back());
    }
  }
  regression_ = Matrix(steps(), slopes.size(), std::move(regression));
  SumWeightEffects();
}

// The factor into a set multiplies the weight of every row that lingers there, from then on.
void SubdistributionInfluence::SumWeightEffects() {
  for (size_t set = 1; set < sets_.size(); ++set) {
    if (sets_.carry[set] == 0) continue;
    for (size_t j = 0; j < slopes_.size(); ++j) {
      const double by_factor = sums_.lingering(set, 0) * sums_.ahead(set, j + 1) -
                               sums_.lingering(set, j + 1) * sums_.ahead(set, 0);
      by_staying_(set, j) += by_factor / sets_.observed[set];
      by_staying_(set - 1, j) -= by_leaving_(set - 1, j) = by_factor / sets_.staying[set - 1];
    }
  }
  for (size_t set = 1; set < sets_.size(); ++set) {
    if (sets_.all.OpensStratum(set)) continue;
    AddScaled(1, by_staying_.row(set - 1), by_staying_.row(set), slopes_.size());
  }
}

void SubdistributionInfluence::AppendScore(size_t row, size_t first, SparseVector& out) const {
  const RiskSpan& span = spans_[row];
  if (span.position < 0) return;
  const double risk = sums_.risk[span.position];
  for (size_t j = 0; j < slopes_.size(); ++j) {
    const double x = design_.columns[j][span.position];
    const auto met = [&](const Matrix& jumps, size_t set) {
      return risk * (x * jumps(set, 0) - jumps(set, j + 1));
    };
    double score = by_staying_(span.last, j) - met(cumulative_, span.last);
    if (span.before >= 0) score -= by_staying_(span.before, j) - met(cumulative_, span.before);
    if (span.event) score += by_leaving_(span.last, j);
    if (sets_.has_event[span.position]) {
      score += x - sums_.compared(span.last, j + 1) + met(sums_.reliefs, span.last);
    } else if (span.event && sets_.Onward(span.last) > 0) {
      score -= sets_.Onward(span.last) * met(sums_.ahead, span.last + 1);
    }
    out.push_back({first + j, score});
  }
}

Vector SubdistributionInfluence::JointParameters() const {
  Vector joint;
  for (size_t k = 0; k < steps(); ++k) {
    joint.push_back(std::log(hazard_[k]) - sums_.shift[step_sets_[k]]);
  }
  joint.insert(joint.end(), slopes_.begin(), slopes_.end());
  return joint;
}

// The precision is tridiagonal, and is written as the factor that regresses each log H on the next.
Covariance SubdistributionInfluence::WalkCovariance(const Matrix& of_slopes) const {
  const Codes& strata = sets_.all.stratum;
  EnvelopeMatrix factor = EnvelopeMatrix::Banded(steps(), 1);
  double variance = 0;
  for (size_t k = 0; k < steps(); ++k) {
    const bool continues = k > 0 && strata[step_sets_[k]] == strata[step_sets_[k - 1]];
    const double before = continues ? variance : 0;
    const double added = std::max(sums_.jump_variance[step_sets_[k]], 1e-100 * before);
    variance = before + added;
    factor(k, k) = hazard_[k] * hazard_[k] / variance;
    if (!continues) continue;
    factor(k, k - 1) = -(before / variance) * (hazard_[k] / hazard_[k - 1]);
    factor(k - 1, k - 1) *= variance / added;
  }
  return {EnvelopeFactor(std::move(factor)), regression_, of_slopes};
}

Covariance SubdistributionInfluence::JointBread(const Matrix& of_slopes) const {
  EnvelopeMatrix identity = EnvelopeMatrix::Banded(steps(), 0);
  identity.values().assign(steps(), 1);
  return {EnvelopeFactor(std::move(identity)), regression_, of_slopes};
}

void SubdistributionInfluence::AppendJointScore(size_t row, SparseVector& out) const {
  const RiskSpan& span = spans_[row];
  if (span.position < 0) return;
  const RiskSets& all = sets_.all;
  const size_t first_slope = out.size();
  AppendScore(row, steps(), out);
  const auto last = static_cast<size_t>(span.last);
  size_t first = all.has_entry() ? all.first_set[span.position] : last;
  while (!all.has_entry() && !all.OpensStratum(first)) --first;
  const double risk = sums_.risk[span.position];
  const bool has_event = sets_.has_event[span.position];
  size_t step = std::lower_bound(step_sets_.begin(), step_sets_.end(), first) - step_sets_.begin();
  // What the row adds to the lingering risk, its own and others', and so to H.
  double lingering = 0;
  double moved = 0;
  for (size_t set = first; set < all.size() && all.stratum[set] == all.stratum[last]; ++set) {
    if (set == last + 1 && span.event && !has_event) lingering += risk;
    lingering *= sets_.carry[set];
    if (set <= last) lingering += sums_.lingering(set, 0) / sets_.observed[set];
    if (set > first && set + (span.event ? 1 : 0) <= last + 1 && sets_.carry[set] > 0) {
      lingering -= sums_.lingering(set, 0) / sets_.staying[set - 1];
    }
    if (sets_.events[set] == 0) continue;
    moved -= sums_.jump_variance[set] * (lingering + (set <= last ? risk : 0));
    if (set == last && has_event) {
      moved += sums_.jumps(set, 0) / sets_.events[set] + risk * sums_.tie_slope[set];
    }
    const double in_log = moved / hazard_[step];
    out.push_back({step, in_log});
    for (size_t j = 0; j < slopes_.size(); ++j) {
      out[first_slope + j].value += in_log * regression_(step, j);
    }
    ++step;
  }
}

}  // namespace ogive
