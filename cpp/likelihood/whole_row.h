#pragma once

#include <string_view>

#include "likelihood/categorical_likelihood.h"

namespace ogive {

// Walks over the rows, and in each sums derivatives over whichever outcomes the caller chooses. The
// sums are formed in the row's few channels, so the chain rule to the parameters runs once a row.
class WholeRow {
 public:
  // Both must outlive this.
  WholeRow(const CategoricalLikelihood& likelihood, const Vector& parameters)
      : likelihood_(likelihood), parameters_(parameters) {}

  // Moves to the next row and zeroes the sums. False past the last.
  bool Next();

  CategoryRange observed() const { return likelihood_.response().At(piece_.row); }
  double weight() const { return likelihood_.weights()[piece_.row]; }
  // The channels, and the derivatives from the latest `Differentiate`.
  const Piece& piece() const { return piece_; }

  // The log-probability of a range.
  double Differentiate(CategoryRange range, bool curvature) {
    return likelihood_.DifferentiateRange(piece_, range, curvature);
  }
  void AddToGradient(double factor, const Vector& slopes);
  // Adds a multiple of the latest Hessian.
  void AddToHessian(double factor);
  // Adds factor * slopes slopes' to the Hessian.
  void AddOuterToHessian(double factor, const Vector& slopes);
  const Vector& gradient() const { return gradient_; }
  // Adds the sums, times the row's weight, to a total that has the `DenseShape`.
  void AddTo(Derivatives& total);

 private:
  const CategoricalLikelihood& likelihood_;
  const Vector& parameters_;
  size_t next_ = 0;
  Piece piece_;
  Vector gradient_;
  Vector hessian_;
};

// A zero information matrix with no band, since sums over outcomes can tie any two parameters.
BorderedMatrix DenseShape(const Likelihood& likelihood);

// Fails as `too-large` if the outcome has too many categories for `user` to visit each in each row.
void RequireFewCategories(const CategoricalResponse& response, std::string_view user);

}  // namespace ogive
