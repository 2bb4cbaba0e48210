#include "families/gee/marginal.h"

#include <algorithm>

#include "model/model.h"
#include "numeric/checksum.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

// Each cluster's covariance has a row for every cut of every observation.
constexpr size_t kMostCategories = 50;
// Keeps a row whose probability has underflowed from dividing zero by zero.
constexpr double kLeastVariance = 1e-280;

Component Indicator(const Link& link, double z, bool holds) {
  const Taylor below = link.Cdf(z);
  const double above = link.Sf(z).value;
  return {below.value, above, below.slope, std::max(below.value * above, kLeastVariance),
          holds ? above : -below.value};
}

}  // namespace

Marginal::Marginal(MeanFamily family, LinkPointer link, const Expression& outcome,
                   const Terms& terms, Frame& frame, size_t first)
    : family_(family),
      link_(std::move(link)),
      name_(Label(outcome)),
      weights_(frame.weights()),
      first_(first) {
  if (link_) {
    ReadCategories(outcome, frame);
  } else {
    ReadNumbers(outcome, frame);
  }
  design_ = BuildDesign(terms, frame, {.own_intercept = cuts_ == 0});
  if (end() == first_)
    Fail(kBadFormula, "The formula has nothing to estimate. Keep the intercept.");
  if (family == MeanFamily::kGaussian) Magnify(std::sqrt(unit_dispersion_), design_);
}

void Marginal::ReadCategories(const Expression& outcome, Frame& frame) {
  const bool binary = family_ == MeanFamily::kBinomial;
  const size_t found = ToFactor(frame.Take(outcome)).levels.size();
  if (binary && found > 2) {
    Fail(kBadValue, Quote(name_), " has ", found, " different values, and family \"binomial\" ",
         "needs two. Use family \"ordinal\" or \"poisson\". For counts of successes and ",
         "failures, give a row for each with the count in \"weights\": cbind() lists outcomes.");
  }
  if (found > kMostCategories) {
    Fail(kTooLarge, Quote(name_), " has ", found, " categories, and an ordinal gee may have ",
         kMostCategories, ". Merge some, or use model \"ordinal\" with \"cluster\".");
  }
  categories_ = ReadOrderedCategories(outcome, frame);
  outcomes_.assign(categories_.factor.codes.begin(), categories_.factor.codes.end());
  if (!binary) cuts_ = categories_.counts.size() - 1;
}

void Marginal::ReadNumbers(const Expression& outcome, Frame& frame) {
  outcomes_ = frame.TakeNumbers(outcome, "an outcome");
  if (family_ == MeanFamily::kPoisson) {
    frame.RejectRows(RowsWhere(outcomes_.size(), [&](size_t row) { return outcomes_[row] < 0; }),
                     name_, "is negative", "Family \"poisson\" needs counts or other amounts.");
  }
  const Moments moments = MomentsOf(outcomes_, weights_);
  if (moments.least == moments.most) {
    Fail(kNoVariation, "The outcome ", Quote(name_), " is ", moments.least,
         " in every row used. It needs at least two different values.");
  }
  if (family_ == MeanFamily::kGaussian) unit_dispersion_ = VarianceOf(outcomes_, weights_);
}

void Marginal::AppendStart(Vector& parameters) const {
  const double total = Sum(weights_);
  const Vector& offset = design_.matrix.offset;
  const double mean_offset = offset.empty() ? 0 : Dot(offset, weights_) / total;
  double below = 0;
  for (size_t k = 0; k < cuts_; ++k) {
    below += categories_.counts[k] / total;
    parameters.push_back(link_->Quantile(below, 1 - below) + mean_offset);
  }
  parameters.resize(end());
  const std::vector<DesignColumn>& columns = design_.encoding.columns;
  if (columns.empty() || !columns[0].is_intercept()) return;
  double centre = Dot(outcomes_, weights_) / total;
  if (family_ == MeanFamily::kPoisson) centre = std::log(centre);
  if (family_ == MeanFamily::kBinomial) centre = link_->Quantile(centre, 1 - centre);
  parameters[first_] = (centre - mean_offset) * columns[0].scale;
}

double Marginal::At(size_t row, const Vector& parameters, Component* out) const {
  double eta = design_.matrix.OffsetAt(row);
  const double* slope = parameters.data() + first_slope();
  for (const Vector& column : design_.matrix.columns) eta += *slope++ * column[row];
  const double y = outcomes_[row];
  if (family_ == MeanFamily::kOrdinal) return Indicators(row, eta, parameters, out);
  if (family_ == MeanFamily::kBinomial) {
    *out = Indicator(*link_, eta, y == 1);
    return (y == 1 ? link_->LogCdf(eta) : link_->LogSf(eta)).value;
  }
  if (family_ == MeanFamily::kPoisson) {
    const double mean = std::exp(eta);
    *out = {mean, kNaN, mean, std::max(mean, kLeastVariance), y - mean};
    return y * eta - mean;
  }
  *out = {eta, kNaN, 1, 1, y - eta};
  return -(y - eta) * (y - eta) / 2;
}

double Marginal::Indicators(size_t row, double eta, const Vector& parameters,
                            Component* out) const {
  const auto category = static_cast<size_t>(outcomes_[row]);
  const double* threshold = parameters.data() + first_;
  if (!std::is_sorted(threshold, threshold + cuts_)) return -kInfinity;
  for (size_t k = 0; k < cuts_; ++k) out[k] = Indicator(*link_, threshold[k] - eta, category <= k);
  const Dual lower = category > 0 ? threshold[category - 1] - eta : -kInfinity;
  const Dual upper = category < cuts_ ? threshold[category] - eta : kInfinity;
  return LogInterval(*link_, lower, upper).value;
}

void Marginal::WriteGradient(size_t row, size_t component, double factor, double* out) const {
  if (cuts_ > 0) {
    out[first_ + component] = factor;
    factor = -factor;
  }
  out += first_slope();
  for (const Vector& column : design_.matrix.columns) *out++ = factor * column[row];
}

void Marginal::AppendCoefficients(const Coefficient& like, const Vector& parameters,
                                  std::vector<Coefficient>& out) const {
  const Levels& levels = categories_.factor.levels;
  for (size_t k = 0; k < cuts_; ++k) {
    out.push_back({"threshold", like.category, Cat(levels.Label(k), "|", levels.Label(k + 1)),
                   Dual::Parameter(parameters, first_ + k) -
                       design_.encoding.AtOrigin(parameters, first_slope())});
  }
  AppendSlopes(like, design_.encoding, parameters, first_slope(), out);
}

ResponseSummary Marginal::Summary() const {
  if (link_) return categories_.Summary(weights_);
  Checksum checksum;
  for (size_t row = 0; row < outcomes_.size(); ++row) {
    checksum.Add(HashNumber(outcomes_[row]), weights_[row]);
  }
  return {name_, checksum.Text()};
}

}  // namespace ogive
