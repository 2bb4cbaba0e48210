// Optimise for balance.
#include "inference/unit_scores.h"

#include <utility>

#include "design/groups.h"
#include "inference/few_clusters.h"
#include "numeric/buckets.h"

namespace ogive {
namespace {

// Adds up sparse vectors, in time that does not depend on the number of parameters.
class SparseSum {
 public:
  explicit SparseSum(size_t parameters) : place_(parameters, -1) {}

  void Add(double weight, const SparseVector& terms) {
    for (const auto& [index, value] : terms) {
      if (place_[index] < 0) {
        place_[index] = static_cast<int32_t>(total_.size());
        total_.push_back({index, 0});
      }
      total_[place_[index]].value += weight * value;
    }
  }

  void Flush(double count, const ScoreSink& sink) {
    sink(count, total_);
    for (const SparseEntry& entry : total_) place_[entry.index] = -1;
    total_.clear();
  }

 private:
  Codes place_;
  SparseVector total_;
};

// Where the clusters' totals fit in this many numbers, the rows can be visited in their own order,
// which is far kinder to the cache than cluster by cluster.
constexpr double kMostDenseTotals = 1 << 20;

void SumDensely(const Scores& scores, const Vector& weights, const Codes& clusters, size_t distinct,
                const ScoreSink& sink) {
  Matrix totals(distinct, scores.parameters);
  SparseVector score;
  for (size_t piece = 0; piece < clusters.size(); ++piece) {
    score.clear();
    scores.append(piece, score);
    double* total = totals.row(clusters[piece]);
    for (const auto& [index, value] : score) total[index] += weights[piece] * value;
  }
  for (size_t cluster = 0; cluster < distinct; ++cluster) {
    score.clear();
    for (size_t j = 0; j < scores.parameters; ++j) {
      if (totals(cluster, j) != 0) score.push_back({j, totals(cluster, j)});
    }
    sink(1, score);
  }
}

// The cluster of each piece of tied rows. Without clusters, the pieces become the units.
Codes ClustersOfPieces(const Scores& scores, Units& units) {
  const Codes& ties = *scores.ties;
  const std::string name = scores.groups != nullptr ? Join(scores.groups->names, ":") : "";
  if (units.clusters.empty()) {
    units.distinct = scores.copies.size();
    units.count = Sum(scores.copies);
    if (units.correction != 1) units.correction = units.count / (units.count - 1);
    if (!name.empty())
      WarnOfFewClusters(name, ties, units.distinct, units.weights->values, *units.warnings);
    return {};
  }
  Codes clusters(scores.copies.size(), -1);
  for (size_t row = 0; row < ties.size(); ++row) {
    const int32_t earlier = std::exchange(clusters[ties[row]], units.clusters[row]);
    if (earlier < 0 || earlier == units.clusters[row]) continue;
    if (scores.groups == nullptr) {
      Fail(kBadOption,
           "The model ties together rows of different clusters of the survey. Each "
           "\"survey.cluster\" must be made of whole levels of \"cluster\".");
    }
    Fail(kBadOption, "Option ", Quote(units.survey ? "survey" : "cluster"), " splits ",
         scores.groups->Label(ties[row]), ", whose rows share ", scores.shared,
         ". Each cluster must be made of whole levels of ", Quote(name), ".");
  }
  return clusters;
}

// Σ c (t - mean)(t - mean)' over a stratum's n clusters is Σ c t t' - (c / n) (Σ t)(Σ t)'. That
// holds with clusters outside the domain too, whose t is zero.
UnitScores CentredInStrata(UnitScores by_cluster, size_t parameters,
                           std::shared_ptr<const SurveyDesign> design) {
  return [by_cluster = std::move(by_cluster), parameters,
          design = std::move(design)](const ScoreSink& sink) {
    const Codes& strata = design->stratum_of_cluster;
    SparseSum total(parameters);
    size_t next = 0;
    by_cluster([&](double /*count*/, const SparseVector& score) {
      const int32_t own = strata[next++];
      const auto [clusters, inflation] = design->strata[own];
      sink(inflation, score);
      total.Add(1, score);
      if (next == strata.size() || strata[next] != own) total.Flush(-inflation / clusters, sink);
    });
  };
}

}  // namespace

Units Units::OfSurvey(const SurveySpec& spec, Frame& frame) {
  auto design = std::make_shared<const SurveyDesign>(SurveyDesign::Read(spec, frame));
  return {.weights = &frame.weighting(),
          .clusters = design->cluster_of_row,
          .count = static_cast<double>(design->clusters()),
          .distinct = design->clusters(),
          .warnings = &frame.warnings(),
          .survey = design};
}

Units Units::Read(const std::optional<std::string>& cluster, bool small_sample, Frame& frame) {
  const Weights& weights = frame.weighting();
  const bool are_counts = weights.kind == Weights::Kind::kFrequency;
  Units units{.weights = &weights,
              .count = are_counts ? frame.total_weight() : static_cast<double>(frame.rows()),
              .distinct = frame.rows(),
              .warnings = &frame.warnings()};
  if (cluster) {
    Groups groups = ReadGroups({Expression::ColumnNamed(*cluster)}, frame);
    units.count = static_cast<double>(groups.size());
    units.distinct = groups.size();
    units.clusters = std::move(groups.codes);
    if (units.count < 2) {
      Fail(kNoVariation, "Every row has the same value of ", Quote(*cluster),
           ", so there is only one cluster. Errors by \"cluster\" need many.");
    }
    WarnOfFewClusters(*cluster, units.clusters, units.distinct, frame.weights(), frame.warnings());
  }
  if (small_sample) {
    if (units.count <= 1) {
      Fail(kBadOption, "Option \"smallSample\" needs more than one observation, but the weights ",
           "add up to ", units.count, ".");
    }
    units.correction = units.count / (units.count - 1);
  }
  return units;
}

Scores Scores::Listed(size_t parameters, std::vector<SparseVector> pieces) {
  return {parameters, [pieces = std::move(pieces)](size_t piece, SparseVector& score) {
            score.insert(score.end(), pieces[piece].begin(), pieces[piece].end());
          }};
}

void Scores::TieBy(const Groups& factor, std::string what_rows_share) {
  ties = &factor.codes;
  copies.assign(factor.size(), 1);
  groups = &factor;
  shared = std::move(what_rows_share);
}

UnitScores ScoresByUnit(Scores scores, Units& units) {
  const bool tied = scores.ties != nullptr;
  Codes clusters = tied ? ClustersOfPieces(scores, units) : units.clusters;
  const size_t parameters = scores.parameters;
  UnitScores by_unit = [scores = std::move(scores), clusters = std::move(clusters), tied,
                        rows = units.weights, distinct = units.distinct](const ScoreSink& sink) {
    const Vector& weights = tied ? scores.copies : rows->values;
    const bool are_counts = tied || rows->kind == Weights::Kind::kFrequency;
    SparseSum sum(scores.parameters);
    SparseVector score;
    const auto add = [&](size_t piece, double weight) {
      score.clear();
      scores.append(piece, score);
      sum.Add(weight, score);
    };
    if (clusters.empty()) {
      for (size_t piece = 0; piece < weights.size(); ++piece) {
        add(piece, are_counts ? 1 : weights[piece]);
        sum.Flush(are_counts ? weights[piece] : 1, sink);
      }
      return;
    }
    if (static_cast<double>(distinct) * static_cast<double>(scores.parameters) <=
        kMostDenseTotals) {
      return SumDensely(scores, weights, clusters, distinct, sink);
    }
    const Codes order = SortIntoBuckets(clusters, distinct).items;
    for (size_t i = 0; i < order.size(); ++i) {
      add(order[i], weights[order[i]]);
      if (i + 1 == order.size() || clusters[order[i + 1]] != clusters[order[i]]) sum.Flush(1, sink);
    }
  };
  return units.survey ? CentredInStrata(std::move(by_unit), parameters, units.survey) : by_unit;
}

}  // namespace ogive
