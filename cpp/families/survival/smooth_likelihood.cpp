// Optimise for balance.
#include "families/survival/smooth_likelihood.h"

#include <algorithm>

#include "design/offset.h"

namespace ogive {
namespace {

// F(z) / e^z far down the lower tail, capped for a tail that is heavier than exponential.
double TailRatio(const Link& link) {
  constexpr double kFar = 100;
  return std::min(std::exp(link.LogCdf(-kFar).value + kFar), 1e6);
}

}  // namespace

bool HasExponentialTail(const Link& link) { return std::abs(TailRatio(link) - 1) < 1e-9; }

SmoothLikelihood::SmoothLikelihood(const Link& link, const SmoothBaseline& baseline,
                                   const SurvivalResponse& response, const Codes& strata,
                                   const DesignMatrix& design, const Vector& weights)
    : link_(link),
      baseline_(baseline),
      response_(response),
      strata_(strata),
      design_(design),
      weights_(weights),
      tail_ratio_(TailRatio(link)),
      lower_(Tabulate(0, 1)),
      upper_(Tabulate(0, 2)),
      entry_(response.entry.empty() ? Windows() : Tabulate(1, 1)) {}

SmoothLikelihood::Reading SmoothLikelihood::Read(size_t row, size_t index, size_t channel) const {
  if (channel == 1) {
    const double time = (index == 0 ? response_.time : response_.entry)[row];
    return {time > 0 ? time : -kInfinity};
  }
  if (IsDensity(row, index)) return {response_.time[row], 1};
  if (index == 1 || response_.event[row] == 0) return {kInfinity};
  return {response_.upper[row] > baseline_.End(strata_[row]) ? kInfinity : response_.upper[row]};
}

SmoothLikelihood::Windows SmoothLikelihood::Tabulate(size_t index, size_t channel) const {
  const size_t width = baseline_.width();
  Windows windows{Codes(rows(), -1), Vector(rows() * width)};
  for (size_t row = 0; row < windows.first.size(); ++row) {
    const auto [time, derivative] = Read(row, index, channel);
    if (std::isinf(time)) continue;
    windows.first[row] = static_cast<int32_t>(
        baseline_.Window(strata_[row], time, derivative, &windows.weights[row * width]));
  }
  return windows;
}

BorderedMatrix SmoothLikelihood::Shape() const {
  std::vector<size_t> first;
  for (size_t stratum = 0; stratum < baseline_.strata(); ++stratum) {
    first.resize(baseline_.first_parameter(stratum + 1), baseline_.first_parameter(stratum));
  }
  return {EnvelopeMatrix(first), design_.columns.size()};
}

Vector SmoothLikelihood::Start() const {
  Vector start =
      baseline_.Start(response_, strata_, weights_, link_, MeanOffset(design_, weights_));
  start.resize(start.size() + design_.columns.size());
  return start;
}

void SmoothLikelihood::Describe(Piece& piece) const {
  piece.Reset(3);
  piece.channels[0].constant = design_.OffsetAt(piece.row);
  design_.AppendRow(piece.row, baseline_.parameters(), piece.channels[0].weights);
  for (const size_t c : {1, 2}) {
    const auto [time, derivative] = Read(piece.row, piece.index, c);
    if (std::isinf(time)) {
      piece.channels[c].constant = time;
    } else {
      baseline_.Describe(strata_[piece.row], time, derivative, piece.channels[c]);
    }
  }
}

double SmoothLikelihood::Differentiate(Piece& piece) const {
  return piece.SetResult(Term(piece.row, piece.index, piece.inputs.data()));
}

Jet<3> SmoothLikelihood::Term(size_t row, size_t index, const double* inputs) const {
  const bool density = IsDensity(row, index);
  if (density && !(inputs[2] > 0)) return -kInfinity;
  Jet<3> term;
  if (baseline_.is_exponential()) {
    term = SplineTerm(density, inputs);
  } else {
    const Jet<3> eta = Jet<3>::Input(inputs, 0);
    const Jet<3> z = Jet<3>::Input(inputs, 1) + eta;
    const Jet<3> second = Jet<3>::Input(inputs, 2);
    term = density ? Chain(link_.LogPdf(z.value), z) + Log(second)
                   : LogInterval(link_, z, second + eta);
  }
  return index == 0 ? term : -term;
}

Jet<3> SmoothLikelihood::SplineTerm(bool density, const double* inputs) const {
  const Jet<3> eta = Jet<3>::Input(inputs, 0);
  const Jet<3> height = Jet<3>::Input(inputs, 1);
  const Jet<3> second = Jet<3>::Input(inputs, 2);
  if (density) {
    if (!(height.value > 0)) return std::isinf(height.value) ? Log(second) + eta : -kInfinity;
    const Jet<3> alpha = Log(height);
    return Chain(link_.LogPdf(alpha.value + eta.value), alpha + eta) + Log(second) - alpha;
  }
  if (!(second.value > 0)) return -kInfinity;
  const Jet<3> upper = std::isinf(second.value) ? kInfinity : Log(second) + eta;
  if (height.value > 0) return LogInterval(link_, Log(height) + eta, upper);
  const Jet<3> below_upper = LogInterval(link_, Jet<3>(-kInfinity), upper);
  if (std::isinf(height.value)) return below_upper;
  // The weights so far are all zero. Whether they should stay so depends on the slope of F there.
  const Jet<3> share = tail_ratio_ * (height * Exp(eta - below_upper));
  return below_upper - share;
}

}  // namespace ogive
