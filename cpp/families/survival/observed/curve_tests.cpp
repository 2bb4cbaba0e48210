#include "families/survival/observed/curve_tests.h"

#include <algorithm>
#include <cmath>

#include "response/risk_sets.h"

namespace ogive {
namespace {

// A few seconds' arithmetic, and some hundreds of megabytes.
constexpr double kMostProducts = 2e9;
constexpr double kMostCounts = 1.2e7;

// Weights by risk set and group.
struct Counts {
  Counts(const RiskSets& sets, const Sample& sample, const Groups& groups)
      : at_risk(sets.size(), groups.size()), events(at_risk) {
    if (!sample.competing.empty()) competing = at_risk;
    Vector weight(groups.size());
    // Rows are counted too, so that rounding cannot hide a group that empties.
    Codes rows(groups.size());
    for (size_t set = sets.size(); set-- > 0;) {
      for (int32_t i = sets.first_row[set]; i < sets.first_row[set + 1]; ++i) {
        const int32_t group = groups.codes[sets.order[i]];
        weight[group] += sets.weights[i];
        ++rows[group];
        if (i >= sets.first_censored[set]) continue;
        (sample.HasEvent(sets.order[i]) ? events : competing)(set, group) += sets.weights[i];
      }
      std::copy(weight.begin(), weight.end(), at_risk.row(set));
      if (sets.OpensStratum(set)) {
        weight.assign(groups.size(), 0);
        rows.assign(groups.size(), 0);
      } else if (sets.has_entry()) {
        for (int32_t e = sets.first_entrant[set]; e < sets.first_entrant[set + 1]; ++e) {
          const int32_t group = groups.codes[sets.order[sets.entrants[e]]];
          weight[group] = --rows[group] > 0 ? weight[group] - sets.weights[sets.entrants[e]] : 0;
        }
      }
    }
  }

  size_t groups() const { return at_risk.columns(); }
  double Total(const Matrix& counts, size_t set) const {
    return Sum(Vector(counts.row(set), counts.row(set) + groups()));
  }

  Matrix at_risk;
  Matrix events;
  Matrix competing;
};

// The events expected of each group, and the covariance of the observed less those.
struct Expectation {
  explicit Expectation(size_t groups) : events(groups), covariance(groups, groups) {}

  void AddOuter(double weight, const Vector& vector) {
    for (size_t g = 0; g < vector.size() && weight != 0; ++g) {
      AddScaled(weight * vector[g], vector.data(), covariance.row(g), vector.size());
    }
  }

