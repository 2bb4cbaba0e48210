// Optimise for balance.
#include "families/cox/fine_gray/subdistribution_likelihood.h"

#include <algorithm>
#include <cmath>

#include "likelihood/efron.h"
#include "likelihood/poisson_terms.h"

namespace ogive {

SubdistributionLikelihood::SubdistributionLikelihood(const LingeringSets& sets, DesignMatrix design,
                                                     bool efron)
    : sets_(sets), design_(std::move(design)), efron_(efron) {
  design_.TakeRows(sets.all.order);
}

Vector SubdistributionLikelihood::SetRisks(const Vector& slopes, SubdistributionSums& sums) const {
  const RiskSets& all = sets_.all;
  Vector eta = design_.offset;
  eta.resize(design_.rows);
  design_.AddProduct(slopes.data(), eta);
  sums.risk.resize(eta.size());
  for (size_t begin = 0, end = 1; begin < all.size(); begin = end++) {
    while (end < all.size() && !all.OpensStratum(end)) ++end;
    const double shift =
        *std::max_element(eta.data() + all.first_row[begin], eta.data() + all.first_row[end]);
    sums.shift.resize(end, shift);
    for (int32_t i = all.first_row[begin]; i < all.first_row[end]; ++i) {
      sums.risk[i] = std::exp(eta[i] -= shift);
    }
  }
  return eta;
}

void SubdistributionLikelihood::AddRow(int32_t position, double risk, double* sum) const {
  const double weight = sets_.all.weights[position] * risk;
  sum[0] += weight;
  for (size_t j = 0; j < design_.columns.size(); ++j) {
    sum[j + 1] += weight * design_.columns[j][position];
  }
}

// Taking entrants out again would lose the digits of rows with much smaller risks. So with late
// entry, each row is added to the nodes of a binary tree that cover its run of sets.
Matrix SubdistributionLikelihood::SumObserved(const Vector& risk) const {
  const RiskSets& all = sets_.all;
  const size_t size = all.size();
  const size_t width = design_.columns.size() + 1;
  Matrix sums(size, width);
  if (!all.has_entry()) {
    for (size_t set = size; set-- > 0;) {
      for (int32_t i = all.first_row[set]; i < all.first_row[set + 1]; ++i) {
        AddRow(i, risk[i], sums.row(set));
      }
      if (!all.OpensStratum(set)) std::copy_n(sums.row(set), width, sums.row(set - 1));
    }
    return sums;
  }
  Matrix branches(size, width);
  const auto node = [&](size_t k) { return k < size ? branches.row(k) : sums.row(k - size); };
  for (size_t set = 0; set < size; ++set) {
    for (int32_t i = all.first_row[set]; i < all.first_row[set + 1]; ++i) {
      for (size_t low = size + all.first_set[i], end = size + set + 1; low < end;
           low /= 2, end /= 2) {
        if (low % 2 == 1) AddRow(i, risk[i], node(low++));
        if (end % 2 == 1) AddRow(i, risk[i], node(--end));
      }
    }
  }
  for (size_t k = 2; k < 2 * size; ++k) AddScaled(1, node(k / 2), node(k), width);
  return sums;
}

void SubdistributionLikelihood::AddTerm(size_t set, const double* whole, const double* tied,
                                        SubdistributionSums& sums, Matrix* information) const {
  const double events = sets_.events[set];
  const double total = whole[0];
  const double ties = sets_.ties[set];
  const bool is_tied = efron_ && ties > 1 && tied[0] > 0;
  const Taylor each =
      is_tied ? EfronCorrection(ties * std::max(1.0, total / tied[0]), ties) : Taylor();
  const double slope = events / ties * each.slope;
  const double curvature = events / ties * each.curvature;
  const double per_tied = is_tied ? 1 / tied[0] : 0;
  const double count = events + slope;
  sums.log_lik -= events * std::log(total) + events / ties * each.value;
  sums.jump_variance[set] = (count - curvature) / total / total;
  sums.tie_slope[set] = -curvature / total * per_tied;
  for (size_t j = 0; j < sums.jumps.columns(); ++j) {
    const double mean = whole[j] / total;
    const double tied_mean = is_tied ? tied[j] * per_tied : mean;
    const double gap = mean - tied_mean;
    // The weights with which column j meets the means of the set and of its events.
    const double on_whole = count * mean - curvature * gap;
    const double on_tied = slope * tied_mean - curvature * gap;
    sums.jumps(set, j) = on_whole / total;
    sums.reliefs(set, j) = on_tied * per_tied;
    sums.compared(set, j) = mean + slope * gap / events;
    if (information == nullptr || j == 0) continue;
    AddScaled(-sums.jumps(set, j), whole + 1, information->row(j - 1), j);
    if (is_tied) AddScaled(sums.reliefs(set, j), tied + 1, information->row(j - 1), j);
  }
}

SubdistributionSums SubdistributionLikelihood::SumsAt(const Vector& slopes,
                                                      Matrix* information) const {
  const RiskSets& all = sets_.all;
  const size_t width = slopes.size() + 1;
  SubdistributionSums sums;
  const Vector eta = SetRisks(slopes, sums);
  sums.lingering = sums.jumps = sums.reliefs = sums.compared = Matrix(all.size(), width);
  sums.jump_variance = sums.tie_slope = Vector(all.size());
  Matrix whole = SumObserved(sums.risk);
  Vector lingering(width);
  Vector tied;
  for (size_t set = 0; set < all.size(); ++set) {
    for (size_t j = 0; j < width; ++j) {
      whole(set, j) += sums.lingering(set, j) = lingering[j] *= sets_.carry[set];
    }
    tied.assign(width, 0);
    for (int32_t i = all.first_row[set]; i < all.first_censored[set]; ++i) {
      AddRow(i, sums.risk[i], sets_.has_event[i] ? tied.data() : lingering.data());
      if (sets_.has_event[i]) sums.log_lik += all.weights[i] * eta[i];
    }
    if (sets_.events[set] > 0) AddTerm(set, whole.row(set), tied.data(), sums, information);
  }
  sums.ahead = sums.jumps;
  for (size_t set = all.size(); set-- > 1;) {
    AddScaled(sets_.carry[set], sums.ahead.row(set), sums.ahead.row(set - 1), width);
  }
  return sums;
}

double SubdistributionLikelihood::Evaluate(const Vector& slopes, Derivatives* derivatives) const {
  if (derivatives != nullptr) derivatives->Clear();
  const SubdistributionSums sums =
      SumsAt(slopes, derivatives != nullptr ? &derivatives->information.corner : nullptr);
  if (!std::isfinite(sums.log_lik)) return -kInfinity;
  if (derivatives == nullptr) return sums.log_lik;
  const RiskSets& all = sets_.all;
  Vector observed(all.rows());
  Vector expected(all.rows());
  // The hazard before each set, within its stratum.
  Vector before(all.size());
  for (size_t set = 0; set < all.size(); ++set) {
    if (!all.OpensStratum(set)) before[set] = before[set - 1] + sums.jumps(set - 1, 0);
    for (int32_t i = all.first_row[set]; i < all.first_row[set + 1]; ++i) {
      double met = before[set] - (all.has_entry() ? before[all.first_set[i]] : 0);
      met += sums.jumps(set, 0);
      if (sets_.has_event[i]) {
        observed[i] = all.weights[i];
        met -= sums.reliefs(set, 0);
      } else if (i < all.first_censored[set] && sets_.Onward(set) > 0) {
        met += sets_.Onward(set) * sums.ahead(set + 1, 0);
      }
      expected[i] = all.weights[i] * sums.risk[i] * met;
    }
  }
  AddPoissonTerms(design_, observed, expected, *derivatives);
  return sums.log_lik;
}

}  // namespace ogive
