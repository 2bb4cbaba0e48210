// The information of an integrated likelihood is the expected information given the effects, less
// the posterior covariance of the scores (Louis's identity). The first keeps the row model's sparse
// band. The second ties together all thresholds that share a cluster, and would make it dense.
//
// With few thresholds the band is simply stored whole. With many, the band's part of the
// covariance, C, is kept as an operator and replaced by UU' of low rank, which
// `BorderedMatrix::hidden` can hold. That loses little: an effect moves all of a cluster's
// thresholds together, so only a few smooth directions lose much information. U is grown until, in
// every direction left, C is a negligible share of the band. The border and corner are exact.
#pragma once

#include <functional>
#include <vector>

#include "numeric/bordered_matrix.h"

namespace ogive {

class InformationBuilder {
 public:
  using Operator = std::function<Vector(const Vector&)>;

  // The most thresholds for which the band is stored whole.
  static constexpr size_t kMostDense = 100;
  // The shape for a row model's shape with `extra` more dense parameters.
  static BorderedMatrix Shape(const BorderedMatrix& of_rows, size_t extra);

  // Adds to `total`, which has that shape.
  explicit InformationBuilder(BorderedMatrix& total) : total_(total) {}

  BorderedMatrix& total() { return total_; }
  // Subtracts `scale` times the covariance of the rows of `scores`, whose columns are `parameters`.
  void SubtractCovariance(double scale, const std::vector<size_t>& parameters, const Matrix& scores,
                          const Vector& mean, const Vector& probabilities);
  // Subtracts a symmetric matrix in the first `size` parameters, given as its product with a
  // vector. The operator must stay valid until `Finish`.
  void SubtractOperator(size_t size, Operator apply);
  void Finish();

 private:
  // sign * rows' rows, in some of the band's parameters.
  struct Coupling {
    double sign;
    std::vector<size_t> parameters;
    Vector rows;
  };

  // Zero if the band is stored whole.
  size_t sparse_band() const { return total_.band.size() > kMostDense ? total_.band.size() : 0; }
  Vector ApplyToBand(const Vector& direction) const;
  std::vector<Vector> LowRankColumns(const EnvelopeFactor& band) const;

  BorderedMatrix& total_;
  std::vector<Coupling> couplings_;
  std::vector<Operator> operators_;
  Matrix products_;
  Vector centred_;
};

}  // namespace ogive
