#include "inference/unit_scores.h"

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

}  // namespace

void Units::Require(const Options& spec, Frame& frame) {
  const Value& name = spec.values()["cluster"];
  if (name.kind() == Value::Kind::kText) frame.Require(Expression::ColumnNamed(name.AsText()));
}

Units Units::Read(Options& spec, Frame& frame, bool correctable) {
  Units units{
      .count = frame.total_weight(), .distinct = frame.rows(), .warnings = &frame.warnings()};
  if (const auto name = spec.Text("cluster")) {
    Groups groups = ReadGroups({Expression::ColumnNamed(*name)}, frame);
    units.count = static_cast<double>(groups.size());
    units.distinct = groups.size();
    units.clusters = std::move(groups.codes);
    if (units.count < 2) {
      Fail(kNoVariation, "Every row has the same value of ", Quote(*name),
           ", so there is only one cluster. Errors by \"cluster\" need many.");
    }
    WarnOfFewClusters(*name, units.clusters, units.distinct, frame.weights(), frame.warnings());
  }
  if (correctable && spec.Flag("smallSample", false)) {
    if (units.count <= 1) {
      Fail(kBadOption, "Option \"smallSample\" needs more than one observation, but the weights ",
           "add up to ", units.count, ".");
    }
    units.correction = units.count / (units.count - 1);
  }
  return units;
}

UnitScores ScoresByUnit(RowScore row_score, size_t parameters, const Vector& weights,
                        const Units& units) {
  return [row_score = std::move(row_score), parameters, &weights, &units](const ScoreSink& sink) {
    SparseSum sum(parameters);
    SparseVector score;
    const auto add = [&](size_t row, double weight) {
      score.clear();
      row_score(row, score);
      sum.Add(weight, score);
    };
    if (units.clusters.empty()) {
      for (size_t row = 0; row < weights.size(); ++row) {
        add(row, 1);
        sum.Flush(weights[row], sink);
      }
      return;
    }
    const Codes order = SortIntoBuckets(units.clusters, units.distinct).items;
    for (size_t i = 0; i < order.size(); ++i) {
      add(order[i], weights[order[i]]);
      const bool last =
          i + 1 == order.size() || units.clusters[order[i + 1]] != units.clusters[order[i]];
      if (last) sum.Flush(1, sink);
    }
  };
}

UnitScores ScoresByUnit(const RowLikelihood& likelihood, const Vector& parameters,
                        const Units& units) {
  const auto row_score = [&, piece = Piece()](size_t row, SparseVector& score) mutable {
    piece.row = row;
    const size_t pieces = likelihood.CountPieces(row);
    for (piece.index = 0; piece.index < pieces; ++piece.index) {
      likelihood.Describe(piece);
      piece.ComputeInputs(parameters);
      likelihood.Differentiate(piece);
      for (size_t c = 0; c < piece.channels.size(); ++c) {
        for (const auto& [index, value] : piece.channels[c].weights) {
          score.push_back({index, piece.gradient[c] * value});
        }
      }
    }
  };
  return ScoresByUnit(row_score, parameters.size(), likelihood.weights(), units);
}

}  // namespace ogive
