// Optimise for speed.
#include "likelihood/risk_sweep.h"

#include <algorithm>
#include <cmath>
#include <queue>

#include "design/linear_predictors.h"
#include "likelihood/efron.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// How far a linear predictor may lie above its shift.
constexpr double kHeadroom = 50;
// With late entry, how far the largest predictor of a set may lie below its shift.
constexpr double kDepth = 200;
// Removing rows from a sum loses digits. It is added up afresh once it falls to this share.
constexpr double kWornDown = 1e-3;

// Σ risk and Σ risk x over some rows.
class RunningSums {
 public:
  RunningSums(const Vector& risk, const DesignMatrix& design, size_t width)
      : risk_(risk), moments_(width + width % 2), mean_(moments_) {
    const std::vector<ColumnValues>& all = design.columns;
    size_t j = 0;
    for (; j < width && all[j].pack() == nullptr; ++j) columns_.push_back(all[j].stored().data());
    for (; j < width; j += all[j].span()) others_.emplace_back(j, &all[j]);
  }

  double total() const { return total_; }

  void Add(size_t row, double sign = 1) {
    const double risk = sign * risk_[row];
    total_ += risk;
    const double* const* x = columns_.data();
    double* moments = moments_.data();
    const size_t width = columns_.size();
    size_t j = 0;
    for (; j + 2 <= width; j += 2) {
      simd::AddTo(moments + j, risk * simd::Pair{x[j][row], x[j + 1][row]});
    }
    if (j < width) moments[j] += risk * x[j][row];
    for (const auto& [first, column] : others_) {
      const PackedColumns* pack = column->pack();
      moments[first + (pack != nullptr ? pack->places[row] : 0)] += risk * column->stored()[row];
    }
  }

  void Scale(double factor) {
    total_ *= factor;
    for (double& moment : moments_) moment *= factor;
  }

  const double* Mean() {
    const double reciprocal = total_ > 1e-300 ? 1 / total_ : 0;
    const double* moments = moments_.data();
    double* mean = mean_.data();
    for (size_t j = 0, size = mean_.size(); j < size; j += 2) {
      simd::Store(mean + j, reciprocal * simd::Load(moments + j));
    }
    return mean;
  }

 private:
  const Vector& risk_;
  // The columns before any pack, and then the rest with their places.
  std::vector<const double*> columns_;
  std::vector<std::pair<size_t, const ColumnValues*>> others_;
  double total_ = 0;
  // Padded to whole pairs.
  Vector moments_;
  Vector mean_;
};

// Takes out of the sums the rows that had not yet entered at the time of a set.
class Departures {
 public:
  explicit Departures(const RiskSets& sets) : sets_(sets) {}

  // The sums hold the rows of the next set, and those whose last set this is.
  void Apply(size_t set, RunningSums& sums) {
    for (int32_t i = sets_.first_row[set]; i < sets_.first_row[set + 1]; ++i) members_.push_back(i);
    peak_ = std::max(peak_, sums.total());
    const size_t next = set + 1;
    if (next == sets_.size() || sets_.OpensStratum(next)) return;
    for (int32_t i = sets_.first_entrant[next]; i < sets_.first_entrant[next + 1]; ++i) {
      sums.Add(sets_.entrants[i], -1);
    }
    if (sums.total() > kWornDown * peak_) return;
    Recount(set, sums);
  }

  // The rows in the set.
  const Codes& Members(size_t set) {
    std::erase_if(members_, [&](int32_t i) { return sets_.first_set[i] > std::ptrdiff_t(set); });
    return members_;
  }

  void Recount(size_t set, RunningSums& sums) {
    sums.Scale(0);
    for (const int32_t i : Members(set)) sums.Add(i);
    peak_ = sums.total();
  }

 private:
  const RiskSets& sets_;
  // The rows in the set, and some that have left it.
  Codes members_;
  double peak_ = 0;
};

}  // namespace

RiskSweep::RiskSweep(const RiskSets& sets, const DesignMatrix& design, bool efron,
                     const Vector& slopes)
    : sets_(sets),
      design_(design),
      efron_(efron),
      shift_(sets.size()),
      predictor_(LinearPredictors(design, slopes.data())),
      risk_(sets.rows()) {
  // Usually no predictor is extreme, and every shift stays zero.
  if (MaxAbs(predictor_) > kHeadroom / 2) ChooseShifts();
  const size_t rows = risk_.size();
  for (size_t i = 0; i + 1 < rows; i += 2) {
    simd::Store(&risk_[i], simd::Load(&sets.weights[i]) * simd::Exp(simd::Load(&predictor_[i])));
  }
  if (rows % 2 != 0) risk_.back() = sets.weights.back() * std::exp(predictor_.back());
}