  Vector events;
  Matrix covariance;
};

// Tied events are drawn without replacement. Less than one event is no tie.
double TieFactor(double events, double at_risk) {
  return events > 1 && at_risk > 1 ? (at_risk - events) / (at_risk - 1) : 1;
}

void AddLogRank(const Counts& counts, size_t begin, size_t end, Expectation& out) {
  Vector shares(counts.groups());
  for (size_t set = begin; set < end; ++set) {
    const double at_risk = counts.Total(counts.at_risk, set);
    const double events = counts.Total(counts.events, set);
    const double spread = events * TieFactor(events, at_risk);
    for (size_t g = 0; g < shares.size(); ++g) {
      shares[g] = counts.at_risk(set, g) / at_risk;
      out.events[g] += events * shares[g];
      out.covariance(g, g) += spread * shares[g];
    }
    out.AddOuter(-spread, shares);
  }
}

// The log-rank statistic is Cox's score at no effect, so a row's part in it is its score residual.
Matrix DesignCovariance(const RiskSets& sets, const Counts& counts, const Groups& groups,
                        Units units) {
  const size_t size = groups.size();
  // Through each set: the hazard, and the same times each group's share of those at risk.
  Vector hazard(sets.size());
  Matrix shared(sets.size(), size);
  Vector at_risk(sets.size());
  for (size_t set = 0; set < sets.size(); ++set) {
    at_risk[set] = counts.Total(counts.at_risk, set);
    hazard[set] = sets.events[set] / at_risk[set];
    AddScaled(hazard[set] / at_risk[set], counts.at_risk.row(set), shared.row(set), size);
    if (sets.OpensStratum(set)) continue;
    hazard[set] += hazard[set - 1];
    AddScaled(1, shared.row(set - 1), shared.row(set), size);
  }
  const std::vector<RiskSpan> spans = sets.Spans();
  const auto append = [&](size_t row, SparseVector& out) {
    const RiskSpan& span = spans[row];
    for (size_t g = 0; g < size && span.position >= 0; ++g) {
      const double member = static_cast<size_t>(groups.codes[row]) == g ? 1 : 0;
      const auto met = [&](int32_t set) {
        return set < 0 ? 0 : member * hazard[set] - shared(set, g);
      };
      const double own = member - counts.at_risk(span.last, g) / at_risk[span.last];
      out.push_back({g, (span.event ? own : 0) - met(span.last) + met(span.before)});
    }
  };
  Matrix covariance(size, size);
  ScoresByUnit({size, append}, units)([&](double count, const SparseVector& score) {
    for (const auto& [g, left] : score) {
      for (const auto& [h, right] : score) covariance(g, h) += count * left * right;
    }
  });
  return covariance;
}

// Gray's risk sets keep those who had a competing event, as far as they would still be followed.
// Their sizes are estimates, so an event of either kind also moves every later term of the score.
class GrayStratum {
 public:
  GrayStratum(const Counts& counts, size_t begin, size_t end)
      : counts_(counts), begin_(begin), end_(end), free_(end - begin + 1, counts.groups()) {}

  void AddTo(Expectation& out) {
    AddExpected(out);
    AddCovariance(out);
  }

 private:
  // A group's size, as far as censoring and late entry let it be seen at this time.
  Vector Followed(size_t set) const {
    Vector followed(counts_.groups());
    for (size_t g = 0; g < followed.size(); ++g) {
      const double free = free_(set - begin_, g);
      if (free > 0) followed[g] = counts_.at_risk(set, g) / free;
    }
    return followed;
  }

  void AddExpected(Expectation& out) {
    const size_t groups = counts_.groups();
    std::fill_n(free_.row(0), groups, 1);
    Vector spared(groups, 1);
    pooled_spared_ = {1};
    for (size_t set = begin_; set < end_; ++set) {
      const Vector followed = Followed(set);
      const double events = counts_.Total(counts_.events, set);
      const double exposed = Dot(followed, spared);
      pooled_spared_.push_back(pooled_spared_.back() - (exposed > 0 ? events / Sum(followed) : 0));
      for (size_t g = 0; g < groups; ++g) {
        double& free = free_(set - begin_ + 1, g) = free_(set - begin_, g);
        if (followed[g] == 0) {
          // Entrants to a group whose curve has ended say nothing.
          out.events[g] += counts_.events(set, g);
          continue;
        }
        out.events[g] += events * followed[g] * spared[g] / exposed;
        spared[g] -= counts_.events(set, g) / followed[g];
        const double staying =
            1 - (counts_.events(set, g) + counts_.competing(set, g)) / counts_.at_risk(set, g);
        free *= staying > 1e-12 ? staying : 0;
      }
    }
  }

  void AddCovariance(Expectation& out) const {
    const size_t groups = counts_.groups();
    // Row r: how the later terms of the score move with group r's incidence.
    Matrix later(groups, groups);
    Vector effect(groups);
    for (size_t set = end_; set-- > begin_;) {
      const size_t k = set - begin_;
      const Vector followed = Followed(set);
      const double total = Sum(followed);
      const double events = counts_.Total(counts_.events, set);
      for (size_t r = 0; r < groups; ++r) {
        if (followed[r] == 0) continue;
        const double free = free_(k + 1, r);
        const double ratio = free > 0 ? pooled_spared_[k + 1] / free : 0;
        if (const double rivals = counts_.competing(set, r); rivals > 0) {
          effect.assign(later.row(r), later.row(r) + groups);
          out.AddOuter(TieFactor(rivals, counts_.at_risk(set, r)) * rivals *
                           std::pow(ratio / followed[r], 2),
                       effect);
        }
        if (events == 0) continue;
        const double rise = events / total;
        for (size_t g = 0; g < groups; ++g) {
          const double now = followed[g] * ((g == r ? 1 : 0) - followed[r] / total);
          effect[g] = now + (1 - ratio) * later(r, g);
          if (pooled_spared_[k] > 0) later(r, g) += now * rise / pooled_spared_[k];
        }
        out.AddOuter(TieFactor(events, total * free_(k, r)) * rise / followed[r], effect);
      }
    }
  }

