#include "analysis/power/power_curve.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "analysis/variance.h"
#include "inference/wald_test.h"

namespace ogive {
namespace {

// The places of what a replicate hands back.
enum Finding : size_t { kStatistic, kPValue, kRows, kEvents };

constexpr double kMostRows = 1e6;
// The search for sizes goes no further than this.
constexpr double kMostSoughtRows = 5e4;
constexpr size_t kScouts = 40;
constexpr double kLeastSize = 6;
constexpr double kNormal95 = 1.959963984540054;

double CountEvents(ModelInput& input) {
  const Expression& response = input.formula.response;
  if (!response.is_call("Surv") || response.arguments.size() < 2) return kNaN;
  return Sum(input.frame.TakeNumbers(response.arguments.back(), "a status"));
}

Replicate TestOnce(Fitting& fitting, const StudyPlan& plan) {
  const Solution solution = fitting.Solve();
  if (solution.status == Solution::Status::kDiverged) return {Failure::kSeparation};
  if (solution.status != Solution::Status::kConverged) return {Failure::kNotConverged};
  const std::vector<Coefficient> all = fitting.model().Coefficients(solution.parameters);
  std::vector<Dual> quantities;
  for (const Coefficient& coefficient : all) {
    if (Contains(plan.tested, KeyOf(coefficient))) quantities.push_back(coefficient.estimate);
  }
  if (quantities.size() != plan.tested.size() ||
      (plan.coefficients > 0 && all.size() != plan.coefficients))
    return {Failure::kNotConverged};
  Fit fit;
  EstimateVariance(fitting.model(), solution, fitting.input(), fit);
  const ChiSquareTest test = ChiSquareTest::Of(WaldStatistic(quantities, fit.estimates),
                                               quantities.size(), fit.estimates.error_df);
  if (std::isnan(test.p_value)) return {Failure::kNotConverged};
  return {Failure::kNone,
          {test.statistic, test.p_value, static_cast<double>(fitting.input().frame.rows()),
           CountEvents(fitting.input())}};
}

double MeanOf(const std::vector<Replicate>& replicates, Finding finding) {
  double total = 0;
  for (const Replicate& one : replicates) total += one.values.empty() ? 0 : one.values[finding];
  return total / static_cast<double>(replicates.size() - CountFailed(replicates));
}

class Simulator {
 public:
  Simulator(const StudyPlan& plan, const PowerSpec& spec, const Monitor& monitor)
      : plan_(plan), spec_(spec), monitor_(monitor) {}

  // A size has the same draws whichever other sizes are tried.
  std::vector<Replicate> Run(double size, size_t count, bool is_scouting = false) const {
    const auto units = static_cast<size_t>(size);
    return RunReplicates({plan_.frozen, [&](Random& random) { return plan_.draw(units, random); }},
                         count, Scramble(spec_.seed) + 2 * units + (is_scouting ? 1 : 0),
                         Cat(is_scouting ? "Trying size " : "Power at size ", units), monitor_,
                         [&](Fitting& fitting) { return TestOnce(fitting, plan_); });
  }

  Vector ChooseSizes() const {
    const double centre = plan_.has_effect ? Scout() : plan_.usual_size;
    // Two significant digits, or a little more.
    const double grain =
        plan_.step * std::pow(10, std::max(std::floor(std::log10(centre / plan_.step / 7)), 0.0));
    Vector sizes;
    for (const double share : {0.25, 0.5, 0.75, 1.0, 1.3, 1.7})
      sizes.push_back(grain * std::ceil(std::max(share * centre, kLeastSize) / grain));
    return sizes;
  }

 private:
  // A statistic exceeds its degrees of freedom by about its noncentrality, which grows with the
  // size.
  double Scout() const {
    const auto df = static_cast<double>(plan_.tested.size());
    double critical = 0;
    for (int halving = 12; halving > -10; --halving) {
      const double further = critical + std::ldexp(1, halving);
      if (ChiSquarePValue(further, df) > spec_.alpha) critical = further;
    }
    const double needed =
        std::pow(std::sqrt(std::max(critical - df + 1, 0.0)) + NormalQuantile(spec_.wanted), 2);
    const double most = std::max(kMostSoughtRows / plan_.rows_in_unit, 10 * kLeastSize);
    double size = std::min(plan_.usual_size, most / 20);
    for (int round = 0; round < 8; ++round) {
      size = std::ceil(std::max(size, kLeastSize));
      const std::vector<Replicate> scouts = Run(size, kScouts, true);
      const double found = MeanOf(scouts, kStatistic) - df;
      const double growth = found > 0 ? std::clamp(needed / found, 0.1, 6.0) : 6;
      // A study too small to fit must grow, whatever the effect.
      if (CountFailed(scouts) > (1 - spec_.wanted) * kScouts) {
        if (size >= most) break;
        size = std::min(size * std::max(growth, 1.5), most);
        continue;
      }
      const double before = std::exchange(size, std::min(size * growth, most));
      if ((growth > 0.6 && growth < 1.7) || before >= most) break;
    }
    return size;
  }

