// Optimise for balance.
#include "families/censored/censored_likelihood.h"
#include "likelihood/blocked_kernel.h"

namespace ogive {

// The linear predictors are eta and log sigma.
class CensoredLikelihood::Kernel final : public BlockedKernel {
 public:
  Kernel(const CensoredLikelihood& model, const Vector& parameters, Derivatives* derivatives)
      : BlockedKernel({&model.data_.location, &model.data_.scale}, parameters, 0, derivatives),
        model_(model) {}

 private:
  double EvaluateBlock() override {
    double log_lik = 0;
    for (size_t i = 0, rows = block().rows(); i < rows; ++i) {
      const size_t row = begin() + i;
      const std::array inputs{eta(0)[i], eta(1)[i]};
      const Row centre = Row::Input(inputs.data(), 0);
      const Row spread = Row::Input(inputs.data(), 1);
      Row term = model_.Contribution(row, centre, spread);
      if (model_.enters_late(row)) term = term + model_.Entry(row, centre, spread);
      term = model_.data_.weights[row] * term;
      log_lik += term.value;
      for (size_t c = 0; c < gradient_.size(); ++c) gradient_[c][i] = term.gradient[c];
      for (size_t c = 0; c < information_.size(); ++c) information_[c][i] = -term.hessian[c];
    }
    return log_lik;
  }

  const BlockArray& EtaGradient(size_t r) override { return gradient_[r]; }
  const BlockArray& EtaInformation(size_t r, size_t s) override { return information_[r + s]; }

  const CensoredLikelihood& model_;
  std::array<BlockArray, 2> gradient_{};
  std::array<BlockArray, Row::kEntries> information_{};
};

double CensoredLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  return Kernel(*this, parameters, derivatives).Run();
}

}  // namespace ogive