  const Counts& counts_;
  size_t begin_;
  size_t end_;
  // Before each set, and after the last: each group's chance of no event of any cause, and the
  // chance of not having had the formula's event if the groups share one curve.
  Matrix free_;
  Vector pooled_spared_;
};

// Eliminates one group after another, passing over those that the earlier ones determine. What is
// left of their variance is rounding error, on the scale of their events.
ChiSquareTest QuadraticForm(Vector score, Matrix covariance, const Vector& events,
                            double error_df) {
  double statistic = 0;
  size_t rank = 0;
  for (size_t g = 0; g + 1 < score.size(); ++g) {
    const double pivot = covariance(g, g);
    if (!(pivot > 1e-9 * events[g])) continue;
    statistic += score[g] * score[g] / pivot;
    ++rank;
    for (size_t h = g + 1; h < score.size(); ++h) {
      const double factor = covariance(h, g) / pivot;
      score[h] -= factor * score[g];
      AddScaled(-factor, covariance.row(g), covariance.row(h), score.size());
    }
  }
  return rank > 0 ? ChiSquareTest::Of(statistic, rank, error_df) : ChiSquareTest();
}

}  // namespace

std::optional<CurveTest> TestCurves(const Sample& sample, const Groups& groups,
                                    const Groups& strata, const std::optional<Units>& survey,
                                    Warnings& warnings) {
  if (groups.size() < 2) return {};
  const bool competes = !sample.competing.empty();
  if (competes && survey) {
    warnings.Add("no-test",
                 "Gray's test takes the rows to be independent, so a survey has none. Test the "
                 "groups in a Cox model with hazard \"subdistribution\".");
    return {};
  }
  const RiskSets sets(sample.response, strata.codes, strata.size(), sample.weights);
  const auto size = static_cast<double>(groups.size());
  const double cells = static_cast<double>(survey ? sets.rows() : sets.size()) * size;
  if (cells > kMostCounts || cells * size * (competes ? size : 1) > kMostProducts) {
    warnings.Add("no-test", Cat("With ", groups.size(), " groups and ", sets.size(),
                                " times of events, the test would take too long and is left out. ",
                                "Merge some groups, or round the times."));
    return {};
  }
  const Counts counts(sets, sample, groups);
  Expectation expected(groups.size());
  for (size_t begin = 0, end = 1; begin < sets.size(); begin = end++) {
    while (end < sets.size() && !sets.OpensStratum(end)) ++end;
    if (competes) {
      GrayStratum(counts, begin, end).AddTo(expected);
    } else {
      AddLogRank(counts, begin, end, expected);
    }
  }

  if (survey) expected.covariance = DesignCovariance(sets, counts, groups, *survey);

  CurveTest result{.method = competes ? "gray" : "log-rank",
                   .observed = Vector(groups.size()),
                   .expected = expected.events};
  for (size_t set = 0; set < sets.size(); ++set) {
    AddScaled(1, counts.events.row(set), result.observed.data(), groups.size());
  }
  for (size_t g = 0; g < groups.size(); ++g) result.labels.push_back(groups.Label(g));
  result.test =
      QuadraticForm(Moved(result.observed, -1, result.expected), std::move(expected.covariance),
                    result.expected, survey ? survey->error_df() : kInfinity);
  if (result.test.df == 0) return {};
  return result;
}

}  // namespace ogive
