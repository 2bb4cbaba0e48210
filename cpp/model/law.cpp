#include "model/law.h"

#include <cmath>

namespace ogive {
namespace {

double ValueOf(const Dual& index) { return index.value; }

double IndexAtEntry(const Law& law, const Draws& draws, size_t row, const Location& location) {
  if (draws.entry.empty() || draws.entry[row] <= law.support().origin) return -kInfinity;
  return law.At(Quantity::kDistribution, row, draws.entry[row], location).value;
}

// A draw from the link's law, given that it exceeds `floor`. NaN if that is beyond all doubles.
double DrawAbove(const Link& link, double floor, Random& random) {
  const double share = random.Uniform();
  const double left = link.Sf(floor).value;
  if (left * share < 1e-300) return kNaN;
  return link.Quantile(link.Cdf(floor).value + left * (1 - share), left * share);
}

// Slower than inverting the curve, but it notices one that falls, and goes on past one that has
// reached zero before the row enters.
double WalkSteps(const Law& law, Draws& draws, size_t row, const Location& location) {
  double resistance = -std::log(draws.random.Uniform());
  for (size_t k = 0, count = law.CountJumps(row); k < count; ++k) {
    const double time = law.Jump(row, k);
    if (!draws.entry.empty() && time <= draws.entry[row]) continue;
    resistance -= std::exp(law.At(Quantity::kHazard, row, time, location).value);
    if (resistance <= 0) return time;
    if (!std::isnan(resistance)) continue;
    Fail(kBadValue, "The fitted survival of ", draws.frame.table().NameRows({row}),
         " rises at time ", time, ", so there is no distribution to draw from. Leave the row out, ",
         "or make the slopes parallel.");
  }
  return kInfinity;
}

double DrawByInversion(const Law& law, const Link& link, const Scale& quantiles, Draws& draws,
                       size_t row) {
  const Support& support = law.support();
  const Location location(draws.locations[row].begin(), draws.locations[row].end());
  if (support.categories.size() > 0) {
    const double share = draws.random.Uniform();
    const double error = draws.errors.empty() ? link.Quantile(share, 1 - share) : draws.errors[row];
    return FirstReaching(law, row, location, error, ValueOf);
  }
  const double target =
      support.draws_by_hazards
          ? kNaN
          : DrawAbove(link, IndexAtEntry(law, draws, row, location), draws.random);
  if (std::isnan(target)) {
    if (support.is_discrete) return WalkSteps(law, draws, row, location);
    Fail(kBadValue, "The fit gives no chance of lasting until the entry in ",
         draws.frame.table().NameRows({row}),
         ", so nothing can be drawn after it. Leave that row out.");
  }
  const double value =
      support.is_discrete
          ? FirstReaching(law, row, location, target, ValueOf)
          : quantiles.Back(law.At(Quantity::kQuantile, row, target, location).value).value;
  return std::isnan(value) ? kInfinity : value;
}

}  // namespace

Taylor Scale::Back(double working) const {
  if (link) return link->Cdf(working);
  return logged ? Taylor{std::exp(working), std::exp(working)} : Taylor{working, 1};
}

void Law::DrawLatent(Draws& draws) const {
  draws.locations.assign(draws.frame.table().rows(), {});
  for (size_t row = 0; row < draws.locations.size(); ++row) {
    for (const Dual& eta : Locate(row)) draws.locations[row].push_back(eta.value);
  }
}

std::vector<Vector> Law::DrawOutcomes(Draws& draws) const {
  const LinkPointer link = ScaleOf(Quantity::kDistribution).link;
  const Scale quantiles = ScaleOf(Quantity::kQuantile);
  Vector outcomes(draws.locations.size(), kNaN);
  for (size_t row = 0; row < outcomes.size(); ++row) {
    if (std::isnan(Sum(draws.locations[row]))) continue;
    outcomes[row] = DrawByInversion(*this, *link, quantiles, draws, row);
  }
  return {std::move(outcomes)};
}

double FirstReaching(const Law& law, size_t row, const Location& location, double target,
                     const std::function<double(const Dual& index)>& height) {
  const size_t count = law.CountJumps(row);
  size_t low = 0;
  for (size_t high = count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    const Dual index = law.At(Quantity::kDistribution, row, law.Jump(row, middle), location);
    const double reached = std::isinf(index.value) ? index.value : height(index);
    if (std::isnan(reached)) return kNaN;
    if (reached >= target) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low < count ? law.Jump(row, low) : kNaN;
}

double ChanceOfEntry(const Law& law, const Draws& draws, size_t row) {
  if (draws.entry.empty()) return 1;
  const Location location(draws.locations[row].begin(), draws.locations[row].end());
  return law.ScaleOf(Quantity::kDistribution)
      .link->Sf(IndexAtEntry(law, draws, row, location))
      .value;
}

}  // namespace ogive
