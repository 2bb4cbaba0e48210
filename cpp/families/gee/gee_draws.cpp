#include "families/gee/gee_draws.h"

#include <algorithm>
#include <map>

#include "design/groups.h"
#include "families/gee/copula.h"
#include "families/gee/working.h"

namespace ogive {
namespace {

constexpr size_t kLargestBlock = 1000;
constexpr double kLargestCount = 1e9;

class GeeDraws {
 public:
  GeeDraws(const Law& law, const Fit& fit, Frame& frame)
      : law_(law),
        frame_(frame),
        spec_(fit.spec),
        family_(spec_.family),
        structure_(spec_.correlation),
        occasions_(law.support().means.labels) {
    const WorkingCovariance working = fit.working.value_or(WorkingCovariance());
    dispersions_ = working.dispersion;
    for (size_t k = 0; k < working.association.size(); ++k) {
      if (!std::isnan(working.association[k]))
        association_[working.terms[k]] = working.association[k];
    }
  }

  size_t outcomes() const { return dispersions_.size(); }

  std::vector<std::vector<Observation>> Blocks() {
    std::vector<std::vector<Observation>> blocks;
    if (outcomes() > 1 || structure_ == "independence") {
      blocks.resize(frame_.rows());
      for (size_t row = 0; row < blocks.size(); ++row) {
        for (size_t k = 0; k < outcomes(); ++k) blocks[row].push_back({row, k, k, 1});
      }
      return blocks;
    }
    const Groups groups = ReadGroups({Expression::ColumnNamed(spec_.cluster.value_or(""))}, frame_);
    Codes times(frame_.rows());
    if (structure_ != "exchangeable") {
      const Expression time = Expression::ColumnNamed(spec_.time.value_or(""));
      Factor factor = frame_.Categorise(time, frame_.Take(time), /*complete=*/true);
      occasions_ = std::move(factor.levels);
      times = std::move(factor.codes);
    }
    blocks.resize(groups.size());
    for (size_t row = 0; row < times.size(); ++row) {
      blocks[groups.codes[row]].push_back({row, 0, static_cast<size_t>(times[row]), 1});
    }
    return blocks;
  }

  Vector Draw(const std::vector<Observation>& block, Random& random, bool& weakened) {
    if (block.size() > kLargestBlock) {
      Fail(kTooLarge, "A cluster has ", block.size(), " rows, and a gee can simulate at most ",
           kLargestBlock, " together.");
    }
    std::vector<Vector> means;
    std::vector<Margin> margins;
    Matrix covariances(block.size(), block.size());
    for (size_t i = 0; i < block.size(); ++i) {
      means.push_back(Means(block[i]));
      margins.push_back(MarginOf(block[i], means[i]));
      for (size_t j = 0; j < i && structure_ != "independence"; ++j) {
        const double association = Association(block[i], block[j]);
        covariances(i, j) =
            family_ == "ordinal"
                ? CovarianceOfPlaces(association, means[i], means[j])
                : association * std::sqrt(margins[i].variance * margins[j].variance);
      }
    }
    return DrawJointly(margins, covariances, random, weakened);
  }

 private:
  // The mean or, for an ordinal outcome, P(Y <= s) at each cut.
  Vector Means(const Observation& item) {
    const Location location = law_.Locate(item.row);
    const Quantity quantity = family_ == "ordinal" ? Quantity::kDistribution : Quantity::kMean;
    const size_t count = family_ == "ordinal" ? law_.support().categories.size() - 1 : 1;
    const Scale scale = law_.ScaleOf(quantity);
    Vector means;
    for (size_t k = item.outcome; k < item.outcome + count; ++k) {
      means.push_back(
          scale.Back(law_.At(quantity, item.row, static_cast<double>(k), location).value).value);
    }
    if (!std::isfinite(means[0]) || (family_ == "poisson" && means[0] > kLargestCount)) {
      Fail(kBadValue, "The fitted mean in ", frame_.NameRows({item.row}), " is ", means[0],
           ", from which nothing can be drawn. Check the predictors there.");
    }
    return means;
  }

  Margin MarginOf(const Observation& item, const Vector& means) const {
    const double dispersion = dispersions_[item.outcome];
    if (family_ == "ordinal") return Margin::OfCategories(means);
    if (family_ == "binomial") return Margin::OfCategories({1 - means[0]});
    if (family_ == "poisson") return Margin::OfCounts(means[0], dispersion);
    return {.base = means[0], .spread = std::sqrt(dispersion), .variance = dispersion};
  }

  // A correlation or, for ordinal outcomes, an odds ratio.
  double Association(const Observation& a, const Observation& b) {
    const auto [earlier, later] = std::minmax(a.occasion, b.occasion);
    if (structure_ != "exchangeable" && earlier == later) {
      frame_.RejectRows({b.row, a.row}, spec_.time.value_or(""), "is the same",
                        "They are in one cluster, which may have one row for each time.");
    }
    const auto found = association_.find(
        structure_ == "unstructured" ? Cat(occasions_.Label(earlier), "|", occasions_.Label(later))
                                     : structure_);
    if (found == association_.end()) {
      Fail(kBadValue, "The fit has no association between the times of ",
           frame_.NameRows({b.row, a.row}), ". Use the times that were fitted.");
    }
    if (structure_ != "ar1") return found->second;
    const auto lag = static_cast<double>(later - earlier);
    return std::pow(found->second, family_ == "ordinal" ? 1 / lag : lag);
  }

  // A category's place is a sum of indicators, one for each cut.
  static double CovarianceOfPlaces(double odds_ratio, const Vector& a, const Vector& b) {
    double sum = 0;
    for (const double p : a) {
      for (const double q : b) sum += PlackettCovariance(odds_ratio, {p, 1 - p}, {q, 1 - q}).value;
    }
    return sum;
  }

  const Law& law_;
  Frame& frame_;
  const Spec& spec_;
  std::string family_;
  std::string structure_;

  Vector dispersions_;
  // The times, or the outcomes of cbind().
  Levels occasions_;
  std::map<std::string, double> association_;
};

}  // namespace

std::vector<Vector> DrawGeeOutcomes(const Law& law, const Fit& fit, Draws& draws,
                                    Warnings& warnings) {
  GeeDraws blocks(law, fit, draws.frame);
  std::vector<Vector> outcomes(blocks.outcomes(), Vector(draws.frame.rows()));
  bool weakened = false;
  for (const std::vector<Observation>& block : blocks.Blocks()) {
    const Vector drawn = blocks.Draw(block, draws.random, weakened);
    for (size_t i = 0; i < block.size(); ++i) outcomes[block[i].outcome][block[i].row] = drawn[i];
  }
  if (weakened) {
    warnings.Add("boundary",
                 "Some outcomes cannot be as strongly associated as the fit says, given "
                 "their means, so they were drawn with a weaker association.");
  }
  return outcomes;
}

}  // namespace ogive
