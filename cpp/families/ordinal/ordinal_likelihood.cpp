// Optimise for balance.
#include "families/ordinal/ordinal_likelihood.h"

#include <algorithm>

#include "design/offset.h"
#include "families/ordinal/ordinal_kernel.h"

namespace ogive {
namespace {

// About half a minute of fitting.
constexpr double kMostFactorisationSteps = 1e11;

}  // namespace

OrdinalLikelihood::OrdinalLikelihood(CutLawPointer law, const OrdinalDesign& design,
                                     const CategoricalResponse& response, const Vector& weights,
                                     Vector thresholds)
    : CategoricalLikelihood(response, weights),
      law_(std::move(law)),
      design_(design),
      thresholds_(std::move(thresholds)),
      first_cut_(design.has_scale() ? 2 : 1) {}

void OrdinalLikelihood::UseKernel(const BinaryCoding& coding, LinkPointer link,
                                  const ThresholdLikelihood* plain) {
  plain_ = plain;
  coding_ = coding;
  link_ = std::move(link);
}

OrdinalLikelihood OrdinalLikelihood::WithDepartures() const {
  OrdinalLikelihood larger = *this;
  larger.has_departures_ = true;
  larger.UseKernel({}, nullptr, nullptr);
  return larger;
}

size_t OrdinalLikelihood::CountParameters() const {
  const size_t departures = (design_.cuts - 1) * design_.location.encoding.size();
  return design_.parameters() + (has_departures_ ? departures : 0);
}

BorderedMatrix OrdinalLikelihood::Shape() const {
  std::vector<size_t> first(design_.cuts);
  for (size_t s = 0; s < first.size(); ++s) first[s] = s - std::min(s, law_->bandwidth());
  for (size_t row = 0; row < rows() && response().is_partly_classified(); ++row) {
    const CategoryRange range = response().At(row);
    if (range.is_exact() || CountPieces(row) == 0) continue;
    const CutList cuts = law_->Cuts(range, CountPieces(row) - 1);
    for (size_t i = 0; i < cuts.size; ++i) first[cuts[i]] = std::min(first[cuts[i]], cuts.first);
  }
  double work = 0;
  for (size_t s = 0; s < first.size(); ++s) work += std::pow(static_cast<double>(s - first[s]), 2);
  // The solver may factorise the band again for each bound that it meets.
  work *= static_cast<double>(Bounds().size() + 20);
  if (work > kMostFactorisationSteps) {
    Fail(kTooLarge, "The ranges of ", response().name, " overlap across ", response().categories(),
         " different values, which would take too long. Round their ends.");
  }
  return {EnvelopeMatrix(first), CountParameters() - design_.cuts};
}

Vector OrdinalLikelihood::Start() const {
  Vector start = thresholds_;
  const double shift = MeanOffset(design_.location.matrix, weights());
  const double scale = std::exp(MeanOffset(design_.scale.matrix, weights()));
  for (double& threshold : start) threshold = threshold * scale + shift;
  start.resize(CountParameters());
  return start;
}

std::vector<Bound> OrdinalLikelihood::Bounds() const {
  if (!response().is_partly_classified() || !law_->needs_order() || !design_.is_parallel()) {
    return {};
  }
  std::vector<bool> seen(response().categories());
  for (size_t row = 0; row < rows(); ++row) {
    if (const CategoryRange range = response().At(row); range.is_exact()) seen[range.lowest] = true;
  }
  std::vector<Bound> bounds;
  for (size_t k = 1; k < design_.cuts; ++k) {
    if (!seen[k]) bounds.push_back({.index = k, .above_previous = true});
  }
  return bounds;
}

// Non-parallel cuts may cross wherever no row's own probability is then negative.
bool OrdinalLikelihood::Admits(const Vector& parameters) const {
  if (!law_->needs_order() || !design_.is_parallel()) return true;
  return std::is_sorted(parameters.data(), parameters.data() + design_.cuts);
}

double OrdinalLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (link_ && Admits(parameters)) {
    const double log_lik = coding_.is_cumulative()
                               ? RunCumulativeKernel(*this, *link_, parameters, derivatives)
                               : RunAllCutsKernel(*this, coding_, *link_, parameters, derivatives);
    if (std::isfinite(log_lik)) return log_lik;
  }
  return RowLikelihood::Evaluate(parameters, derivatives);
}

void OrdinalLikelihood::Describe(Piece& piece) const {
  DescribeCuts(piece, law_->Cuts(response().At(piece.row), piece.index));
}

