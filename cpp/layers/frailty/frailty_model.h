#pragma once

#include <memory>
#include <vector>

#include "layers/frailty/frailty_search.h"

namespace ogive {

// A frailty as a layer over a survival model.
class FrailtyModel final : public Model {
 public:
  // `shared` is empty or holds the (1 | g) term; `law` is `random.formula`.
  FrailtyModel(std::unique_ptr<Model> base, const std::vector<RandomTerm>& shared, const Terms& law,
               ModelInput& input);

  const Likelihood& likelihood() const override { return likelihood_; }
  std::vector<Method> Methods() const override;
  std::vector<VarianceMethod> Variances(const std::string& method) const override;
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override;

 private:
  using Algorithm = Solution (*)(const FrailtyLikelihood&, const SolverSettings&);

  void RequireConstantLaw() const;
  // Runs it from a start that leads to the highest maximum.
  Solution Iterate(Algorithm algorithm, const SolverSettings& settings) const;
  // A law that runs to the edge of its range is a boundary, not separation.
  Solution Conclude(Solution solution, const SolverSettings& settings) const;
  bool IsAtEdge() const;
  // `use` gets the scores of the independent units, and those units.
  Covariance WithScores(
      const Vector& parameters, Units units,
      const std::function<Covariance(const UnitScores&, const Units&)>& use) const;
  void Warn(Warnings& warnings) const;
  void WarnOfCoarseSpline(const Value& fit, Warnings& warnings) const;

  std::unique_ptr<Model> base_;
  ModelInput& input_;
  FrailtyUnits units_;
  Design law_;
  FrailtyLikelihood likelihood_;

  // What solving found out, for the report.
  mutable FrailtySearch search_;
  mutable uint64_t seed_ = 1;
};

}  // namespace ogive
