// Optimise for balance.
#include "algorithms/steps/transform.h"

#include <cmath>

namespace ogive {
namespace {

Vector Exponentiated(Vector values) {
  for (double& value : values) value = std::exp(value);
  return values;
}

// U is gamma with mean e^η and shape 1 / r.
class Logarithmic final : public Transform {
 public:
  Logarithmic(double r, Vector eta) : r_(r), risk_(Exponentiated(std::move(eta))) {}

  double Drop(size_t row, double h, double gap) const override {
    return r_ == 0 ? risk_[row] * gap : std::log1p(r_ * Rate(row, h) * gap) / r_;
  }

  double Rate(size_t row, double h) const override {
    return risk_[row] / (1 + r_ * risk_[row] * h);
  }

  FrailtyMoments Moments(size_t row, double h) const override {
    const double rate = Rate(row, h);
    FrailtyMoments moments{1};
    for (size_t s = 1; s < moments.size(); ++s) {
      moments[s] = moments[s - 1] * rate * (1 + r_ * static_cast<double>(s - 1));
    }
    return moments;
  }

 private:
  double r_;
  Vector risk_;
};

// U is e^η times a Poisson count with mean e^ζ. Those whose count is zero are cured.
class Cure final : public Transform {
 public:
  Cure(Vector eta, Vector zeta)
      : speed_(Exponentiated(std::move(eta))), count_(Exponentiated(std::move(zeta))) {}

  double Drop(size_t row, double h, double gap) const override {
    if (gap < 0) return -Drop(row, h + gap, -gap);
    return -Remaining(row, h) * std::expm1(-speed_[row] * gap);
  }

  double Rate(size_t row, double h) const override { return speed_[row] * Remaining(row, h); }

  // A Poisson count's moments are polynomials in its mean, with Stirling numbers for coefficients.
  FrailtyMoments Moments(size_t row, double h) const override {
    const double speed = speed_[row];
    const double rate = Rate(row, h);
    FrailtyMoments moments{1};
    FrailtyMoments terms{1};
    for (size_t s = 1; s < moments.size(); ++s) {
      for (size_t k = s; k > 0; --k) {
        terms[k] = static_cast<double>(k) * speed * terms[k] + rate * terms[k - 1];
        moments[s] += terms[k];
      }
      terms[0] = 0;
    }
    return moments;
  }

 private:
  // The mean count among those who have survived h.
  double Remaining(size_t row, double h) const { return count_[row] * std::exp(-speed_[row] * h); }

  Vector speed_;
  Vector count_;
};

}  // namespace

std::unique_ptr<Transform> LogarithmicTransform(double r, Vector eta) {
  return std::make_unique<Logarithmic>(r, std::move(eta));
}

std::unique_ptr<Transform> CureTransform(Vector eta, Vector zeta) {
  return std::make_unique<Cure>(std::move(eta), std::move(zeta));
}

}  // namespace ogive
