// Optimise for balance.
#include "analysis/averages/survey_influence.h"

#include <cmath>

namespace ogive {
namespace {

// The covariance of every parameter with a linear function of them.
Vector WithEachParameter(const Covariance& covariance, const SparseVector& gradient) {
  const Matrix& regression = covariance.regression();
  const Vector dense = covariance.WithEachDense(gradient);
  Vector found(regression.rows());
  for (const auto& [index, slope] : gradient) {
    if (index < found.size()) found[index] += slope;
  }
  covariance.precision().Forward(found.data(), 1);
  covariance.precision().Backward(found.data(), 1);
  for (size_t k = 0; k < found.size(); ++k)
    found[k] -= Dot(regression.row(k), dense.data(), dense.size());
  found.insert(found.end(), dense.begin(), dense.end());
  return found;
}

bool AreSameEstimates(const Vector& one, const Vector& other) {
  return one.size() == other.size() && MaxAbs(Moved(one, -1, other)) < 1e-4;
}

}  // namespace

SurveyInfluence::SurveyInfluence(const Fit& fit, const Table& table)
    : cluster_of_row_(table.rows(), -1) {
  FrameSpec spec = fit.spec.frame;
  spec.levels.clear();
  Warnings repeated;
  Frame frame(table, spec, repeated);
  design_ = SurveyDesign::Read(*spec.survey, frame);
  const std::vector<size_t> rows = frame.TableRows();
  for (size_t i = 0; i < rows.size(); ++i) cluster_of_row_[rows[i]] = design_.cluster_of_row[i];
  try {
    FindScores(fit, table);
  } catch (const Error& error) {
    // Rows that the model cannot be fitted to are not its own.
    if (error.code() == kInternal) throw;
  }
}

// A saved fit holds no row's score, so the model is fitted again.
void SurveyInfluence::FindScores(const Fit& fit, const Table& table) {
  if (table.rows() != fit.rows_given) return;
  Fitting fitting(table, fit.spec, {});
  const Solution solution = fitting.Solve();
  if (!AreSameEstimates(solution.parameters, fit.estimates.parameters)) return;
  const Model& model = fitting.model();
  std::optional<Extension> extension = model.Extend(solution, /*with_scores=*/true);
  if (extension && !extension->scores) return;
  const auto& other_equations = model.algorithm().scores;
  const Scores scores = extension         ? *extension->scores
                        : other_equations ? other_equations(solution.parameters)
                                          : model.ScoresAt(solution.parameters);
  Frame& frame = fitting.input().frame;
  const std::vector<size_t> rows = frame.TableRows();
  std::vector<SparseVector> totals(clusters());
  std::vector<bool> is_counted(scores.ties != nullptr ? scores.copies.size() : rows.size());
  SparseVector score;
  for (size_t i = 0; i < rows.size(); ++i) {
    const size_t piece = scores.ties != nullptr ? (*scores.ties)[i] : i;
    if (is_counted[piece]) continue;
    is_counted[piece] = true;
    const double weight = scores.ties != nullptr ? scores.copies[piece] : frame.weights()[i];
    score.clear();
    scores.append(piece, score);
    for (const auto& [index, value] : score)
      totals[ClusterOf(rows[i])].push_back({index, weight * value});
  }
  for (SparseVector& total : totals) scores_.push_back(Merged(std::move(total)));
  bread_ = extension ? extension->estimates.covariance : model.Bread(solution);
}

Dual SurveyInfluence::Linearise(const Dual& quantity, Vector moves) const {
  SparseVector of_parameters;
  SparseVector gradient;
  // Clusters take the even inputs, and leave the odd ones to what is unknown of random effects.
  for (const auto& [index, slope] : quantity.gradient) {
    if (index >= kFirstIndependentInput) {
      gradient.push_back({2 * index - kFirstIndependentInput + 1, slope});
    } else {
      (bread_ ? of_parameters : gradient).push_back({index, slope});
    }
  }
  if (bread_) {
    const Vector reach = WithEachParameter(*bread_, of_parameters);
    for (size_t c = 0; c < clusters(); ++c) moves[c] += Dot(scores_[c], reach);
  }

  const std::vector<SurveyDesign::Stratum>& strata = design_.strata;
  Vector means(strata.size());
  // Clusters that hold no row of the domain move nothing, and so lie the mean below the mean.
  Vector outside;
  for (const SurveyDesign::Stratum& stratum : strata) outside.push_back(stratum.clusters);
  for (size_t c = 0; c < clusters(); ++c) {
    const size_t h = design_.stratum_of_cluster[c];
    means[h] += moves[c] / strata[h].clusters;
    --outside[h];
  }
  for (size_t c = 0; c < clusters(); ++c) {
    const size_t h = design_.stratum_of_cluster[c];
    gradient.push_back(
        {kFirstIndependentInput + 2 * c, std::sqrt(strata[h].inflation) * (moves[c] - means[h])});
  }
  for (size_t h = 0; h < strata.size(); ++h) {
    gradient.push_back({kFirstIndependentInput + 2 * (clusters() + h),
                        std::sqrt(strata[h].inflation * outside[h]) * means[h]});
  }
  return {quantity.value, std::move(gradient)};
}

}  // namespace ogive
