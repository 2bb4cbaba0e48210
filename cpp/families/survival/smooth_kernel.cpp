// Optimise for speed.
#include "families/survival/smooth_likelihood.h"
#include "likelihood/blocked_kernel.h"
#include "likelihood/interval_block.h"
#include "numeric/simd_math.h"

namespace ogive {

// Sums the derivatives in the local coefficients, and carries them over to the parameters once.
class SmoothLikelihood::Kernel final : public BlockedKernel {
 public:
  Kernel(const SmoothLikelihood& model, const Vector& parameters, Derivatives* derivatives)
      : BlockedKernel({&model.design_}, parameters, model.baseline_.parameters(), derivatives),
        model_(model),
        baseline_(model.baseline_),
        exponential_(baseline_.is_exponential()),
        width_(baseline_.width()),
        per_stratum_(baseline_.local().size() / baseline_.strata()),
        gradient_(baseline_.local().size()),
        band_(gradient_.size(), per_stratum_),
        border_(gradient_.size(), block().columns()) {
    for (const Channel& local : baseline_.local()) {
      coefficients_.push_back(local.constant + Dot(local.weights, parameters));
    }
  }

 private:
  struct Window {
    int32_t first = -1;
    const double* weights = nullptr;
  };

  double EvaluateBlock() override {
    double log_lik = EvaluateSurvivors();
    BlockArray& eta_gradient = survivors_.eta_gradient;
    BlockArray& eta_information = survivors_.eta_information;
    if (out() != nullptr) {
      // Quadratic and cubic splines get loops of a fixed length.
      if (width_ == 3) {
        AddSurvivors<3>();
      } else if (width_ == 4) {
        AddSurvivors<4>();
      } else {
        AddSurvivors<0>();
      }
    }
    for (size_t i = 0; i < block().rows(); ++i) {
      const size_t row = begin() + i;
      const bool survived = survivors_.weights[i] != 0;
      for (size_t index = survived ? 1 : 0, end = model_.CountPieces(row); index < end; ++index) {
        const Window lower = At(index == 0 ? model_.lower_ : model_.entry_, row);
        const Window upper = index == 0 ? At(model_.upper_, row) : Window();
        const std::array inputs{eta()[i], Height(lower, -kInfinity), Height(upper, kInfinity)};
        const Jet<3> term = model_.weights_[row] * model_.Term(row, index, inputs.data());
        log_lik += term.value;
        if (out() == nullptr) continue;
        const auto [eta_eta, lower_eta, lower_lower, upper_eta, mixed, upper_upper] = term.hessian;
        eta_gradient[i] += term.gradient[0];
        eta_information[i] -= eta_eta;
        AddChannel(i, lower, term.gradient[1], lower_eta, lower_lower);
        AddChannel(i, upper, term.gradient[2], upper_eta, upper_upper);
        if (lower.first >= 0 && upper.first >= 0) AddProducts(lower, upper, mixed);
      }
    }
    return log_lik;
  }

  const BlockArray& EtaGradient(size_t /*r*/) override { return survivors_.eta_gradient; }
  const BlockArray& EtaInformation(size_t /*r*/, size_t /*s*/) override {
    return survivors_.eta_information;
  }

  // Right-censored rows, often most of them, go through the vector kernel. There the others have no
  // weight and no bounds.
  double EvaluateSurvivors() {
    const BlockArray& shifts = eta();
    heights_.fill(1);
    for (size_t i = 0; i < block().rows(); ++i) {
      const size_t row = begin() + i;
      const double height =
          model_.upper_.first[row] < 0 ? Height(At(model_.lower_, row), kNaN) : kNaN;
      const bool survived = std::isfinite(height) && (!exponential_ || height > 1e-100);
      if (survived) heights_[i] = height;
      survivors_.weights[i] = survived ? model_.weights_[row] : 0;
      survivors_.lower[i] = survived ? shifts[i] : -kInfinity;
      survivors_.upper[i] = kInfinity;
    }
    for (size_t i = 0; i < block().rows(); i += 2) {
      const simd::Pair height = simd::Load(&heights_[i]);
      simd::AddTo(&survivors_.lower[i], exponential_ ? simd::Log(height) : height);
    }
    return survivors_.Evaluate(model_.link_, 1, block().rows());
  }