// Without late entry the shift follows the largest predictor in the set, which only grows.
void RiskSweep::ChooseShifts() {
  if (sets_.has_entry()) ChooseShiftsWithEntry();
  double shift = -kInfinity;
  for (size_t set = sets_.size(); set-- > 0;) {
    const int32_t end = sets_.first_row[set + 1];
    if (!sets_.has_entry()) {
      for (int32_t i = sets_.first_row[set]; i < end; ++i) {
        if (predictor_[i] > shift + kHeadroom) shift = predictor_[i];
      }
      shift_[set] = shift;
      if (sets_.OpensStratum(set)) shift = -kInfinity;
    }
    for (int32_t i = sets_.first_row[set]; i < end; ++i) predictor_[i] -= shift_[set];
  }
}

// A change of shift is costly here, so one serves as long a run of sets as it can. It takes more
// than one in a stratum only where a covariate carries everybody's predictor far over time.
void RiskSweep::ChooseShiftsWithEntry() {
  std::priority_queue<std::pair<double, int32_t>> present;
  size_t run_end = sets_.size();
  double least = kInfinity;
  double most = -kInfinity;
  const auto close_run = [&](size_t begin) {
    std::fill(shift_.data() + begin, shift_.data() + run_end, most);
    run_end = begin;
    least = kInfinity;
    most = -kInfinity;
  };
  for (size_t set = sets_.size(); set-- > 0;) {
    for (int32_t i = sets_.first_row[set]; i < sets_.first_row[set + 1]; ++i) {
      present.emplace(predictor_[i], sets_.first_set[i]);
    }
    while (present.top().second > std::ptrdiff_t(set)) present.pop();
    const double largest = present.top().first;
    if (std::max(most, largest) - std::min(least, largest) > kDepth) {
      close_run(set + 1);
      if (!slides()) unshifted_ = predictor_;
    }
    least = std::min(least, largest);
    most = std::max(most, largest);
    if (sets_.OpensStratum(set)) close_run(set);
  }
}

double RiskSweep::RiskAt(size_t position, size_t set) const {
  if (!slides()) return risk_[position];
  return sets_.weights[position] * std::exp(unshifted_[position] - shift_[set]);
}

double RiskSweep::Carry(size_t set) const {
  if (sets_.OpensStratum(set)) return 0;
  return shift_[set] == shift_[set - 1] ? 1 : std::exp(shift_[set] - shift_[set - 1]);
}

void RiskSweep::Visit(bool with_means, const std::function<void(const SetSums&)>& visit) const {
  Vector rescaled = slides() ? risk_ : Vector();
  RunningSums all(slides() ? rescaled : risk_, design_, with_means ? design_.columns.size() : 0);
  RunningSums tied = all;
  Departures departures(sets_);
  for (size_t set = sets_.size(); set-- > 0;) {
    const int32_t first = sets_.first_row[set];
    for (int32_t i = first; i < sets_.first_row[set + 1]; ++i) all.Add(i);
    if (sets_.has_entry()) departures.Apply(set, all);
    if (slides() && set + 1 < sets_.size() && shift_[set] != shift_[set + 1]) {
      for (const int32_t i : departures.Members(set)) rescaled[i] = RiskAt(i, set);
      departures.Recount(set, all);
    }
    const double* mean = all.Mean();
    SetSums sums{set, all.total(), all.total(), mean, mean};
    const double events = sets_.events[set];
    const double ties = sets_.ties_count_rows ? sets_.first_censored[set] - first : events;
    if (efron_ && ties > 1) {
      tied.Scale(0);
      for (int32_t i = first; i < sets_.first_censored[set]; ++i) tied.Add(i);
      if (tied.total() > 0) {
        sums.tied = tied.total();
        sums.tied_mean = tied.Mean();
        const Taylor each = EfronCorrection(ties * std::max(1.0, sums.total / sums.tied), ties);
        const double weight = events / ties;
        sums.correction = {weight * each.value, weight * each.slope, weight * each.curvature};
      }
    }
    visit(sums);
    if (slides() && !sets_.OpensStratum(set)) continue;
    if (const double carry = Carry(set); carry != 1) all.Scale(carry);
  }
}

}  // namespace ogive
