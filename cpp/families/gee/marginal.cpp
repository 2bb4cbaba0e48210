// Optimise for balance.
#include "families/gee/marginal.h"

#include <algorithm>

#include "design/linear_predictors.h"
#include "model/model.h"
#include "numeric/checksum.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

// Each cluster's covariance has a row for every cut of every observation.
constexpr size_t kMostCategories = 50;
// Keeps a row whose probability has underflowed from dividing zero by zero.
constexpr double kLeastVariance = 1e-280;
// A step cannot pass where two curves meet, so a fit that would have them cross ends this near.
constexpr double kLeastGap = 1e-5;

Component Indicator(const Taylor& below, double above, bool holds) {
  return {below.value, above, below.slope, std::max(below.value * above, kLeastVariance),
          holds ? above : -below.value};
}

Component Indicator(const Link& link, double z, bool holds) {
  return Indicator(link.Cdf(z), link.Sf(z).value, holds);
}

}  // namespace

Marginal::Marginal(MeanFamily family, const Expression& outcome, const OrdinalTerms& terms,
                   ModelInput& input, size_t first)
    : family_(family),
      link_(input.spec.link ? MakeLink(*input.spec.link) : nullptr),
      name_(Label(outcome)),
      weights_(input.frame.weights()),
      first_(first) {
  Frame& frame = input.frame;
  if (link_) {
    ReadCategories(outcome, frame);
  } else {
    ReadNumbers(outcome, frame);
  }
  if (family == MeanFamily::kOrdinal) {
    coding_ = BinaryCoding::Of(input.spec.type, categories_.categories() - 1);
    law_ = MakeCutLaw(coding_, link_);
    design_ = OrdinalDesign::Build(terms, coding_.cuts, frame);
    return;
  }
  design_.location = BuildDesign(terms.location, frame, {.own_intercept = true});
  if (end() == first_)
    Fail(kBadFormula, "The formula has nothing to estimate. Keep the intercept.");
  if (family == MeanFamily::kGaussian) Magnify(std::sqrt(unit_dispersion_), design_.location);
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
  const Vector& offset = design_.location.matrix.offset;
  const double mean_offset = offset.empty() ? 0 : Dot(offset, weights_) / total;
  if (law_) parameters = coding_.MarginalThresholds(*link_, categories_.counts);
  for (size_t cut = 0; cut < design_.cuts; ++cut) parameters[cut] += mean_offset;
  parameters.resize(end());
  const std::vector<DesignColumn>& columns = design_.location.encoding.columns;
  if (columns.empty() || !columns[0].is_intercept()) return;
  double centre = Dot(outcomes_, weights_) / total;
  if (family_ == MeanFamily::kPoisson) centre = std::log(centre);
  if (family_ == MeanFamily::kBinomial) centre = link_->Quantile(centre, 1 - centre);
  parameters[first_] = (centre - mean_offset) * columns[0].scale;
}

double Marginal::Eta(size_t row, const Vector& parameters) const {
  x_.clear();
  design_.location.matrix.AppendRow(row, first_slope(), x_);
  return design_.location.matrix.OffsetAt(row) + Dot(x_, parameters);
}

double Marginal::At(size_t row, const Vector& parameters, Component* out) const {
  if (family_ == MeanFamily::kOrdinal) return Indicators(row, parameters, out);
  return AtEta(row, Eta(row, parameters), out);
}

void Marginal::AtEveryRow(const Vector& parameters, Component* out, double* objectives) const {
  const size_t rows = outcomes_.size();
  if (family_ == MeanFamily::kOrdinal) {
    for (size_t row = 0; row < rows; ++row) {
      objectives[row] = Indicators(row, parameters, out + row * width());
    }
    return;
  }
  Vector eta = LinearPredictors(design_.location.matrix, parameters.data() + first_slope());
  // The link takes rows in pairs.
  eta.push_back(0);
  LinkBlock at;
  for (size_t row = 0; row < rows; ++row) {
    const size_t i = row % kBlockRows;
    if (link_ && i == 0) {
      link_->EvaluateBlock(&eta[row], std::min(kBlockRows, rows + rows % 2 - row), at);
    }
    if (link_ && at.cdf[i] * at.sf[i] > kLeastVariance) {
      out[row] = Indicator({at.cdf[i], at.pdf[i]}, at.sf[i], outcomes_[row] == 1);
      objectives[row] = std::log(outcomes_[row] == 1 ? at.cdf[i] : at.sf[i]);
    } else {
      objectives[row] = AtEta(row, eta[row], out + row);
    }
  }
}

