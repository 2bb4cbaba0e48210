// Optimise for balance.
#include "analysis/imputation/tied_outcomes.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numeric/buckets.h"

namespace ogive {
namespace {

constexpr int kSweeps = 8;
// Pairs further apart than this count as this far, and only so many neighbours are paired.
constexpr size_t kLongestLag = 12;
constexpr double kMostShare = 0.98;
// More copies of one outcome would say little more of its cluster.
constexpr double kMostCopies = 100;

double Below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

// The tail that keeps the digits.
double Between(double low, double high) {
  return low > 0 ? Below(-low) - Below(-high) : Below(high) - Below(low);
}

double DrawBetween(double low, double high, Random& random) {
  if (low > 0) return -DrawBetween(-high, -low, random);
  const double chance = Below(low) + random.Uniform() * Between(low, high);
  return std::clamp(NormalQuantile(std::clamp(chance, 1e-300, 1 - 1e-16)), low, high);
}

}  // namespace

bool TiedOutcomes::AppliesTo(const Spec& spec) {
  return spec.serial || (!spec.correlation.empty() && spec.correlation != "independence");
}

TiedOutcomes::TiedOutcomes(ModelInput& input)
    : is_timed_(input.spec.time && input.spec.correlation != "exchangeable"),
      place_(input.frame.rows()) {
  const Spec& spec = input.spec;
  Frame& frame = input.frame;
  std::vector<Expression> columns;
  if (spec.cluster) columns.push_back(Expression::ColumnNamed(*spec.cluster));
  const Groups clusters = ReadGroups(columns, frame);
  Vector times(frame.rows());
  if (is_timed_) {
    // A working correlation goes by the rank of a time.
    columns.assign(1, Expression::ColumnNamed(spec.time.value_or("")));
    const Codes ranks = ReadGroups(columns, frame).codes;
    times =
        spec.serial ? frame.TakeNumbers(columns[0], "a time") : Vector(ranks.begin(), ranks.end());
  }
  auto [rows, starts] = SortIntoBuckets(clusters.codes, clusters.size());
  const bool are_counts = frame.weighting().kind == Weights::Kind::kFrequency;
  for (size_t cluster = 0; cluster < clusters.size(); ++cluster) {
    std::stable_sort(rows.begin() + starts[cluster], rows.begin() + starts[cluster + 1],
                     [&](int32_t a, int32_t b) { return times[a] < times[b]; });
    for (int32_t i = starts[cluster]; i < starts[cluster + 1]; ++i) {
      const size_t row = rows[i];
      const double lag = i == starts[cluster] ? 0 : times[row] - times[rows[i - 1]];
      const double copies = are_counts ? std::min(frame.weights()[row], kMostCopies) : 1;
      place_[row] = members_.size();
      members_.insert(members_.end(), static_cast<size_t>(copies), {row, cluster, lag});
    }
  }
  shared_.resize(clusters.size());
}

double TiedOutcomes::Carried(size_t place) const {
  const double lag = place < members_.size() ? members_[place].lag : 0;
  if (lag == 0) return 0;
  return lag == 1 ? persistence_ : std::pow(persistence_, lag);
}

TiedOutcomes::Normal TiedOutcomes::GivenOthers(size_t place) const {
  const double shared = shared_[members_[place].cluster];
  double precision = 1;
  double pull = 0;
  for (size_t side = 0; side < 2; ++side) {
    const double carried = Carried(place + side);
    if (carried == 0) continue;
    const double weight = carried / (1 - carried * carried);
    precision += weight * carried;
    pull += weight * (members_[place + 2 * side - 1].value - shared);
  }
  return {shared + pull / precision, std::sqrt((1 - share_) / precision)};
}

void TiedOutcomes::Draw(size_t place, Random& random) {
  Member& member = members_[place];
  const auto [low, high] = ranges_[member.row];
  member.value = low;
  if (low == high) return;
  const auto [mean, spread] = GivenOthers(place);
  member.value = mean + spread * DrawBetween((low - mean) / spread, (high - mean) / spread, random);
}

void TiedOutcomes::Move(size_t row, NormalRange range, Random& random) {
  ranges_[row] = range;
  Draw(place_[row], random);
}

double TiedOutcomes::LogGain(size_t row, NormalRange range) const {
  const auto [mean, spread] = GivenOthers(place_[row]);
  const double low = (range.low - mean) / spread;
  if (range.high - range.low < 1e-9)
    return (range.low * range.low - low * low) / 2 - std::log(spread);
  return std::log(Between(low, (range.high - mean) / spread) / Between(range.low, range.high));
}

void TiedOutcomes::Mix(Random& random) {
  Vector precisions(shared_.size());
  Vector pulls(shared_.size());
  for (size_t place = 0; place < members_.size(); ++place) {
    const Member& member = members_[place];
    const double carried = Carried(place);
    const double fresh = member.value - (carried == 0 ? 0 : carried * members_[place - 1].value);
    const double weight = 1 / ((1 + carried) * (1 - share_));
    precisions[member.cluster] += weight * (1 - carried);
    pulls[member.cluster] += weight * fresh;
  }
  for (size_t cluster = 0; cluster < shared_.size(); ++cluster) {
    const double variance = share_ / (1 + share_ * precisions[cluster]);
    shared_[cluster] = variance * pulls[cluster] + std::sqrt(variance) * random.Normal();
  }
  for (size_t place = 0; place < members_.size(); ++place) Draw(place, random);
}

// By least squares on the products of pairs, whose mean at a lag is s + (1 - s) p^lag.
void TiedOutcomes::EstimateDependence() {
  Vector sums(kLongestLag + 1);
  Vector counts(sums.size());
  double squares = 0;
  for (size_t i = 0; i < members_.size(); ++i) {
    squares += members_[i].value * members_[i].value;
    double lag = 0;
    for (size_t j = i; j > 0 && i - j < kLongestLag; --j) {
      if (members_[j - 1].cluster != members_[i].cluster) break;
      lag += members_[j].lag;
      const size_t k = is_timed_ && lag < kLongestLag ? static_cast<size_t>(lag) : kLongestLag;
      sums[k] += members_[i].value * members_[j - 1].value;
      counts[k] += 1;
    }
  }
  const double variance = squares / static_cast<double>(members_.size());
  double least = kInfinity;
  for (int step = is_timed_ ? -45 : 0; step <= (is_timed_ ? 49 : 0); ++step) {
    const double persistence = step / 50.0;
    // The loss is constant + 2 linear s + quadratic s².
    double constant = 0;
    double linear = 0;
    double quadratic = 1e-9;
    double power = 1;
    for (size_t k = 1; k <= kLongestLag; ++k) {
      power *= persistence;
      constant += power * (counts[k] * power - 2 * sums[k] / variance);
      linear += (1 - power) * (counts[k] * power - sums[k] / variance);
      quadratic += counts[k] * (1 - power) * (1 - power);
    }
    const double share = std::clamp(-linear / quadratic, 0.0, shared_.size() > 1 ? kMostShare : 0);
    const double loss = constant + share * (2 * linear + quadratic * share);
    if (!(loss < least)) continue;
    least = loss;
    share_ = share;
    persistence_ = persistence;
  }
}

void TiedOutcomes::Learn(std::vector<NormalRange> ranges, Random& random) {
  ranges_ = std::move(ranges);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    Mix(random);
    EstimateDependence();
  }
  Mix(random);
}

}  // namespace ogive
