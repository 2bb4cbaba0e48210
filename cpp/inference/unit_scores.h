// The score of each independent unit: what sandwich and outer-product variances are made from.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "core/error.h"
#include "design/groups.h"
#include "design/survey_design.h"
#include "design/weights.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

// The units that are taken to be independent: rows, or the clusters of the option `cluster`.
struct Units {
  // The frame must have been told to `Require` the column, and must outlive the result.
  static Units Read(const std::optional<std::string>& cluster, bool small_sample, Frame& frame);

  // The clusters of a sampling design.
  static Units OfSurvey(const SurveySpec& spec, Frame& frame);

  double error_df() const { return survey ? survey->df() : kInfinity; }

  const Weights* weights = nullptr;
  // For each row, its cluster. Empty if each row stands alone.
  Codes clusters;
  // The number of clusters, or of observations.
  double count = 0;
  // The number of clusters or rows.
  size_t distinct = 0;
  // Multiplies a sandwich: count / (count - 1) with `smallSample`.
  double correction = 1;
  // Hears why an error could not be computed.
  Warnings* warnings = nullptr;
  std::shared_ptr<const SurveyDesign> survey;
};

class ScoreBlocks;

// The gradient of a model's criterion, in the finest independent pieces that the model has.
struct Scores {
  // From scores that are all at hand.
  static Scores Listed(size_t parameters, std::vector<SparseVector> pieces);
  // Says that the pieces are the levels of a factor, which must outlive this.
  void TieBy(const Groups& factor, std::string what_rows_share);

  size_t parameters = 0;
  // Appends the score of one observation in a row, before weighting; or with `ties`, that of a
  // whole piece. Indices may repeat.
  std::function<void(size_t piece, SparseVector& score)> append;

  // Where the model ties rows together, as a random effect does: the piece of each row.
  const Codes* ties = nullptr;
  // How many times each such piece occurs.
  Vector copies;
  // If `cluster` could split the pieces: their names, and what their rows share.
  const Groups* groups = nullptr;
  std::string shared;

  // The rows' scores again, if the model has a quicker way to many at once.
  std::shared_ptr<ScoreBlocks> blocks;
};

// For a likelihood's own rows. Both arguments must outlive the result.
Scores RowScores(const RowLikelihood& likelihood, const Vector& parameters);

// Takes the score that `count` units share. No index occurs in it twice. A survey's scores are
// centred by passing each stratum's total too, with a negative count.
using ScoreSink = std::function<void(double count, const SparseVector& score)>;
// Passes each unit's score to the sink, so that they are never all held at once.
using UnitScores = std::function<void(const ScoreSink&)>;

// Sums pieces into units. A row of frequency w is w units of their own, or w members of its
// cluster. Without clusters, tied rows become the units, and `units` is changed to say so.
UnitScores ScoresByUnit(Scores scores, Units& units);

}  // namespace ogive
