// Optimise for balance.
#include "analysis/checks/risk_set_residuals.h"

#include <algorithm>
#include <cmath>

#include "analysis/checks/describe.h"
#include "likelihood/efron.h"
#include "response/risk_sets.h"

namespace ogive {
namespace {

// Rows times event times, where hazards are not proportional: about half a minute's work.
constexpr double kMostHazards = 3e7;
// Running sums are made afresh once their total has moved by this factor, so they keep their
// digits.
constexpr double kMostDrift = 1e6;

RiskSets SetsOf(const Observed& seen, bool lingers) {
  SurvivalResponse response{.entry = seen.entry, .time = seen.lower};
  for (size_t i = 0; i < seen.size(); ++i)
    response.event.push_back(seen.IsExact(i) || (lingers && seen.Competes(i)) ? 1 : 0);
  return {response, seen.strata, seen.stratum_count, seen.weights.values};
}

// One pass from the last set to the first. Sums hold weight times relative hazard, and then that
// times each column.
class Sweep {
 public:
  Sweep(const Fit& fit, const FittedRows& fitted, const Observed& seen,
        const std::vector<Vector>& columns)
      : spec_(fit.spec),
        fitted_(fitted),
        seen_(seen),
        columns_(columns),
        lingers_(spec_.hazard == "subdistribution"),
        proportional_(HasProportionalHazards(spec_, Outline::Of(spec_))),
        by_period_(!proportional_ && UsesRiskSets(spec_) && spec_.breaks),
        scale_(fitted.law().ScaleOf(Quantity::kHazard)),
        sets_(SetsOf(seen, lingers_)),
        predictors_(fitted.LinearPredictors()),
        risk_(sets_.rows()),
        joined_(sets_.rows()),
        sums_(columns.size() + 1),
        result_{Vector(seen.size()),
                Matrix(seen.size(), columns.size(), Vector(seen.size() * columns.size(), kNaN))} {}

  RiskSetResiduals Run() {
    RequireAffordable();
    if (lingers_) FindLingering();
    for (size_t set = sets_.size(); set-- > 0;) {
      const bool is_last = set + 1 == sets_.size() || sets_.OpensStratum(set + 1);
      if (is_last) end_ = sets_.first_row[set + 1];
      if (is_last || !SameRatios(set, set + 1) || !Advance(set)) Refresh(set);
      Compare(set);
      if (sets_.OpensStratum(set)) Settle(sets_.first_row[set]);
    }
    if (lingers_) ChargeLingering();
    return std::move(result_);
  }

 private:
  void RequireAffordable() const {
    const double hazards = static_cast<double>(sets_.size()) * static_cast<double>(sets_.rows()) /
                           static_cast<double>(2 * seen_.stratum_count);
    if (proportional_ || by_period_ || hazards <= kMostHazards) return;
    Fail(kTooLarge, "Without proportional hazards, Schoenfeld residuals need every row's hazard ",
         "at each of ", sets_.size(), " times, which would take too long. Round the times.");
  }

  // Whether the rows' hazards are in the same ratios at two sets of one stratum.
  bool SameRatios(size_t set, size_t later) const {
    if (!by_period_) return proportional_;
    const auto period = [&breaks = *spec_.breaks](double time) {
      time *= 1 - 1e-12;
      if (breaks.ends.empty()) return std::max(std::ceil(time / breaks.width), 1.0);
      return static_cast<double>(
          std::lower_bound(breaks.ends.begin() + 1, breaks.ends.end(), time) - breaks.ends.begin());
    };
    return period(sets_.time[set]) == period(sets_.time[later]);
  }

  double LogHazard(int32_t position) const {
    const size_t row = sets_.order[position];
    if (proportional_) return predictors_[row];
    const double working =
        fitted_.law().At(Quantity::kHazard, row, time_, fitted_.Locate(row)).value;
    return UsesRiskSets(spec_) || scale_.logged ? working : std::log(scale_.Back(working).value);
  }

  void Add(int32_t position, double risk, double* sums) const {
    const double weight = sets_.weights[position] * risk;
    sums[0] += weight;
    for (size_t j = 0; j < columns_.size(); ++j)
      sums[j + 1] += weight * columns_[j][sets_.order[position]];
  }

  // Charges a row with the hazard that it has met since it joined the sums.
  void Leave(int32_t position) {
    result_.expected[sets_.order[position]] += risk_[position] * (hazard_ - joined_[position]);
    risk_[position] = 0;
  }

  void Settle(int32_t from) {
    for (int32_t position = from; position < end_; ++position) Leave(position);
  }

  void Refresh(size_t set) {
    const int32_t begin = sets_.first_row[set];
    Settle(begin);
    time_ = sets_.time[set];
    shift_ = -kInfinity;
    for (int32_t position = begin; position < end_; ++position) {
      const bool entered =
          !sets_.has_entry() || static_cast<size_t>(sets_.first_set[position]) <= set;
      shift_ = std::max(shift_, risk_[position] = entered ? LogHazard(position) : -kInfinity);
    }
    sums_.assign(sums_.size(), 0);
    for (int32_t position = begin; position < end_; ++position) {
      joined_[position] = 0;
      Add(position, risk_[position] = std::exp(risk_[position] - shift_), sums_.data());
    }
    hazard_ = 0;
    least_ = most_ = sums_[0];
  }