void OrdinalLikelihood::DescribeCuts(Piece& piece, CutList cuts) const {
  piece.Reset(first_cut_ + cuts.size);
  const auto describe = [&](Channel& channel, const DesignMatrix& matrix, size_t first) {
    channel.constant = matrix.OffsetAt(piece.row);
    matrix.AppendRow(piece.row, first, channel.weights);
  };
  describe(piece.channels[0], design_.location.matrix, design_.first_slope());
  if (first_cut_ > 1) describe(piece.channels[1], design_.scale.matrix, design_.first_scale());
  for (size_t i = 0; i < cuts.size; ++i) {
    SparseVector& weights = piece.channels[first_cut_ + i].weights;
    design_.AppendCut(piece.row, cuts[i], weights);
    if (!has_departures_ || cuts[i] == 0) continue;
    size_t index = design_.parameters() + cuts[i] - 1;
    for (const ColumnValues& column : design_.location.matrix.columns) {
      weights.push_back({index, -column[piece.row]});
      index += design_.cuts - 1;
    }
  }
}

double OrdinalLikelihood::Differentiate(Piece& piece) const {
  factor_.curvature = true;
  ComputeZ(piece, factor_);
  const double value = law_->LogFactor(response().At(piece.row), piece.index, factor_);
  ChainToChannels(factor_, piece);
  return value;
}

double OrdinalLikelihood::DifferentiateRange(Piece& piece, CategoryRange range,
                                             bool curvature) const {
  factor_.curvature = whole_.curvature = curvature;
  ComputeZ(piece, whole_);
  double value = 0;
  for (size_t factor = 0, factors = law_->CountFactors(range); factor < factors; ++factor) {
    const CutList cuts = law_->Cuts(range, factor);
    factor_.z.resize(cuts.size);
    for (size_t i = 0; i < cuts.size; ++i) factor_.z[i] = whole_.z[cuts[i]];
    factor_.Clear();
    value += law_->LogFactor(range, factor, factor_);
    for (size_t i = 0; i < cuts.size; ++i) {
      whole_.gradient[cuts[i]] += factor_.gradient[i];
      for (size_t j = 0; j <= i && curvature; ++j) {
        whole_.Hessian(cuts[i], cuts[j]) += factor_.Hessian(i, j);
      }
    }
  }
  ChainToChannels(whole_, piece);
  return value;
}

void OrdinalLikelihood::ComputeZ(const Piece& piece, CutTerms& terms) const {
  const double inverse_scale = InverseScale(piece);
  terms.z.resize(piece.inputs.size() - first_cut_);
  for (size_t i = 0; i < terms.z.size(); ++i) {
    terms.z[i] = (piece.inputs[first_cut_ + i] - piece.inputs[0]) * inverse_scale;
  }
  terms.Clear();
}

// With e the inverse of the scale, z moves by e with its cut, by -e with the linear predictor, and
// by -z with the log of the scale.
void OrdinalLikelihood::ChainToChannels(CutTerms& terms, Piece& piece) const {
  const double e = InverseScale(piece);
  const bool scaled = first_cut_ > 1;
  const size_t count = terms.z.size();
  const size_t channels = first_cut_ + count;
  piece.gradient.assign(channels, 0);
  for (size_t s = 0; s < count; ++s) {
    piece.gradient[0] -= piece.gradient[first_cut_ + s] = e * terms.gradient[s];
    if (scaled) piece.gradient[1] -= terms.z[s] * terms.gradient[s];
  }
  if (!terms.curvature) return;

  piece.hessian.assign(channels * (channels + 1) / 2, 0);
  for (size_t s = 0; s < count; ++s) {
    double* row = &piece.hessian[(first_cut_ + s) * (first_cut_ + s + 1) / 2];
    double with_all = 0;
    // The second derivatives of z multiply the gradient, whose expectation is zero.
    double with_z = law_->is_expected() ? 0 : terms.gradient[s];
    for (size_t t = 0; t < count; ++t) {
      const double entry = terms.Hessian(std::max(s, t), std::min(s, t));
      with_all += entry;
      with_z += entry * terms.z[t];
      if (t <= s) row[first_cut_ + t] = e * e * entry;
    }
    piece.hessian[0] -= row[0] = -e * e * with_all;
    if (!scaled) continue;
    piece.hessian[1] -= row[1] = -e * with_z;
    piece.hessian[2] += terms.z[s] * with_z;
  }
}

}  // namespace ogive
