// Optimise for balance.
#include "families/survival/hazard_likelihood.h"

#include <algorithm>
#include <numeric>

#include "design/offset.h"
#include "families/survival/step_layout.h"
#include "numeric/rank.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// A smaller probability has lost digits to underflow, so its row is redone on the log scale.
constexpr double kSmallestProbability = 1e-280;

}  // namespace

Exposure::Exposure(const Steps& steps, const Link& link) {
  Codes periods_before{0};
  for (size_t k = 0; k < steps.size(); ++k) {
    period.push_back(steps.certain[k] ? kInfiniteStep : periods_before.back());
    if (!steps.certain[k]) {
      const double at_risk = steps.events[k] + steps.surviving[k];
      start.push_back(link.Quantile(steps.events[k] / at_risk, steps.surviving[k] / at_risk));
    }
    periods_before.push_back(static_cast<int32_t>(start.size()));
  }
  first = Recode(steps.entered, periods_before);
  end = Recode(steps.failed, periods_before);
  Vector keys(first.size());
  for (size_t row = 0; row < keys.size(); ++row) {
    event.push_back(periods_before[steps.survived[row]] < end[row]);
    keys[row] = static_cast<double>(start.size() + 1) * end[row] + first[row];
  }
  order = SortedOrder(keys);
}

BorderedMatrix HazardLikelihood::Shape() const {
  std::vector<size_t> itself(terms_.steps());
  std::iota(itself.begin(), itself.end(), 0);
  return {terms_.Envelope(itself), design_.columns.size()};
}

Vector HazardLikelihood::Start() const {
  Vector intercepts = exposure_.start;
  const double mean_offset = MeanOffset(design_, weights_);
  for (double& intercept : intercepts) intercept -= mean_offset;
  return terms_.WithIntercepts(intercepts.data(), design_.columns.size());
}

void HazardLikelihood::Describe(Piece& piece) const {
  piece.Reset(2);
  piece.channels[0].constant = design_.OffsetAt(piece.row);
  design_.AppendRow(piece.row, terms_.parameters(), piece.channels[0].weights);
  terms_.Append(exposure_.first[piece.row] + piece.index, piece.row, piece.channels[1].weights);
}

double HazardLikelihood::Differentiate(Piece& piece) const {
  const Jet<2> z = piece.Input<2>(0) + piece.Input<2>(1);
  const bool event = exposure_.event[piece.row] && piece.index + 1 == CountPieces(piece.row);
  return piece.SetResult(Chain(event ? link_.LogCdf(z.value) : link_.LogSf(z.value), z));
}

class HazardLikelihood::Kernel {
 public:
  Kernel(const HazardLikelihood& model, const Vector& parameters, Derivatives* derivatives)
      : model_(model),
        terms_(model.terms_),
        parameters_(parameters),
        out_(derivatives),
        columns_(model.design_.columns.size(), Vector(kBlockRows)),
        varying_(terms_.columns.size(), Vector(kBlockRows)),
        block_(columns_.size()) {}

  double Run() {
    if (out_ != nullptr) out_->Clear();
    double log_lik = 0;
    for (size_t begin = 0; begin < model_.rows(); begin += kBlockRows) {
      const auto [first, end] = Gather(begin);
      for (size_t period = first; period < end; ++period) {
        log_lik += ComputeTerms(period);
        if (out_ != nullptr) AddPeriod(period);
      }
      if (!std::isfinite(log_lik)) return -kInfinity;
      if (out_ == nullptr) continue;
      block_.AddTransposedProduct(eta_gradient_.data(),
                                  out_->gradient.data() + terms_.parameters());
      block_.AddCrossProduct(eta_information_.data(), out_->information.corner);
    }
    return log_lik;
  }

 private:
  using Pair = simd::Pair;

  // Returns the periods that the block spans. An odd block ends with a row that is never at risk.
  [[gnu::noinline]] std::pair<size_t, size_t> Gather(size_t begin) {
    const Exposure& exposure = model_.exposure_;
    const size_t count = std::min(kBlockRows, model_.rows() - begin);
    const int32_t* rows = &exposure.order[begin];
    const auto copy = [&](const Vector& column, double* out) {
      for (size_t i = 0; i < count; ++i) out[i] = column[rows[i]];
    };
    eta_ = eta_gradient_ = eta_information_ = end_ = {};
    for (size_t j = 0; j < columns_.size(); ++j)
      copy(model_.design_.columns[j], columns_[j].data());
    for (size_t j = 0; j < varying_.size(); ++j) copy(*terms_.columns[j], varying_[j].data());
    if (!model_.design_.offset.empty()) copy(model_.design_.offset, eta_.data());
    copy(model_.weights_, weights_.data());
    size_t first = terms_.steps();
    for (size_t i = 0; i < count; ++i) {
      first_[i] = exposure.first[rows[i]];
      end_[i] = exposure.end[rows[i]];
      failing_[i] = exposure.event[rows[i]] ? end_[i] - 1 : -1;
      first = std::min<size_t>(first, exposure.first[rows[i]]);
    }
    rows_ = count + count % 2;
    block_.View(columns_, 0, rows_);
    block_.AddProduct(parameters_.data() + terms_.parameters(), block_.columns(), eta_.data());
    return {first, exposure.end[rows[count - 1]]};
  }

