#include "numeric/rejection_sampler.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <functional>

#include "core/error.h"

namespace ogive {
namespace {

struct KnownLaw {
  RejectionSampler::LogDensity log_density;
  std::function<double(double)> cumulative;
};

const KnownLaw kLaws[] = {
    // Normal with mean 3 and standard deviation 0.1.
    {[](double x) {
       return Taylor{-50 * (x - 3) * (x - 3), -100 * (x - 3), 0};
     },
     [](double x) { return std::erfc((3 - x) * std::sqrt(50)) / 2; }},
    // The logarithm of a gamma variable with shape 2.
    {[](double x) {
       return Taylor{2 * x - std::exp(x), 2 - std::exp(x), 0};
     },
     [](double x) { return 1 - std::exp(-std::exp(x)) * (1 + std::exp(x)); }},
    // Laplace, whose tangents coincide.
    {[](double x) {
       return Taylor{-std::abs(x), x < 0 ? 1.0 : -1.0, 0};
     },
     [](double x) { return x < 0 ? std::exp(x) / 2 : 1 - std::exp(-x) / 2; }},
};

// Kolmogorov's statistic, which exceeds 1.95 once in a thousand samples.
double Distance(Vector draws, const KnownLaw& law) {
  std::sort(draws.begin(), draws.end());
  const auto count = static_cast<double>(draws.size());
  double rank = 0.5;
  double largest = 0;
  for (const double x : draws) {
    largest = std::fmax(largest, std::abs(law.cumulative(x) - rank++ / count));
  }
  return largest * std::sqrt(count);
}

TEST_CASE("Adaptive rejection draws follow known laws", "[rejection]") {
  Random random(1);
  for (const KnownLaw& law : kLaws) {
    RejectionSampler sampler(law.log_density, 0, 1);
    Vector successive;
    Vector first;
    Vector even;
    for (int i = 0; i < 4000; ++i) {
      successive.push_back(sampler.Draw(random));
      first.push_back(RejectionSampler(law.log_density, -20, 30).Draw(random));
      if (i % 4 > 0) continue;
      for (const double x : RejectionSampler(law.log_density, 1, 2).DrawEvenly(5, random)) {
        even.push_back(x);
      }
    }
    CHECK(Distance(successive, law) < 1.95);
    CHECK(Distance(first, law) < 1.95);
    CHECK(Distance(even, law) < 1.95);
    CHECK(Distance(sampler.DrawEvenly(4000, random), law) < 0.3);
  }
}

TEST_CASE("Adaptive rejection refuses a density that is not log-concave", "[rejection]") {
  const auto cauchy = [](double x) { return Taylor{-std::log1p(x * x), -2 * x / (1 + x * x), 0}; };
  Random random(1);
  RejectionSampler sampler(cauchy, 0, 1);
  const auto draw_many = [&] {
    for (int i = 0; i < 1000; ++i) sampler.Draw(random);
  };
  CHECK_THROWS_AS(draw_many(), Error);
}

}  // namespace
}  // namespace ogive
