// The law of greatest entropy among those with given means and correlations.
#pragma once

#include "families/gee/marginal.h"
#include "numeric/dense_algebra.h"

namespace ogive {

struct Product {
  size_t later;
  size_t earlier;
};

std::vector<Product> ListProducts(size_t count, bool squares);

struct QuadraticLaw {
  // Of the standardised outcomes, followed by their products.
  Cholesky covariance;
  // Of the binary outcomes that were observed.
  double log_probability = kNaN;
};

// Each is empty if no law has these correlations.
std::optional<QuadraticLaw> NormalLaw(const Matrix& correlations,
                                      const std::vector<Product>& products);
std::optional<QuadraticLaw> BinaryLaw(const std::vector<Component>& outcomes,
                                      const Matrix& correlations,
                                      const std::vector<Product>& products);

}  // namespace ogive
