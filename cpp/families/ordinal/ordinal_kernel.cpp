// Optimise for balance.
#include "families/ordinal/ordinal_kernel.h"

#include <algorithm>

#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;

std::vector<const DesignMatrix*> DesignsOf(const OrdinalDesign& design) {
  if (!design.has_scale()) return {&design.location.matrix};
  return {&design.location.matrix, &design.scale.matrix};
}

}  // namespace

OrdinalKernel::OrdinalKernel(const OrdinalLikelihood& likelihood, const Vector& parameters,
                             Derivatives* derivatives)
    : BlockedKernel(DesignsOf(likelihood.design()), parameters, likelihood.design().cuts,
                    derivatives),
      design(likelihood.design()),
      has_scale(design.has_scale()),
      coefficients(design.cuts, design.non_parallel.encoding.size() + 1),
      with_slopes((design.cuts + 2) * coefficients.columns(), design.location.encoding.size()),
      with_scale(with_slopes.rows(), design.scale.encoding.size()),
      gradients(with_slopes.rows()),
      regressors(coefficients.columns(), kBlockRows),
      likelihood_(likelihood) {
  if (has_scale) MoveSlopes(1, design.first_scale());
  for (size_t cut = 0; cut < design.cuts; ++cut) {
    for (size_t a = 0; a < terms(); ++a) coefficients(cut, a) = parameters[Parameter(cut, a)];
  }
  inverse_scale.fill(1);
  std::fill_n(regressors.row(0), kBlockRows, 1);
}

[[gnu::noinline]] void OrdinalKernel::LoadBlock() {
  const size_t rows = block().rows();
  categories = &likelihood_.response().factor.codes[begin()];
  if (rows < kBlockRows) weights[rows] = 0;
  Gather(likelihood_.weights(), weights.data());
  for (size_t a = 1; a < terms(); ++a) {
    double* values = regressors.row(a);
    Gather(design.non_parallel.matrix.columns[a - 1], values);
    for (size_t i = 0; i < rows; i += 2) simd::Store(values + i, -Load(values + i));
  }
  for (size_t i = 0; has_scale && i < rows; i += 2) {
    simd::Store(&inverse_scale[i], simd::Exp(-Load(&eta(1)[i])));
  }
  eta_terms_ = {};
}

[[gnu::noinline]] void OrdinalKernel::Chain(const double* z, double* g, double* r, double* q) {
  auto& [in_eta, in_scale, eta_eta, scale_eta, scale_scale] = eta_terms_;
  for (size_t i = 0, rows = block().rows(); i < rows; i += 2) {
    const Pair e = Load(&inverse_scale[i]);
    if (has_scale) {
      simd::AddTo(&in_scale[i], -Load(z + i) * Load(g + i));
      simd::AddTo(&scale_scale[i], -Load(z + i) * Load(q + i));
      simd::Store(q + i, e * Load(q + i));
      simd::AddTo(&scale_eta[i], -Load(q + i));
    }
    simd::Store(g + i, e * Load(g + i));
    simd::Store(r + i, -e * e * Load(r + i));
    simd::AddTo(&in_eta[i], -Load(g + i));
    simd::AddTo(&eta_eta[i], -Load(r + i));
  }
}

void OrdinalKernel::WriteSums() {
  for (size_t k = 0; k < design.cuts * terms(); ++k) {
    const size_t parameter = Parameter(k / terms(), k % terms());
    out()->gradient[parameter] = gradients[k];
    for (size_t j = 0; j < with_slopes.columns(); ++j)
      AddInformation(parameter, design.first_slope() + j, with_slopes(k, j));
    for (size_t j = 0; j < with_scale.columns(); ++j)
      AddInformation(parameter, design.first_scale() + j, with_scale(k, j));
  }
}

}  // namespace ogive