double Marginal::AtEta(size_t row, double eta, Component* out) const {
  const double y = outcomes_[row];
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

void Marginal::ComputeZ(size_t row, const Vector& parameters) const {
  const double eta = Eta(row, parameters);
  z_.resize(design_.cuts);
  for (size_t cut = 0; cut < z_.size(); ++cut)
    z_[cut] = design_.CutValue(row, cut, parameters) - eta;
}

double Marginal::LogProbability(CategoryRange range) const {
  slopes_.assign(z_.size(), 0);
  double value = 0;
  for (size_t factor = 0, factors = law_->CountFactors(range); factor < factors; ++factor) {
    const CutList cuts = law_->Cuts(range, factor);
    factor_.z.resize(cuts.size);
    for (size_t i = 0; i < cuts.size; ++i) factor_.z[i] = z_[cuts[i]];
    factor_.Clear();
    value += law_->LogFactor(range, factor, factor_);
    for (size_t i = 0; i < cuts.size; ++i) slopes_[cuts[i]] += factor_.gradient[i];
  }
  return value;
}

// Whatever the type, the components are the indicators of Y <= s, to which the odds ratios refer.
double Marginal::Indicators(size_t row, const Vector& parameters, Component* out) const {
  const auto category = static_cast<size_t>(outcomes_[row]);
  ComputeZ(row, parameters);
  if (law_->needs_order() && !std::is_sorted(z_.begin(), z_.end())) return -kInfinity;
  for (size_t cut = 0; cut < z_.size(); ++cut) {
    if (coding_.is_cumulative()) {
      out[cut] = Indicator(*link_, z_[cut], category <= cut);
      continue;
    }
    const double below = std::exp(LogProbability({0, cut}));
    const double above = std::exp(LogProbability({cut + 1, z_.size()}));
    out[cut] = Indicator({below, kNaN}, above, category <= cut);
  }
  return LogProbability(CategoryRange::Only(category));
}

void Marginal::WriteGradient(size_t row, double factor, double* out) const {
  const std::vector<ColumnValues>& columns = design_.location.matrix.columns;
  out += first_slope();
  for (size_t j = 0; j < columns.size(); j += columns[j].span()) {
    const PackedColumns* pack = columns[j].pack();
    out[j + (pack != nullptr ? pack->places[row] : 0)] = factor * columns[j].stored()[row];
  }
}

void Marginal::WriteGradients(size_t row, const Vector& parameters, const Component* components,
                              size_t first_row, Matrix& out) const {
  const size_t cuts = design_.cuts;
  if (!coding_.is_cumulative()) ComputeZ(row, parameters);
  for (size_t s = 0; s < cuts; ++s) {
    const Component& component = components[s];
    double* gradient = out.row(first_row + s);
    if (coding_.is_cumulative()) {
      gradient[s] = component.slope;
    } else {
      // The smaller tail has the more digits.
      const bool by_lower = component.mean < component.complement;
      const double tail = by_lower ? component.mean : -component.complement;
      LogProbability(by_lower ? CategoryRange{0, s} : CategoryRange{s + 1, cuts});
      if (tail != 0) AddScaled(tail, slopes_.data(), gradient, cuts);
    }
    // The slope in each threshold is that in its z.
    double in_eta = 0;
    double* own = gradient + design_.first_slope_of(0);
    for (size_t cut = 0; cut < cuts; ++cut) {
      in_eta -= gradient[cut];
      for (const ColumnValues& column : design_.non_parallel.matrix.columns)
        *own++ = -gradient[cut] * column[row];
    }
    WriteGradient(row, in_eta, gradient);
  }
}

std::vector<size_t> Marginal::RowsWhereCurvesMeet(const Vector& parameters) const {
  if (!coding_.is_cumulative() || design_.is_parallel()) return {};
  return RowsWhere(outcomes_.size(), [&](size_t row) {
    ComputeZ(row, parameters);
    const auto meet = [](double lower, double upper) { return upper - lower < kLeastGap; };
    return std::adjacent_find(z_.begin(), z_.end(), meet) != z_.end();
  });
}

void Marginal::AppendCoefficients(const Coefficient& like, const Vector& parameters,
                                  std::vector<Coefficient>& out) const {
  if (law_) {
    out = design_.Coefficients(categories_.factor.levels, like.ratio, parameters);
  } else {
    AppendSlopes(like, design_.location.encoding, parameters, first_slope(), out);
  }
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
