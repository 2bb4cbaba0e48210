#include "families/cox/split_follow_up.h"

#include <algorithm>
#include <cmath>

#include "core/limits.h"
#include "design/aliasing.h"
#include "design/non_parallel.h"
#include "families/cox/partial_likelihood.h"
#include "numeric/rank.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

constexpr size_t kMostPeriods = 100;
constexpr size_t kMostStretches = 10000000;

// The first period includes time zero, and the one after the last stated break has no end.
std::string PeriodLabel(const Breaks& breaks, double time) {
  const Vector& ends = breaks.ends;
  if (ends.empty()) {
    const double count = std::max(std::ceil(time / breaks.width - 1e-9), 1.0);
    // Three times 0.1 must read as 0.3.
    const auto tidy = [](double end) {
      const double rounded = std::round(end * 1e9) / 1e9;
      return SameButForRounding(rounded, end) ? rounded : end;
    };
    return Cat(tidy((count - 1) * breaks.width), " to ", tidy(count * breaks.width));
  }
  const auto end = std::lower_bound(ends.begin() + 1, ends.end(), SnapTo(ends, time));
  return end == ends.end() ? Cat(ends.back(), " onwards") : Cat(end[-1], " to ", *end);
}

PeriodSlopes FindPeriods(const Breaks& breaks, const Vector& event_times, Vector& first_times) {
  PeriodSlopes slopes;
  for (const double time : Rank(event_times).distinct) {
    std::string label = PeriodLabel(breaks, time);
    if (slopes.labels.empty() || label != slopes.labels.back()) {
      slopes.labels.push_back(std::move(label));
      slopes.last_times.emplace_back();
      first_times.push_back(time);
    }
    slopes.last_times.back() = time;
  }
  if (first_times.size() > kMostPeriods) {
    Fail(kTooLarge, "Option \"breaks\" makes ", first_times.size(), " periods with events, and ",
         "the most for a Cox model is ", kMostPeriods, ". Use wider periods.");
  }
  if (first_times.size() == 1) {
    Fail(kBadOption,
         "With these \"breaks\" every event is in one period, so no effect can change. ",
         "Put a break between the first and last event times, ", first_times[0], " and ",
         slopes.last_times[0], ".");
  }
  return slopes;
}

}  // namespace

SplitFollowUp::SplitFollowUp(const Breaks& breaks, const std::vector<Term>& varying,
                             const SurvivalResponse& response, const Timeline& timeline,
                             const RiskSets& whole, Frame& frame, Design& design)
    : slopes_(FindPeriods(breaks, whole.time, first_times_)),
      sets_(Cut(response, timeline.strata, frame.weights())) {
  Design part = SplitOff(varying, design);
  slopes_.encoding = std::move(part.encoding);
  slopes_.first = sets_.size() + design.encoding.size();
  const size_t columns = design.encoding.size() + slopes_.labels.size() * slopes_.encoding.size();
  if (columns > limits::kDesignColumns ||
      static_cast<double>(columns) * static_cast<double>(row_.size()) > limits::kDesignCells / 4) {
    Fail(kTooLarge, "Option \"nonParallel\" makes ", columns, " slopes, too many for these rows. ",
         "Use fewer terms in it, or fewer \"breaks\".");
  }
  design.matrix = Expand(design.matrix, part.matrix);
  KeepDetermined(design.encoding.size(), design.matrix, frame.warnings());
}

RiskSets SplitFollowUp::Cut(const SurvivalResponse& response, const Strata& strata,
                            const Vector& weights) {
  const auto periods = static_cast<int32_t>(first_times_.size());
  SurvivalResponse cut;
  Codes groups;
  Vector cut_weights;
  for (size_t row = 0; row < weights.size(); ++row) {
    const double time = response.time[row];
    for (int32_t k = 0; k < periods && first_times_[k] <= time; ++k) {
      const double last = slopes_.last_times[k];
      if (!response.entry.empty()) {
        if (response.entry[row] >= last) continue;
        cut.entry.push_back(response.entry[row]);
      }
      cut.time.push_back(std::min(time, last));
      cut.event.push_back(time <= last ? response.event[row] : 0);
      cut_weights.push_back(weights[row]);
      groups.push_back(strata.codes()[row] * periods + k);
      row_.push_back(static_cast<int32_t>(row));
      period_.push_back(k);
    }
    if (row_.size() > kMostStretches) {
      Fail(kTooLarge,
           "Option \"breaks\" cuts follow-up into too many stretches. Use fewer periods.");
    }
  }
  return {cut, groups, strata.size() * periods, cut_weights};
}

DesignMatrix SplitFollowUp::Expand(const DesignMatrix& common, const DesignMatrix& varying) const {
  DesignMatrix matrix = common.Rows(row_);
  const DesignMatrix stretched = varying.Rows(row_);
  for (int32_t k = 0; k < static_cast<int32_t>(first_times_.size()); ++k) {
    for (const ColumnValues& column : stretched.columns) {
      Vector& values = matrix.columns.emplace_back(column.Unpacked()).stored();
      for (size_t i = 0; i < values.size(); ++i) values[i] = period_[i] == k ? values[i] : 0;
    }
  }
  return matrix;
}

// A slope is determined if its column varies within its period's risk sets, beyond the others.
void SplitFollowUp::KeepDetermined(size_t common, DesignMatrix& matrix, Warnings& warnings) {
  const size_t width = slopes_.encoding.size();
  const PartialLikelihood likelihood(sets_, {matrix.rows, matrix.columns}, false);
  Derivatives derivatives(likelihood.Shape());
  likelihood.Evaluate(likelihood.Start(), &derivatives);
  Vector events(first_times_.size());
  for (size_t set = 0; set < sets_.size(); ++set) {
    events[slopes_.PeriodOf(sets_.time[set])] += sets_.events[set];
  }
  Vector sizes(common);
  for (size_t j = common; j < matrix.columns.size(); ++j) {
    const double reach = MaxAbs(matrix.columns[j].stored());
    sizes.push_back(events[(j - common) / width] * reach * reach / 100);
  }
  const std::vector<bool> aliased = FindAliased(std::move(derivatives.information.corner), sizes);
  std::vector<ColumnValues> all = std::exchange(matrix.columns, {});
  Strings names;
  for (size_t j = 0; j < all.size(); ++j) {
    if (j >= common && aliased[j]) {
      names.push_back(Cat(slopes_.labels[(j - common) / width], "/",
                          slopes_.encoding.ColumnName((j - common) % width)));
      continue;
    }
    if (j >= common) slopes_.owners.push_back(static_cast<int32_t>(j - common));
    matrix.columns.push_back(std::move(all[j]));
  }
  if (names.empty()) return;
  warnings.Add("aliased", Cat("The rows at risk in a period do not determine ", QuotedList(names),
                              ", so that was left out. Predictions there hold only for rows like ",
                              "those. Use fewer \"breaks\"."));
}

Scores SplitFollowUp::ByRow(Scores of_stretches) const {
  return {of_stretches.parameters,
          [this, append = std::move(of_stretches.append)](size_t row, SparseVector& out) {
            const auto [begin, end] =
                std::equal_range(row_.begin(), row_.end(), static_cast<int32_t>(row));
            for (auto stretch = begin; stretch != end; ++stretch)
              append(stretch - row_.begin(), out);
          }};
}

}  // namespace ogive