  [[gnu::noinline]] double ComputeTerms(size_t period) {
    using simd::Load;
    const size_t intercept = terms_.begin[period];
    for (size_t i = 0; i < rows_; i += 2)
      simd::Store(&z_[i], Load(&eta_[i]) + parameters_[intercept]);
    for (size_t j = intercept + 1; j < terms_.begin[period + 1]; ++j) {
      AddScaled(parameters_[j], varying_[terms_.owner[j]].data(), z_.data(), rows_);
    }
    model_.link_.EvaluateBlock(z_.data(), rows_, link_);
    const Pair now = simd::Splat(static_cast<double>(period));
    Pair log_lik{};
    Pair least = simd::Splat(1);
    for (size_t i = 0; i < rows_; i += 2) {
      const simd::Mask at_risk = (Load(&first_[i]) <= now) & (now < Load(&end_[i]));
      const simd::Mask event = Load(&failing_[i]) == now;
      const Pair p = simd::Select(
          at_risk, simd::Select(event, Load(&link_.cdf[i]), Load(&link_.sf[i])), simd::Splat(1));
      const Pair signed_reciprocal = simd::Select(event, simd::Splat(1), simd::Splat(-1)) / p;
      const Pair slope = Load(&link_.pdf[i]) * signed_reciprocal;
      const Pair bend = slope * slope - Load(&link_.pdf_slope[i]) * signed_reciprocal;
      const Pair weight = Load(&weights_[i]);
      simd::Store(&gradient_[i], simd::Keep(at_risk, weight * slope));
      simd::Store(&information_[i], simd::Keep(at_risk, weight * bend));
      log_lik += weight * simd::Log(p);
      least = simd::Min(least, p);
    }
    if (std::min(least[0], least[1]) < kSmallestProbability) return RedoInLogs(now[0]);
    return simd::Total(log_lik);
  }

  double RedoInLogs(double period) {
    double log_lik = 0;
    for (size_t i = 0; i < rows_; ++i) {
      if (period < first_[i] || period >= end_[i]) continue;
      const Taylor term =
          failing_[i] == period ? model_.link_.LogCdf(z_[i]) : model_.link_.LogSf(z_[i]);
      log_lik += weights_[i] * term.value;
      gradient_[i] = weights_[i] * term.slope;
      information_[i] = -weights_[i] * term.curvature;
    }
    return log_lik;
  }

  [[gnu::noinline]] void AddPeriod(size_t period) {
    AddScaled(1, gradient_.data(), eta_gradient_.data(), rows_);
    AddScaled(1, information_.data(), eta_information_.data(), rows_);
    const size_t intercept = terms_.begin[period];
    const auto values = [&](size_t j) {
      return j == intercept ? ones_.data() : varying_[terms_.owner[j]].data();
    };
    BlockArray weighted;
    for (size_t j = intercept; j < terms_.begin[period + 1]; ++j) {
      const double* own = values(j);
      for (size_t i = 0; i < rows_; i += 2) {
        simd::Store(&weighted[i], simd::Load(&information_[i]) * simd::Load(own + i));
      }
      out_->gradient[j] += Dot(gradient_.data(), own, rows_);
      for (size_t k = intercept; k <= j; ++k) {
        out_->information.band(j, k) += Dot(weighted.data(), values(k), rows_);
      }
      block_.AddTransposedProduct(weighted.data(), out_->information.border.row(j));
    }
  }

  const HazardLikelihood& model_;
  const StepTerms& terms_;
  const Vector& parameters_;
  Derivatives* out_;
  std::vector<Vector> columns_;
  std::vector<Vector> varying_;
  ColumnBlock block_;
  Vector ones_ = Vector(kBlockRows, 1);
  size_t rows_ = 0;
  BlockArray first_{};
  BlockArray end_{};
  // The period of the row's event, or -1.
  BlockArray failing_{};
  BlockArray weights_{};
  BlockArray eta_{};
  BlockArray z_{};
  LinkBlock link_{};
  BlockArray gradient_{};
  BlockArray information_{};
  BlockArray eta_gradient_{};
  BlockArray eta_information_{};
};

double HazardLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  return Kernel(*this, parameters, derivatives).Run();
}

}  // namespace ogive