  // From the next set's sums to this one's. False if they must be made afresh.
  bool Advance(size_t set) {
    const int32_t begin = sets_.first_row[set];
    const int32_t end = sets_.first_row[set + 1];
    for (int32_t position = begin; position < end; ++position) {
      joined_[position] = hazard_;
      risk_[position] = std::exp(std::min(LogHazard(position) - shift_, 200.0));
      Add(position, risk_[position], sums_.data());
    }
    most_ = std::max(most_, sums_[0]);
    if (sets_.has_entry()) {
      for (int32_t k = sets_.first_entrant[set + 1]; k < sets_.first_entrant[set + 2]; ++k) {
        Add(sets_.entrants[k], -risk_[sets_.entrants[k]], sums_.data());
        Leave(sets_.entrants[k]);
      }
    }
    least_ = std::min(least_, sums_[0]);
    return most_ < kMostDrift * least_;
  }

  void Compare(size_t set) {
    Vector tied(sums_.size());
    double events = 0;
    double rows = 0;
    for (int32_t position = sets_.first_row[set]; position < sets_.first_censored[set];
         ++position) {
      if (!seen_.IsExact(sets_.order[position])) continue;
      Add(position, risk_[position], tied.data());
      events += sets_.weights[position];
      rows += 1;
    }
    if (rows == 0) return;
    Vector all = sums_;
    if (lingers_) AddScaled(std::exp(-shift_), lingering_.row(set), all.data(), all.size());
    // Efron's method: how many more events' worth of hazard the set meets as it thins.
    const double ties = seen_.weights.kind == Weights::Kind::kSampling ? rows : events;
    const bool thins = ties > 1 && (UsesRiskSets(spec_) ? spec_.ties == "efron" : proportional_);
    const double extra =
        thins ? events / ties * EfronCorrection(ties * std::max(1.0, all[0] / tied[0]), ties).slope
              : 0;
    const double jump = (events + extra) / all[0];
    hazard_ += jump;
    if (lingers_) jumps_[set] = jump * std::exp(-shift_);
    for (int32_t position = sets_.first_row[set]; position < sets_.first_censored[set];
         ++position) {
      const size_t row = sets_.order[position];
      if (!seen_.IsExact(row)) continue;
      if (extra > 0) result_.expected[row] -= risk_[position] * extra / tied[0];
      for (size_t j = 0; j < columns_.size(); ++j) {
        const double mean = all[j + 1] / all[0];
        const double lean = extra > 0 ? extra / events * (mean - tied[j + 1] / tied[0]) : 0;
        result_.schoenfeld(row, j) = columns_[j][row] - mean - lean;
      }
    }
  }

  // Fine and Gray's rows stay at risk after a competing event. From one set to the next, their
  // weights change by the number then at risk over the number that the last set left.
  void FindLingering() {
    lingering_ = Matrix(sets_.size(), sums_.size());
    jumps_ = carry_ = Vector(sets_.size());
    Vector at_risk(sets_.size() + 1);
    for (size_t set = sets_.size(); set-- > 0;) {
      const bool is_last = set + 1 == sets_.size() || sets_.OpensStratum(set + 1);
      at_risk[set] += is_last ? 0 : at_risk[set + 1];
      for (int32_t position = sets_.first_row[set]; position < sets_.first_row[set + 1];
           ++position) {
        at_risk[set] += sets_.weights[position];
        if (!sets_.has_entry() || sets_.OpensStratum(sets_.first_set[position])) continue;
        at_risk[sets_.first_set[position] - 1] -= sets_.weights[position];
      }
    }
    for (size_t set = 1; set < sets_.size(); ++set) {
      if (sets_.OpensStratum(set)) continue;
      carry_[set] = at_risk[set] / (at_risk[set - 1] - sets_.events[set - 1]);
      double* sums = lingering_.row(set);
      AddScaled(carry_[set], lingering_.row(set - 1), sums, sums_.size());
      for (int32_t position = sets_.first_row[set - 1]; position < sets_.first_censored[set - 1];
           ++position) {
        if (seen_.Competes(sets_.order[position]))
          Add(position, carry_[set] * std::exp(LogHazard(position)), sums);
      }
    }
  }

  void ChargeLingering() {
    double ahead = 0;
    for (size_t set = sets_.size(); set-- > 0;) {
      for (int32_t position = sets_.first_row[set]; position < sets_.first_censored[set];
           ++position) {
        const size_t row = sets_.order[position];
        if (seen_.Competes(row)) result_.expected[row] += std::exp(predictors_[row]) * ahead;
      }
      ahead = carry_[set] * (jumps_[set] + ahead);
    }
  }

  const Spec& spec_;
  const FittedRows& fitted_;
  const Observed& seen_;
  const std::vector<Vector>& columns_;
  bool lingers_;
  bool proportional_;
  bool by_period_;
  Scale scale_;
  RiskSets sets_;
  Vector predictors_;

  // Since the sums were made afresh: the time and scale of their hazards, the baseline hazard
  // gathered, and the range of their total.
  double time_ = 0;
  double shift_ = 0;
  double hazard_ = 0;
  double least_ = 0;
  double most_ = 0;
  // The position after the stratum's last.
  int32_t end_ = 0;
  // For each position: its relative hazard while it is in the sums, and `hazard_` when it joined.
  Vector risk_;
  Vector joined_;
  Vector sums_;
  // For each set, where rows linger.
  Matrix lingering_;
  Vector carry_;
  Vector jumps_;
  RiskSetResiduals result_;
};

}  // namespace

RiskSetResiduals CompareWithRiskSets(const Fit& fit, const FittedRows& fitted, const Observed& seen,
                                     const std::vector<Vector>& columns) {
  return Sweep(fit, fitted, seen, columns).Run();
}

}  // namespace ogive
