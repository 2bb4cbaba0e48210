#pragma once

#include "latent/level_integrator.h"
#include "numeric/random.h"

namespace ogive {

// The E step of Monte Carlo EM for one grouping factor: weighted draws of each level's effects.
class ImportanceSampler {
 public:
  // With `adapted`, draws are centred on each level's posterior. Without, they come from the
  // effects' own law, as Fu and Wang have it, which wastes most of them on a large level.
  // Derivatives are those of `complete`, which has the values and channels of `rows`.
  ImportanceSampler(const RowLikelihood& rows, const RowLikelihood& complete,
                    const RandomStructure& structure, bool uniform, bool adapted);

  // Adds the posterior means of the score and information given the effects, and returns the mean
  // over levels of E[u u']. With `louis`, the variance of the score is taken off the information.
  // Each level's draws, with their posterior probabilities, are put in `kept` unless it is null.
  Matrix Expect(const Vector& parameters, size_t draws, Random& random, bool louis,
                Derivatives& total, std::vector<Rule>* kept = nullptr);
  // The mean log-likelihood over draws that were kept, as `Likelihood::Evaluate` gives one.
  double Average(const Vector& parameters, const std::vector<Rule>& kept, Derivatives* total);

 private:
  void DrawStandard(size_t draws, Random& random);
  void MatchMoments();

  size_t dimension_;
  Scheme scheme_;
  LevelIntegrator levels_;
  Conditional conditional_;
  ClusterIntegral integral_;
  // Draws for a standard law, before they are moved to a level.
  Rule standard_;
};

}  // namespace ogive
