#include <algorithm>
#include <set>

#include "links/link.h"
#include "numeric/dual.h"
#include "numeric/rank.h"
#include "numeric/simd_math.h"
#include "support/links.h"
#include "support/testing.h"

namespace ogive {
namespace {

constexpr double kUlp = 0x1p-52;

TEST_CASE("Vector exp and log are within two units in the last place", "[primitives]") {
  Random random(1);
  Vector errors;
  for (int i = 0; i < 20000; ++i) {
    const double x = (2 * random.Uniform() - 1) * (i % 3 == 0 ? 700 : i % 3 == 1 ? 2 : 1e-9);
    const simd::ExpParts parts = simd::SplitExp(simd::Pair{x, -x});
    const double y = std::exp(x);
    errors.insert(errors.end(), {parts.Exp()[0] / y - 1, parts.Exp()[1] / std::exp(-x) - 1,
                                 simd::Log(simd::Splat(y))[1] / std::log(y) - 1});
    if (x < 0) errors.push_back(parts.Expm1()[0] / std::expm1(x) - 1);
  }
  CHECK(MaxAbs(errors) <= 2 * kUlp);
  CHECK(simd::Exp(simd::Pair{-750, -kInfinity})[0] == 0);
  CHECK(simd::Exp(simd::Pair{-750, -kInfinity})[1] == 0);
  CHECK(simd::Log(simd::Splat(1))[0] == 0);
}

TEST_CASE("Ranking agrees with a sorted set", "[primitives]") {
  const size_t size = GENERATE(0, 20, 900, 12000);
  const double fineness = GENERATE(1.0, 50.0, 1e9);
  Random random(size);
  Vector values =
      Generate(size, [&](size_t) { return std::round(random.Normal() * fineness) / fineness; });
  values.insert(values.end(), {-0.0, 0.0, kInfinity, -1e300});
  const std::set<double> distinct(values.begin(), values.end());

  const Codes order = SortedOrder(values);
  CHECK(std::is_sorted(order.begin(), order.end(), [&](int32_t a, int32_t b) {
    return std::pair(values[a], a) < std::pair(values[b], b);
  }));

  Vector with_missing = values;
  with_missing.push_back(kNaN);
  const Ranking ranking = Rank(with_missing);
  CHECK(ranking.distinct == Vector(distinct.begin(), distinct.end()));
  CHECK(ranking.codes.back() == -1);
  CHECK(Generate(values.size(), [&](size_t i) { return ranking.distinct[ranking.codes[i]]; }) ==
        values);
}

TEST_CASE("Each link is a distribution with the derivatives that it claims", "[links]") {
  const LinkChoice choice = GENERATE(from_range(EveryLink()));
  const double z = GENERATE(-25.0, -10.0, -3.0, -0.2, 0.0, 1.5, 10.0, 25.0);
  CAPTURE(LinkName(choice), z);
  const LinkPointer link = MakeLink(choice);
  constexpr double kStep = 1e-5;
  for (const auto function : {&Link::LogCdf, &Link::LogSf, &Link::LogPdf}) {
    const Taylor at = (*link.*function)(z);
    const Taylor up = (*link.*function)(z + kStep);
    const Taylor down = (*link.*function)(z - kStep);
    CHECK(Discrepancy({at.slope, at.curvature}, {(up.value - down.value) / (2 * kStep),
                                                 (up.slope - down.slope) / (2 * kStep)}) < 1e-7);
  }
  const double below = link->Cdf(z).value;
  const double above = link->Sf(z).value;
  CHECK(below + above == Approx(1).epsilon(1e-15));
  CHECK(link->Cdf(z).slope == Approx(below * link->LogCdf(z).slope).epsilon(1e-9));
  if (below > 0 && above > 0)
    CHECK(link->Quantile(below, above) == Approx(z).epsilon(1e-10).margin(1e-14));

  LinkBlock block;
  const std::array pair{z, z};
  link->EvaluateBlock(pair.data(), 2, block);
  CHECK(block.cdf[1] == Approx(below).epsilon(1e-12));
  CHECK(block.sf[1] == Approx(above).epsilon(1e-12));
  CHECK(block.pdf[1] == Approx(link->Cdf(z).slope).epsilon(1e-12));
  CHECK(block.pdf_slope[1] == Approx(block.pdf[1] * link->LogPdf(z).slope).epsilon(1e-12));
}

TEST_CASE("Each link has the tails and the family that it claims", "[links]") {
  const LinkChoice choice = GENERATE(from_range(EveryLink()));
  CAPTURE(LinkName(choice));
  const LinkPointer link = MakeLink(choice);
  // Far out, the log of a heavy tail is nearly flat.
  CHECK(link->has_heavy_tails() ==
        (link->LogPdf(1e6).slope > -1e-3 || link->LogPdf(-1e6).slope < 1e-3));
  if (const std::optional<double> r = link->logarithmic()) {
    CHECK(link->LogSf(0).value == Approx(*r == 0 ? -1 : -std::log1p(*r) / *r).epsilon(1e-14));
  }
}

TEST_CASE("Links are named as saved fits name them", "[links]") {
  CHECK(LinkName(LinkChoice{"probit"}) == "probit");
  CHECK(LinkName(LinkChoice{"logarithmic", 0}) == "cloglog");
  CHECK(LinkName(LinkChoice{"logarithmic", 1}) == "logit");
  CHECK(LinkName(LinkChoice{"logarithmic", 0.5}) == "logarithmic 0.5");
}

TEST_CASE("Interval probabilities keep their digits far into both tails", "[links]") {
  const auto log_interval = [](const char* link, double lower, double upper) {
    return LogInterval(*MakeLink({link}), Dual(lower), Dual(upper)).value;
  };
  const double logistic = -900 + std::log(1 - std::exp(-1));
  CHECK(log_interval("logit", 900, 901) == Approx(logistic).epsilon(1e-15));
  CHECK(log_interval("logit", -901, -900) == Approx(logistic).epsilon(1e-15));
  CHECK(log_interval("cloglog", -901, -900) == Approx(logistic).epsilon(1e-15));
  CHECK(log_interval("loglog", 900, 901) == Approx(logistic).epsilon(1e-15));
  CHECK(log_interval("cloglog", 30, 800) == Approx(-std::exp(30)).epsilon(1e-15));
  // R: pnorm(-40, log.p = TRUE).
  CHECK(log_interval("probit", 40, 41) == Approx(-804.6084420137538).epsilon(1e-14));
  CHECK(log_interval("probit", -41, -40) == Approx(-804.6084420137538).epsilon(1e-14));
  CHECK(log_interval("cauchit", 1e20, 2e20) ==
        Approx(std::log(0.5e-20 / std::numbers::pi)).epsilon(1e-14));
  CHECK(log_interval("logit", 1, 1) == -kInfinity);
}

TEST_CASE("Jets and duals differentiate a formula exactly", "[primitives]") {
  const auto formula = [](const auto& a, const auto& b) {
    return LogDiffExp(Exp(a * b) + 2.0, LogSumExp(Log(a), 3.0 * b - a));
  };
  const auto jet_at = [&](const Vector& point) {
    return formula(Jet<2>::Input(point.data(), 0), Jet<2>::Input(point.data(), 1));
  };
  const Vector point{0.7, 0.4};
  const Jet<2> jet = jet_at(point);
  const Dual dual = formula(Dual::Parameter(point, 0), Dual::Parameter(point, 1));
  for (const size_t j : {0, 1}) {
    Vector unit(2);
    unit[j] = 1;
    const Jet<2> slope =
        5e4 * (jet_at(Moved(point, 1e-5, unit)) - jet_at(Moved(point, -1e-5, unit)));
    CHECK(
        Discrepancy({jet.gradient[j], Dot(dual.gradient, unit), jet.hessian[j], jet.hessian[j + 1]},
                    {slope.value, slope.value, slope.gradient[0], slope.gradient[1]}) < 1e-8);
  }
}

}  // namespace
}  // namespace ogive
