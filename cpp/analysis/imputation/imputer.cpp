#include "analysis/imputation/imputer.h"

#include <algorithm>

#include "analysis/imputation/imputation.h"
#include "latent/cluster_integral.h"

namespace ogive {
namespace {

constexpr size_t kLeastCopies = 20;
// For a number: its present value, and fresh draws from its regression.
constexpr size_t kCandidates = 12;
// Where the outcome says much about a number, few candidates suit it, and it takes more rounds.
constexpr int kMostRounds = 10;
constexpr double kEnoughMoved = 0.85;
constexpr size_t kRowsAtOnce = 100000;

// A cycle keeps about the fraction of missing information of where it started. The root of the
// share of incomplete rows stands for that fraction, with room to spare.
size_t CountCycles(double incomplete_share) {
  const double kept = std::sqrt(std::min(incomplete_share, 0.9));
  return static_cast<size_t>(std::clamp(std::ceil(std::log(0.05) / std::log(kept)), 3.0, 30.0));
}

// Values for some gaps, as rows for the model of the outcome to judge.
struct Candidates {
  // A value for each candidate, and the log of its weight.
  Vector values;
  Vector log_weights;
  // For each row, which of the rows used it is, and which candidate it holds.
  std::vector<size_t> owners;
  std::vector<size_t> held;

