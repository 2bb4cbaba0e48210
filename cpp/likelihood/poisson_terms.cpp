// Optimise for speed.
#include "likelihood/poisson_terms.h"

#include "design/design_block.h"

namespace ogive {

void AddPoissonTerms(const DesignMatrix& design, const Vector& observed, const Vector& expected,
                     Derivatives& derivatives) {
  DesignBlock block(design);
  for (size_t begin = 0; begin < design.rows; begin += kBlockRows) {
    block.Load(begin);
    BlockArray weights{};
    BlockArray residuals{};
    for (size_t i = 0; i < block.rows(); ++i) {
      weights[i] = expected[begin + i];
      residuals[i] = observed[begin + i] - weights[i];
    }
    block.AddTransposedProduct(residuals.data(), derivatives.gradient.data());
    block.AddCrossProduct(weights.data(), derivatives.information.corner);
  }
}

}  // namespace ogive
