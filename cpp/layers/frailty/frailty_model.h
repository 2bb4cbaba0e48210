#pragma once

#include <memory>
#include <vector>

#include "layers/frailty/frailty_search.h"

namespace ogive {

// A frailty as a layer over a model with one linear predictor.
class FrailtyModel final : public Layer {
 public:
  using Maximiser = Solution (*)(const FrailtyLikelihood&, const SolverSettings&);

  // `shared` is empty or holds the (1 | g) term; `law` is `random.formula`.
  FrailtyModel(ModelPointer conditional, const std::vector<RandomTerm>& shared, const Terms& law,
               ModelInput& input);

  const FrailtyLikelihood& likelihood() const override { return likelihood_; }
  Scores ScoresAt(const Vector& parameters) const override;
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(Fit& fit, Warnings& warnings) const override;
  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override;

  // Runs an algorithm from a start that leads to the highest maximum.
  Solution Iterate(Maximiser maximise, const SolverSettings& settings) const;

 private:
  void RequireConstantLaw() const;
  // A law that runs to the edge of its range is a boundary, not separation.
  Solution Conclude(Solution solution, const SolverSettings& settings) const;

  ModelInput& input_;
  std::vector<RandomTerm> shared_;
  FrailtyUnits units_;
  Design law_;
  FrailtyLikelihood likelihood_;

  // What solving found out, for the report.
  mutable FrailtySearch search_;
};

}  // namespace ogive
