#include "analysis/bootstrap_censoring.h"

#include <algorithm>
#include <cmath>

#include "response/risk_table.h"

namespace ogive {
namespace {

using Range = CensoringPattern::Range;

std::vector<Range> ReadRanges(const SurvivalResponse& response, double origin) {
  std::vector<Range> ranges;
  for (size_t row = 0; row < response.time.size(); ++row) {
    const double low = response.time[row];
    if (response.event[row] == 0) {
      ranges.push_back({low, kInfinity});
    } else if (response.IsExact(row)) {
      ranges.push_back({low, low});
    } else {
      ranges.push_back({low <= origin ? -kInfinity : low, response.upper[row]});
    }
  }
  return ranges;
}

// With a `sign` of -1, the limits below, as upper limits of the negated values.
LimitLaw LawOfLimits(const std::vector<Range>& seen, double sign, const Vector& entry) {
  Vector times;
  Vector is_limit;
  for (const auto [low, high] : seen) {
    const double far = sign > 0 ? high : -low;
    const double near = sign > 0 ? low : -high;
    times.push_back(std::isinf(far) ? near : far);
    is_limit.push_back(std::isinf(far) ? 1 : 0);
  }
  return {times, is_limit, entry, Vector(times.size(), 1)};
}

}  // namespace

LimitLaw::LimitLaw(const Vector& times, const Vector& is_limit, const Vector& entry,
                   const Vector& weights) {
  // Larger than minus the log of any uniform draw.
  constexpr double kCertain = 50;
  const RiskTable risk(times, is_limit, weights, entry);
  double passed = 0;
  for (size_t k = 0; k < risk.time.size(); ++k) {
    if (risk.events[k] == 0) continue;
    // An outcome at this very time hides whether its limit was then too.
    passed += risk.staying[k] > 0 ? std::log1p(risk.events[k] / risk.staying[k]) : kCertain;
    limits_.push_back(risk.time[k]);
    passed_.push_back(passed);
  }
}

double LimitLaw::Draw(double least, Random& random) const {
  const auto first = std::lower_bound(limits_.begin(), limits_.end(), least) - limits_.begin();
  const double target = (first > 0 ? passed_[first - 1] : 0) - std::log(random.Uniform());
  const auto found = std::lower_bound(passed_.begin() + first, passed_.end(), target);
  return found == passed_.end() ? kInfinity : limits_[found - passed_.begin()];
}

CensoringPattern::CensoringPattern(const SurvivalResponse& response, double origin)
    : is_right_only_(response.upper.empty()),
      origin_(origin),
      entry_(response.entry),
      seen_(ReadRanges(response, origin)),
      upper_limits_(LawOfLimits(seen_, 1, entry_)),
      lower_limits_(LawOfLimits(seen_, -1, {})) {
  for (const auto [low, high] : seen_) {
    if (low == high) {
      ++exact_;
    } else if (std::isfinite(high - low)) {
      gaps_.push_back(high - low);
    }
  }
}

Range CensoringPattern::Record(size_t row, double outcome, double last, Random& random) const {
  const auto [low, high] = seen_[row];
  if (exact_ == 0 && gaps_.empty()) {
    // Each row was looked at once.
    const double visit = std::isinf(high) ? low : high;
    return outcome <= visit ? Range{-kInfinity, visit} : Range{visit, kInfinity};
  }
  const double end = std::min(last, std::isinf(high) ? low : upper_limits_.Draw(high, random));
  if (outcome > end || std::isinf(outcome)) return {end, kInfinity};

  // A censored row does not show which kind it was.
  const bool has_visits = std::isfinite(high - low)
                              ? low < high
                              : random.Uniform() * static_cast<double>(gaps_.size() + exact_) >
                                    static_cast<double>(exact_);
  if (has_visits) return AtVisits(row, outcome, end, random);
  if (is_right_only_) return {outcome, outcome};
  const double floor = std::isinf(low) ? high : -lower_limits_.Draw(-low, random);
  const bool is_hidden = outcome <= floor && (entry_.empty() || entry_[row] < floor);
  return is_hidden ? Range{-kInfinity, floor} : Range{outcome, outcome};
}

// Before and after the visits that the row shows, others come at a gap drawn from those seen.
Range CensoringPattern::AtVisits(size_t row, double outcome, double end, Random& random) const {
  const auto [low, high] = seen_[row];
  if (low < outcome && outcome <= high) return seen_[row];
  const double gap = gaps_[random.Below(static_cast<int>(gaps_.size()))];
  const double known = outcome > high ? high : low;
  // The slack keeps an outcome that falls on a visit from rounding on to the next.
  const double steps = std::ceil((outcome - known) / gap - 1e-9);
  const double before = known + (steps - 1) * gap;
  const double start = entry_.empty() ? origin_ : entry_[row];
  const double after = std::min(known + steps * gap, end);
  return {before <= start + 1e-9 * gap ? -kInfinity : before, after};
}

}  // namespace ogive
