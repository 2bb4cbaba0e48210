#pragma once

#include <vector>

#include "layers/frailty/frailty_integral.h"

namespace ogive {

// The likelihood of a model with its frailties integrated out.
class FrailtyLikelihood final : public Likelihood {
 public:
  // `law` is the design of v. Both must outlive this.
  FrailtyLikelihood(const FrailtyUnits& units, const DesignMatrix& law);

  BorderedMatrix Shape() const override { return shape_; }
  Vector Start() const override { return start_; }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  double total_weight() const override { return units_.rows.total_weight(); }
  std::vector<Bound> Bounds() const override { return units_.rows.Bounds(); }
  double noise() const override;

  // The same with another start.
  FrailtyLikelihood From(Vector start) const;
  // What an M step maximises: the mean log-likelihood of the data with these frailties, one entry
  // for each unit. Marginal survival through a late entry stays an integral. `imputed` must outlive
  // the result.
  FrailtyLikelihood Completed(const std::vector<Imputed>& imputed) const;

  // The score of each unit. For a row with a frailty of its own, that of one observation.
  std::vector<SparseVector> UnitScores(const Vector& parameters) const;
  // Each unit's posterior.
  std::vector<Imputed> Weigh(const Vector& parameters) const;
  // As `FrailtyIntegral::Draw`, for each unit.
  std::vector<Imputed> Draw(const Vector& parameters, std::optional<size_t> even_draws,
                            Random& random) const;

  const FrailtyUnits& units() const { return units_; }
  const DesignMatrix& law() const { return law_; }

 private:
  FrailtyLaw LawOf(const FrailtyTerm& term, const Vector& parameters) const;
  void AddLawDerivatives(const FrailtyTerm& term, const Taylor& in_law,
                         const FrailtyIntegral& integral, Derivatives& total) const;

  const FrailtyUnits& units_;
  const DesignMatrix& law_;
  BorderedMatrix shape_;
  Vector start_;
  const std::vector<Imputed>* imputed_ = nullptr;
};

}  // namespace ogive
