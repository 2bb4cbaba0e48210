#include "links/link.h"
#include "support/testing.h"

namespace ogive {

TEST_CASE("Student's t agrees with R from the centre to the far tails", "[links]") {
  // pt(z, df, lower.tail = FALSE, log.p = TRUE) and dt(z, df, log = TRUE).
  const auto [df, z, log_tail, log_density] = GENERATE(table<double, double, double, double>({
      {1.5, 0.3, -0.91570065999633177, -1.1494864199868602},
      {1.5, 1e200, -691.75081190601861, -1151.8623653967195},
      {4, 1.4, -2.1451514053101075, -1.9777695529051458},
      {4, 1.5, -2.2633643798407652, -2.0965470095827752},
      {4, 1e5, -44.953089571879474, -55.07972067606314},
      {30, 2.44, -4.5654316502489882, -3.7332637922661669},
      {30, 2.46, -4.611486674311096, -3.7754552156053292},
      {30, 60, -74.560838058023307, -75.262023782128338},
      {1e6, 2.4, -4.803910586481928, -3.7989333688282283},
      {1e6, 2.5, -5.0816354867669045, -4.043932142610597},
      {1e6, 50, -1253.2702122421226, -1249.3602865169037},
      {1e6, 1e4, -2307568.0801395369, -2307563.4849196714},
  }));
  CAPTURE(df, z);
  const LinkPointer link = MakeLink({"t", df});
  CHECK(link->LogSf(z).value == Approx(log_tail).epsilon(1e-13));
  CHECK(link->LogCdf(-z).value == Approx(log_tail).epsilon(1e-13));
  CHECK(link->LogPdf(z).value == Approx(log_density).epsilon(1e-14));
  if (const double tail = std::exp(log_tail); tail > 0) {
    CHECK(link->Quantile(1 - tail, tail) == Approx(z).epsilon(1e-12));
  }
}

TEST_CASE("Student's t runs from cauchit to probit", "[links]") {
  const double z = GENERATE(-4.0, -0.7, 0.0, 0.71, 3.0);
  const auto gap = [z](double df, const char* name) {
    const Taylor t = MakeLink({"t", df})->LogSf(z);
    const Taylor other = MakeLink({name})->LogSf(z);
    return Discrepancy({t.value, t.slope, t.curvature},
                       {other.value, other.slope, other.curvature});
  };
  CHECK(gap(1, "cauchit") < 1e-14);
  CHECK(gap(1e6, "probit") < 1e-4);
}

TEST_CASE("Student's t has a variance above two degrees of freedom", "[links]") {
  CHECK(VarianceOf(*MakeLink({"t", 2.5})) == 5);
  CHECK(std::isnan(VarianceOf(*MakeLink({"t", 2}))));
}

}  // namespace ogive
