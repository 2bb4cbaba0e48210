#include "families/ordinal/scale_identity.h"

#include "design/aliasing.h"
#include "likelihood/whole_row.h"
#include "numeric/random.h"

namespace ogive {
namespace {

// The cross-products of the gradients of every z, apart from a positive factor for each row.
Matrix CrossGradients(const OrdinalLikelihood& likelihood, const Vector& parameters) {
  BorderedMatrix products = DenseShape(likelihood);
  SparseVector gradient;
  for (WholeRow row(likelihood, parameters); row.Next();) {
    const Piece& piece = row.piece();
    for (size_t cut = 2; cut < piece.channels.size(); ++cut) {
      gradient = piece.channels[cut].weights;
      for (const auto& [j, value] : piece.channels[0].weights) gradient.push_back({j, -value});
      const double gap = piece.inputs[cut] - piece.inputs[0];
      for (const auto& [j, value] : piece.channels[1].weights)
        gradient.push_back({j, -gap * value});
      products.AddOuter(1, gradient);
    }
  }
  return std::move(products.corner);
}

}  // namespace

void RequireIdentifiedScale(const OrdinalLikelihood& likelihood, const OrdinalDesign& design) {
  // The distance between two parallel cuts always measures the scale.
  if (!design.has_scale() || (design.cuts > 1 && design.is_parallel())) return;
  // At an arbitrary point, the rank is what it is almost everywhere.
  Vector parameters(design.parameters());
  Random random(1);
  for (double& parameter : parameters) parameter = random.Normal();
  Matrix products = CrossGradients(likelihood, parameters);
  Vector sizes(parameters.size());
  for (size_t j = 0; j < sizes.size(); ++j) sizes[j] = products(j, j);
  const std::vector<bool> aliased = FindAliased(std::move(products), sizes);
  for (size_t j = 0; j < design.scale.encoding.size(); ++j) {
    if (!aliased[design.first_scale() + j]) continue;
    Fail(kBadOption, "The scale effect of ", Quote(design.scale.encoding.ColumnName(j)),
         " cannot be told apart from the slopes: both would give the same probabilities. Take it ",
         "out of \"scale\"", design.is_parallel() ? "." : " or \"nonParallel\".");
  }
}

}  // namespace ogive
