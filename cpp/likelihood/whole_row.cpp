#include "likelihood/whole_row.h"

namespace ogive {

bool WholeRow::Next() {
  if (next_ == likelihood_.rows()) return false;
  piece_.row = next_++;
  likelihood_.DescribeWholeRow(piece_);
  piece_.ComputeInputs(parameters_);
  const size_t channels = piece_.channels.size();
  gradient_.assign(channels, 0);
  hessian_.assign(channels * (channels + 1) / 2, 0);
  return true;
}

void WholeRow::AddToGradient(double factor, const Vector& slopes) {
  AddScaled(factor, slopes.data(), gradient_.data(), gradient_.size());
}

void WholeRow::AddToHessian(double factor) {
  AddScaled(factor, piece_.hessian.data(), hessian_.data(), hessian_.size());
}

void WholeRow::AddOuterToHessian(double factor, const Vector& slopes) {
  for (size_t c = 0; c < slopes.size(); ++c) {
    if (slopes[c] == 0) continue;
    AddScaled(factor * slopes[c], slopes.data(), &hessian_[c * (c + 1) / 2], c + 1);
  }
}

void WholeRow::AddTo(Derivatives& total) {
  piece_.gradient.swap(gradient_);
  piece_.hessian.swap(hessian_);
  piece_.AddGradient(weight(), total.gradient);
  piece_.AddInformation(weight(), total.information);
}

BorderedMatrix DenseShape(const Likelihood& likelihood) {
  return {EnvelopeMatrix(), likelihood.Start().size()};
}

void RequireFewCategories(const CategoricalResponse& response, std::string_view user) {
  if (response.categories() <= Levels::kMostListed) return;
  Fail(kTooLarge, "The outcome ", Quote(response.name), " has ", response.categories(),
       " categories, and ", user, " takes at most ", Levels::kMostListed, ". Group its values. ",
       "The cumulative ordinal model by \"newton\" takes any number.");
}

}  // namespace ogive