  // From derivatives in alpha to those in the height.
  template <size_t kWidth>
  [[gnu::noinline]] void AddSurvivors() {
    for (size_t i = 0, rows = block().rows(); i < rows; ++i) {
      if (survivors_.weights[i] == 0) continue;
      const double slope = survivors_.eta_gradient[i];
      const double curvature = -survivors_.eta_information[i];
      const double rate = exponential_ ? 1 / heights_[i] : 1;
      AddChannel<kWidth>(i, At(model_.lower_, begin() + i), slope * rate, curvature * rate,
                         exponential_ ? (curvature - slope) * rate * rate : curvature);
    }
  }

  Window At(const Windows& windows, size_t row) const {
    return {windows.first[row], &windows.weights[row * width_]};
  }

  double Height(const Window& window, double open) const {
    if (window.first < 0) return open;
    double sum = 0;
    double size = 0;
    for (size_t k = 0; k < width_; ++k) {
      const double term = window.weights[k] * coefficients_[window.first + k];
      sum += term;
      size += std::abs(term);
    }
    // Where a spline is flat, its rate of change must be zero, and not rounding error.
    return std::abs(sum) > 1e-15 * size ? sum : 0;
  }

  // For row i of the block. `kWidth` is `width_`, or zero for any.
  template <size_t kWidth = 0>
  void AddChannel(size_t i, const Window& window, double slope, double with_eta, double curvature) {
    if (window.first < 0) return;
    const size_t width = kWidth > 0 ? kWidth : width_;
    const size_t columns = block().columns();
    double* gradient = &gradient_[window.first];
    const double* weights = window.weights;
    for (size_t k = 0; k < width; ++k) gradient[k] += slope * weights[k];
    for (const DesignBlock::Part& part : block().parts()) {
      const ColumnBlock& values = part.values;
      double* border = border_.row(window.first) + part.ColumnOf(i);
      size_t j = 0;
      for (; j + 2 <= values.columns(); j += 2) {
        const simd::Pair x = -with_eta * simd::Pair{values.column(j)[i], values.column(j + 1)[i]};
        for (size_t k = 0; k < width; ++k) simd::AddTo(border + k * columns + j, weights[k] * x);
      }
      if (j == values.columns()) continue;
      const double x = -with_eta * values.column(j)[i];
      for (size_t k = 0; k < width; ++k) border[k * columns + j] += weights[k] * x;
    }
    AddProducts<kWidth>(window, window, curvature / 2);
  }

  // The information in the local coefficients is `band_` plus its transpose.
  template <size_t kWidth = 0>
  void AddProducts(const Window& left, const Window& right, double curvature) {
    const size_t width = kWidth > 0 ? kWidth : width_;
    const size_t column = right.first % per_stratum_;
    for (size_t k = 0; k < width; ++k) {
      const double factor = -curvature * left.weights[k];
      double* target = band_.row(left.first + k) + column;
      for (size_t m = 0; m < width; ++m) target[m] += factor * right.weights[m];
    }
  }

  void WriteSums() override {
    const std::vector<Channel>& local = baseline_.local();
    BorderedMatrix& information = out()->information;
    SparseVector across;
    for (size_t k = 0; k < local.size(); ++k) {
      const size_t stratum = k / per_stratum_;
      const size_t first = baseline_.first_parameter(stratum);
      across.clear();
      for (size_t j = first; j < baseline_.first_parameter(stratum + 1); ++j)
        across.push_back({j, 0});
      for (size_t m = 0; m < per_stratum_; ++m) {
        if (band_(k, m) == 0) continue;
        for (const auto& [j, weight] : local[stratum * per_stratum_ + m].weights) {
          across[j - first].value += band_(k, m) * weight;
        }
      }
      information.AddSymmetrised(1, local[k].weights, across);
      for (const auto& [j, weight] : local[k].weights) {
        out()->gradient[j] += weight * gradient_[k];
        AddScaled(weight, border_.row(k), information.border.row(j), block().columns());
      }
    }
  }

  const SmoothLikelihood& model_;
  const SmoothBaseline& baseline_;
  bool exponential_;
  size_t width_;
  size_t per_stratum_;
  Vector coefficients_;
  Vector gradient_;
  // Each local coefficient by those of its own stratum.
  Matrix band_;
  Matrix border_;
  IntervalBlock survivors_{};
  BlockArray heights_{};
};

double SmoothLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  return Admits(parameters) ? Kernel(*this, parameters, derivatives).Run() : -kInfinity;
}

}  // namespace ogive
