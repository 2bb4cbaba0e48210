// Optimise for speed.
#include "numeric/rejection_sampler.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/error.h"

namespace ogive {
namespace {

constexpr size_t kMostTangents = 64;
constexpr int kMostTries = 200;
// Rounding may lift the density this far above a tangent, relative to its size.
constexpr double kSlack = 1e-7;

[[noreturn]] void FailNotConcave() {
  Fail(kInternal, "Adaptive rejection sampling met a density that is not log-concave.");
}

}  // namespace

RejectionSampler::RejectionSampler(LogDensity log_density, double centre, double spread)
    : log_density_(std::move(log_density)) {
  pending_.push_back(TangentAt(centre));
  if (!std::isfinite(pending_[0].value)) FailNotConcave();
  AddTail(centre, -spread);
  AddTail(centre, spread);
  Tighten();
}

RejectionSampler::Tangent RejectionSampler::TangentAt(double x) const {
  const Taylor at = log_density_(x);
  return {x, std::isfinite(at.slope) ? at.value : -kInfinity, at.slope};
}

// The upper bound has a finite mass only if its outermost tangents fall away.
void RejectionSampler::AddTail(double centre, double step) {
  for (int tries = 0; tries < kMostTries; ++tries) {
    const Tangent tangent = TangentAt(centre + step);
    if (!std::isfinite(tangent.value)) {
      step /= 4;
      continue;
    }
    pending_.push_back(tangent);
    if (tangent.slope * step < -0.25) return;
    centre += step;
    step *= 2;
  }
  FailNotConcave();
}

void RejectionSampler::Tighten() {
  for (const Tangent& tangent : pending_) {
    const auto place = std::partition_point(tangents_.begin(), tangents_.end(),
                                            [&](const Tangent& t) { return t.x < tangent.x; });
    if (place == tangents_.end() || place->x != tangent.x) tangents_.insert(place, tangent);
  }
  pending_.clear();

  tangents_.front().low = -kInfinity;
  tangents_.back().high = kInfinity;
  double peak = -kInfinity;
  for (size_t i = 1; i < tangents_.size(); ++i) {
    Tangent& left = tangents_[i - 1];
    Tangent& right = tangents_[i];
    const double gap = right.At(left.x) - left.value;
    const double slack = kSlack * (1 + std::abs(left.value) + std::abs(right.value));
    if (gap < -slack || left.At(right.x) - right.value < -slack) FailNotConcave();
    const double bend = left.slope - right.slope;
    left.high = right.low = bend > 0 ? std::clamp(left.x + gap / bend, left.x, right.x) : left.x;
    peak = std::fmax(peak, std::fmin(left.At(left.high), right.At(right.low)));
  }
  double mass = 0;
  for (Tangent& t : tangents_) {
    const double top = std::exp(t.At(t.slope > 0 ? t.high : t.low) - peak);
    const double rate = std::abs(t.slope);
    mass += top * (rate > 0 ? -std::expm1(-rate * (t.high - t.low)) / rate : t.high - t.low);
    t.mass_through = mass;
  }
}

double RejectionSampler::Chord(size_t near, double x) const {
  const Tangent& from = tangents_[near];
  if (x < from.x ? near == 0 : near + 1 == tangents_.size()) return -kInfinity;
  const Tangent& to = tangents_[x < from.x ? near - 1 : near + 1];
  return from.value + (to.value - from.value) * (x - from.x) / (to.x - from.x);
}

// Sets x to the quantile of the upper bound at `share`, and tells whether it is accepted.
bool RejectionSampler::Propose(double share, Random& random, double& x) {
  const double mass = share * tangents_.back().mass_through;
  const auto t = std::partition_point(tangents_.begin(), tangents_.end() - 1,
                                      [&](const Tangent& e) { return e.mass_through < mass; });
  const double before = t == tangents_.begin() ? 0 : (t - 1)->mass_through;
  const double within = (mass - before) / (t->mass_through - before);
  if (t->slope == 0) {
    x = t->low + within * (t->high - t->low);
  } else {
    // Measured from the higher end, which is finite.
    const double fall = std::expm1(-std::abs(t->slope) * (t->high - t->low));
    const bool rises = t->slope > 0;
    x = (rises ? t->high : t->low) + std::log1p((rises ? 1 - within : within) * fall) / t->slope;
  }
  if (!std::isfinite(x)) return false;
  const double height = t->At(x) + std::log(random.Uniform());
  if (height <= Chord(t - tangents_.begin(), x)) return true;

  Tangent tangent = TangentAt(x);
  const bool accepted = height <= tangent.value;
  // Where the density underflows, a point nearer in still tightens the bound.
  for (int tries = 0; !std::isfinite(tangent.value) && tries < kMostTries; ++tries) {
    tangent = TangentAt((tangent.x + t->x) / 2);
  }
  const bool has_room = tangents_.size() + pending_.size() < kMostTangents;
  if (std::isfinite(tangent.value) && (has_room || (!accepted && pending_.empty()))) {
    pending_.push_back(tangent);
  }
  return accepted;
}

double RejectionSampler::Draw(Random& random) {
  for (int tries = 0; tries < kMostTries; ++tries) {
    if (!pending_.empty()) Tighten();
    double x = 0;
    if (Propose(random.Uniform(), random, x)) return x;
  }
  FailNotConcave();
}

Vector RejectionSampler::DrawEvenly(size_t count, Random& random) {
  Vector draws;
  draws.reserve(count);
  for (int round = 0; draws.size() < count; ++round) {
    if (round == kMostTries) FailNotConcave();
    // The bound stays as it is through a round, or the shares would not make up one law.
    if (!pending_.empty()) Tighten();
    const size_t wanted = count - draws.size();
    for (size_t i = 0; i < wanted; ++i) {
      const double share =
          (static_cast<double>(i) + random.Uniform()) / static_cast<double>(wanted);
      double x = 0;
      if (Propose(share, random, x)) draws.push_back(x);
    }
  }
  return draws;
}

}  // namespace ogive