  const StudyPlan& plan_;
  const PowerSpec& spec_;
  const Monitor& monitor_;
};

// A study that cannot be analysed has shown nothing, and so counts as not rejecting.
PowerAtSize Summarise(double size, const std::vector<Replicate>& replicates, double alpha) {
  const auto count = static_cast<double>(replicates.size());
  double rejections = 0;
  for (const Replicate& one : replicates)
    rejections += !one.values.empty() && one.values[kPValue] < alpha ? 1 : 0;
  const double power = rejections / count;
  const double error = std::sqrt(power * (1 - power) / count);
  const double pull = kNormal95 * kNormal95 / count;
  const double centre = (power + pull / 2) / (1 + pull);
  const double reach = kNormal95 * std::sqrt(error * error + pull / count / 4) / (1 + pull);
  return {size,
          {power, std::max(centre - reach, 0.0), std::min(centre + reach, 1.0), error},
          CountFailed(replicates),
          MeanOf(replicates, kRows),
          MeanOf(replicates, kEvents)};
}

// The probit of the power is close to linear in the root of the size. The line is fitted to the two
// sizes on each side of where the power first reaches what is wanted.
std::optional<Estimate> FindNeeded(const std::vector<PowerAtSize>& points, const PowerSpec& spec) {
  size_t first = 0;
  while (first < points.size() && points[first].power.estimate < spec.wanted) ++first;
  if (first == 0 || first == points.size()) return {};
  const auto count = static_cast<double>(spec.replicates);
  const double origin = std::sqrt(points[first].size);
  // Weighted sums of 1, x, y, x² and xy.
  double total = 0;
  double xs = 0;
  double ys = 0;
  double squares = 0;
  double products = 0;
  for (size_t k = first - std::min<size_t>(first, 2); k < std::min(first + 2, points.size()); ++k) {
    const double power = (points[k].power.estimate * count + 0.5) / (count + 1);
    const double y = NormalQuantile(power);
    const double weight = count * std::exp(-y * y) / (2 * std::numbers::pi * power * (1 - power));
    const double x = std::sqrt(points[k].size) - origin;
    total += weight;
    xs += weight * x;
    ys += weight * y;
    squares += weight * x * x;
    products += weight * x * y;
  }
  const double spread = squares - xs * xs / total;
  const double slope = (products - xs * ys / total) / spread;
  if (!(slope > 0)) return {};
  const double offset = (NormalQuantile(spec.wanted) - ys / total) / slope;
  const double root = origin + xs / total + offset;
  const double error = std::sqrt(1 / total + offset * offset / spread) / slope;
  const auto size_at = [](double x) { return std::ceil(std::pow(std::max(x, 1.0), 2)); };
  return Estimate{size_at(root), size_at(root - kNormal95 * error),
                  size_at(root + kNormal95 * error), 2 * root * error};
}

}  // namespace

void TracePower(const StudyPlan& plan, const PowerSpec& spec, const Monitor& monitor,
                PowerCurve& curve) {
  const Simulator simulator(plan, spec, monitor);
  Vector sizes = spec.sizes.empty() ? simulator.ChooseSizes() : spec.sizes;
  std::sort(sizes.begin(), sizes.end());
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  if (sizes.back() * plan.rows_in_unit > kMostRows) {
    Fail(kTooLarge, "A study of size ", sizes.back(), " would have more than ", kMostRows,
         " rows, which is too many to simulate again and again. Give smaller \"sizes\".");
  }
  std::vector<Replicate> all;
  for (const double size : sizes) {
    const std::vector<Replicate> replicates = simulator.Run(size, spec.replicates);
    curve.points.push_back(Summarise(size, replicates, spec.alpha));
    for (const Replicate& one : replicates) all.push_back({one.failure});
  }
  if (CountFailed(all) > 0) {
    curve.warnings.Add("failed-replicates",
                       Cat(DescribeFailures(all), " They count as studies that found no effect."));
  }
  if (!plan.has_effect) return;
  curve.needed = FindNeeded(curve.points, spec);
  if (curve.needed || spec.sizes.size() == 1) return;
  const bool is_ample = curve.points.front().power.estimate >= spec.wanted;
  curve.warnings.Add("no-size",
                     is_ample
                         ? Cat("Even the smallest size, ", sizes.front(), ", has the wanted power.")
                         : Cat("The sizes up to ", sizes.back(), " do not show where the power ",
                               "reaches ", spec.wanted, ". Give larger \"sizes\"."));
}

void WarnOfFewUnits(PowerCurve& curve) {
  constexpr double kFewClusters = 40;
  const double size = curve.needed ? curve.needed->estimate : curve.points.front().size;
  if (size >= kFewClusters) return;
  curve.warnings.Add(
      "few-clusters",
      Cat("With ", size, " clusters, a Wald test can reject too often when there is ",
          "no effect, which flatters its power. Simulate no effect to see how often."));
}

}  // namespace ogive