  void Add(const std::vector<size_t>& gap, double value, double log_weight) {
    owners.insert(owners.end(), gap.begin(), gap.end());
    held.resize(owners.size(), values.size());
    values.push_back(value);
    log_weights.push_back(log_weight);
  }
};

// Empty if none is possible.
std::optional<size_t> Choose(Vector log_weights, Random& random) {
  if (!std::isfinite(Normalise(log_weights))) return {};
  size_t chosen = 0;
  for (double ahead = random.Uniform(); chosen + 1 < log_weights.size(); ++chosen) {
    ahead -= log_weights[chosen];
    if (ahead <= 0) break;
  }
  return chosen;
}

}  // namespace

Imputer::Imputer(const Table& table, const Spec& spec, const Monitor& monitor)
    : monitor_(monitor),
      plain_(WithoutImputation(spec)),
      gaps_(table, plain_),
      start_{gaps_.columns()} {
  if (start_.columns.empty()) return;
  const double share = gaps_.incomplete_share();
  copies_ = spec.imputations.value_or(
      std::max(kLeastCopies, static_cast<size_t>(std::ceil(100 * std::min(share, 1.0)))));
  cycles_ = CountCycles(share);
  {
    const EditedTable rough = gaps_.Complete(start_.columns);
    Fitting fitting(rough, plain_, monitor);
    seen_ = SeenOutcomes::Read(fitting.Run(), fitting.input());
    if (TiedOutcomes::AppliesTo(plain_)) start_.ties.emplace(fitting.input());
    frozen_ = fitting.Freeze();
  }
  Random random(Scramble(spec.seed));
  for (size_t cycle = 1; cycle <= 2 * cycles_; ++cycle) {
    monitor("Starting to impute", static_cast<int>(cycle), kNaN);
    Cycle(start_, random);
  }
  pilot_.emplace(pilot_table_.emplace(gaps_.Complete(start_.columns)), plain_, monitor);
  frozen_ = pilot_->Freeze();
}

std::vector<Vector> Imputer::StudyCopies(const std::function<Vector(const Table&)>& study) const {
  return monitor_.RunIndependent(copies_, [&](size_t copy) {
    monitor_("Imputing", static_cast<int>(copy) + 1, kNaN);
    Random random(Scramble(plain_.seed) + copy + 1);
    Chain chain = start_;
    for (size_t cycle = 0; cycle < cycles_; ++cycle) Cycle(chain, random);
    return study(gaps_.Complete(chain.columns));
  });
}

void Imputer::Cycle(Chain& chain, Random& random) const {
  auto& [columns, ties] = chain;
  const EditedTable completed = gaps_.Complete(columns);
  Fitting fitting(completed, frozen_, {}, {});
  const OutcomeDraw outcome(fitting.Run(), fitting.model(), seen_, random);
  if (ties) {
    std::vector<NormalRange> ranges;
    outcome.LogLiks(EditedTable(completed, gaps_.rows()),
                    RowsWhere(gaps_.rows().size(), [](size_t) { return true; }), &ranges);
    ties->Learn(std::move(ranges), random);
  }
  for (size_t target = 0; target < columns.size(); ++target) {
    if (!columns[target].has_gaps()) continue;
    const CovariateDraw covariate(columns, target, gaps_.weights(), gaps_.clusters(), random);
    const double enough = kEnoughMoved * static_cast<double>(columns[target].gaps.size());
    std::vector<std::vector<std::vector<size_t>>> turns(ties ? ties->turns() : 1);
    for (const std::vector<size_t>& gap : columns[target].gaps)
      turns[ties ? ties->TurnOf(gap[0]) : 0].push_back(gap);
    size_t moves = 0;
    for (int round = 0; round < kMostRounds; ++round) {
      for (const auto& gaps : turns) {
        moves += Redraw(chain, target, gaps, outcome, covariate, random);
        if (ties) ties->Mix(random);
      }
      if (columns[target].has_levels() || static_cast<double>(moves) >= enough) break;
    }
  }
}

// Levels are weighed exactly. With a number's present value among the candidates, a choice by
// likelihood leaves its conditional law as it is, however few they are.
size_t Imputer::Redraw(Chain& chain, size_t target, const std::vector<std::vector<size_t>>& gaps,
                       const OutcomeDraw& outcome, const CovariateDraw& covariate,
                       Random& random) const {
  auto& [columns, ties] = chain;
  const EditedTable completed = gaps_.Complete(columns);
  SourceColumn& column = columns[target];
  const size_t each = column.has_levels() ? column.examples.size() : kCandidates;
  size_t moves = 0;
  for (size_t first = 0, end = 0; first < gaps.size(); first = end) {
    Candidates candidates;
    for (; end < gaps.size() && candidates.owners.size() < kRowsAtOnce; ++end) {
      const std::vector<size_t>& gap = gaps[end];
      if (column.has_levels()) {
        const Vector chances = covariate.LogChances(gap[0]);
        for (size_t k = 0; k < each; ++k) candidates.Add(gap, static_cast<double>(k), chances[k]);
        continue;
      }
      candidates.Add(gap, column.values[gap[0]], 0);
      for (size_t k = 1; k < each; ++k)
        candidates.Add(gap, column.Admit(covariate.DrawNumber(gap[0], random)), 0);
    }
    std::vector<size_t> rows;
    Vector values;
    for (const size_t owner : candidates.owners) rows.push_back(gaps_.rows()[owner]);
    for (const size_t held : candidates.held) values.push_back(candidates.values[held]);
    EditedTable trial(completed, std::move(rows));
    trial.Put(column.Write(values));
    std::vector<NormalRange> ranges;
    const Vector log_liks = outcome.LogLiks(trial, candidates.owners, ties ? &ranges : nullptr);
    for (size_t row = 0; row < log_liks.size(); ++row) {
      const double gain = ties ? ties->LogGain(candidates.owners[row], ranges[row]) : 0;
      candidates.log_weights[candidates.held[row]] +=
          std::isfinite(gain) ? log_liks[row] + gain : -kInfinity;
    }

    for (size_t g = first; g < end; ++g) {
      const size_t begin = (g - first) * each;
      const double* own = &candidates.log_weights[begin];
      const std::optional<size_t> chosen = Choose(Vector(own, own + each), random);
      if (!chosen) continue;
      moves += *chosen > 0 ? 1 : 0;
      // With ties, each gap is one row.
      if (ties) ties->Move(gaps[g][0], ranges[begin + *chosen], random);
      for (const size_t row : gaps[g]) column.values[row] = candidates.values[begin + *chosen];
    }
  }
  return moves;
}

Vector Across(const std::vector<Vector>& copies, size_t index) {
  Vector values;
  for (const Vector& copy : copies) values.push_back(copy.at(index));
  return values;
}

double CompleteDf(const Fit& fit) {
  if (std::isfinite(fit.estimates.error_df)) return fit.estimates.error_df;
  const double size =
      fit.traits.outcome == Outcome::kTime ? fit.events.value_or(fit.nobs) : fit.nobs;
  const auto slopes = std::count_if(fit.coefficients.begin(), fit.coefficients.end(),
                                    [](const WaldRow& row) { return row.part != "threshold"; });
  return std::max(size - static_cast<double>(slopes), 1.0);
}

}  // namespace ogive
