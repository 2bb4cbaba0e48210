#include "algorithms/steps/ph_mixture.h"

#include <cmath>

#include "numeric/root.h"

namespace ogive {
namespace {

// B_2m / (2m)!, from the Bernoulli numbers.
constexpr std::array kBernoulli{1.0 / 12,       -1.0 / 720,     1.0 / 30240,
                                -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000};
constexpr double kAccuracy = 1e-10;
constexpr int kMostTerms = 256;

// The events at one step, with the law of U that their outcome gives them.
class Events {
 public:
  Events(const StepData& data, const Transform& transform, const Vector& previous, size_t step)
      : data_(data),
        transform_(transform),
        step_(step),
        before_(data.Before(previous, step)),
        jump_(previous[step] - before_),
        moments_(DampedMoments(0)) {}

  double frailty() const { return moments_[1]; }

  // The jump at which the left side equals `survivors`.
  double Solve(double survivors) const {
    const auto excess = [&](double log_jump) {
      return std::log(survivors) - std::log(LeftSide(std::exp(log_jump)) + 1e-300);
    };
    return std::exp(FindRisingRoot(excess, std::log(jump_)));
  }

 private:
  // Σ E U^s exp(-U x), for each s.
  FrailtyMoments DampedMoments(double x) const {
    FrailtyMoments total{};
    data_.ForEvents(step_, [&](size_t row, double weight) {
      const double dying = -std::expm1(-transform_.Drop(row, before_, jump_));
      const double share = weight * std::exp(-transform_.Drop(row, before_, x)) / dying;
      const double surviving = std::exp(-transform_.Drop(row, before_ + x, jump_));
      const FrailtyMoments early = transform_.Moments(row, before_ + x);
      const FrailtyMoments late = transform_.Moments(row, before_ + x + jump_);
      for (size_t s = 0; s < total.size(); ++s)
        total[s] += share * (early[s] - surviving * late[s]);
    });
    return total;
  }

  // U / (e^(UΔ) - 1) is both Σ_{n > 0} U e^(-nUΔ) (IV.9), which is slow for small jumps, and a
  // power series in UΔ (IV.10), which diverges for large ones. After any n terms of the first, the
  // rest is e^(-nUΔ) times the second, and that factor damps the large U that spoil it. So terms
  // are taken, usually none, until the power series is accurate.
  double LeftSide(double jump) const {
    double head = 0;
    FrailtyMoments moments = moments_;
    for (int n = 1; n <= kMostTerms; ++n) {
      double total = head + moments[0] / jump - moments[1] / 2;
      double term = 0;
      double power = jump;
      for (size_t m = 0; m < kBernoulli.size(); ++m, power *= jump * jump) {
        term = kBernoulli[m] * power * moments[2 * m + 2];
        total += term;
      }
      if (std::isfinite(total) && std::abs(term) <= kAccuracy * total) return total;
      moments = DampedMoments(n * jump);
      head += moments[1];
    }
    return head;
  }

  const StepData& data_;
  const Transform& transform_;
  size_t step_;
  double before_;
  double jump_;
  FrailtyMoments moments_;
};

}  // namespace

Vector PhMixtureStep(const StepData& data, const Transform& transform, const Vector& previous) {
  Vector jumps(previous.size());
  double at_risk = 0;
  for (size_t step = jumps.size(); step-- > 0;) {
    if (data.ClosesStratum(step)) at_risk = 0;
    data.ForLeavers(step, [&](size_t row, double weight) {
      const double g = previous[step];
      at_risk += weight * transform.Rate(row, g) / data.ChanceOfFate(transform, row, g);
    });
    const Events events(data, transform, previous, step);
    jumps[step] = events.Solve(at_risk);
    at_risk += events.frailty();
  }
  return data.Cumulated(std::move(jumps));
}

}  // namespace ogive
