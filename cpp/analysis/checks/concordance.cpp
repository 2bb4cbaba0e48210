// Optimise for speed.
#include "analysis/checks/concordance.h"

#include <cmath>

#include "numeric/buckets.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

// Weights by rank, in levels of eight, each of which fills one line of the cache.
class RankCounts {
 public:
  explicit RankCounts(size_t ranks) {
    for (size_t size = ranks; size > 0; size /= 8) levels_.emplace_back(size + 1);
  }

  void Add(size_t rank, double weight) {
    total_ += weight;
    for (Vector& level : levels_) {
      level[rank] += weight;
      rank /= 8;
    }
  }

  // With half of those that tie.
  double Below(size_t rank) const {
    double below = levels_[0][rank] / 2;
    for (const Vector& level : levels_) {
      for (size_t k = rank & ~size_t{7}; k < rank; ++k) below += level[k];
      rank /= 8;
    }
    return below;
  }

  double total() const { return total_; }

 private:
  std::vector<Vector> levels_;
  double total_ = 0;
};

// For each row, the weight of the rows that it can be compared with, and of those that agree.
struct Partners {
  Vector all;
  Vector agreeing;
};

// Row i comes before row j if entry(j) < end(i) < start(j), on a line where the open start of an
// interval lies just after its number.
Partners CountPartners(const Vector& scores, const Observed& seen) {
  const size_t rows = seen.size();
  Vector line = seen.lower;
  if (seen.has_intervals) line.insert(line.end(), seen.upper.begin(), seen.upper.end());
  line.insert(line.end(), seen.entry.begin(), seen.entry.end());
  const Ranking places = Rank(line);
  const size_t length = 2 * places.distinct.size() + 1;
  const auto never = static_cast<int32_t>(length - 1);
  Codes starts(rows);
  Codes ends(rows);
  for (size_t i = 0; i < rows; ++i) {
    starts[i] = 2 * places.codes[i] + (seen.closed || seen.IsExact(i) ? 0 : 1);
    ends[i] =
        seen.upper[i] == kInfinity ? never : 2 * places.codes[seen.has_intervals ? rows + i : i];
  }
  Codes entries(seen.entry.size());
  for (size_t i = 0; i < entries.size(); ++i)
    entries[i] = 2 * places.codes[line.size() - rows + i] + 1;
  const Buckets by_start = SortIntoBuckets(starts, length);
  const Buckets by_end = SortIntoBuckets(ends, length);
  const Buckets by_entry = SortIntoBuckets(entries, length);
  const auto each = [](const Buckets& buckets, size_t place, const auto& visit) {
    for (int32_t k = buckets.starts[place]; k < buckets.starts[place + 1]; ++k)
      visit(buckets.items[k]);
  };

  const Ranking ranking = Rank(scores);
  const Codes& ranks = ranking.codes;
  const Vector& weights = seen.weights.values;
  Partners partners{Vector(rows), Vector(rows)};
  RankCounts earlier(ranking.distinct.size());
  for (size_t place = 0; place + 1 < length; ++place) {
    const auto count = [&](size_t j, double sign) {
      partners.all[j] += sign * earlier.total();
      partners.agreeing[j] += sign * earlier.Below(ranks[j]);
    };
    each(by_entry, place, [&](size_t j) { count(j, -1); });
    each(by_start, place, [&](size_t j) { count(j, 1); });
    each(by_end, place, [&](size_t i) { earlier.Add(ranks[i], weights[i]); });
  }
  RankCounts later(ranking.distinct.size());
  for (size_t place = length - 1; place-- > 0;) {
    each(by_end, place, [&](size_t i) {
      partners.all[i] += later.total();
      partners.agreeing[i] += later.total() - later.Below(ranks[i]);
    });
    each(by_start, place, [&](size_t j) { later.Add(ranks[j], weights[j]); });
    each(by_entry, place, [&](size_t j) { later.Add(ranks[j], -weights[j]); });
  }
  return partners;
}

}  // namespace

Concordance FindConcordance(const Vector& scores, const Observed& seen) {
  Partners partners{Vector(seen.size()), Vector(seen.size())};
  if (seen.stratum_count == 1) {
    partners = CountPartners(scores, seen);
  } else {
    for (const std::vector<size_t>& rows : PlacesByCode(seen.strata, seen.stratum_count)) {
      const Partners own = CountPartners(Picked(scores, rows), seen.Part(rows));
      for (size_t i = 0; i < rows.size(); ++i) {
        partners.all[rows[i]] = own.all[i];
        partners.agreeing[rows[i]] = own.agreeing[i];
      }
    }
  }
  const Vector& weights = seen.weights.values;
  Concordance found{.pairs = Dot(partners.all, weights) / 2};
  found.estimate = Dot(partners.agreeing, weights) / 2 / found.pairs;
  found.influence = Moved(std::move(partners.agreeing), -found.estimate, partners.all);
  for (double& influence : found.influence) influence /= found.pairs;
  return found;
}

}  // namespace ogive
