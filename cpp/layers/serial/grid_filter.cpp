// Optimise for speed.

// The forward and backward recursions of a hidden Markov model, whose states are quadrature points.
//
// Each row has a Gauss-Legendre rule of its own on its own interval, where every density involved
// is smooth, so the error falls geometrically with the number of points. The slope of the
// log-likelihood in an end of the interval is the posterior density there, so both ends are carried
// along as points of weight zero.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "layers/serial/series_filter.h"
#include "numeric/quadrature.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// An open interval is cut where this share of its probability is left.
constexpr double kTail = 1e-11;
// Points thin out beyond this many stationary deviations.
constexpr double kEvenRange = 2.5;
// The range that a rule resolves, in units of the innovations' scale.
constexpr double kWidestRange = 200;
// The shape of a sum of innovations is differentiated numerically, with this step.
constexpr double kNudge = 1e-4;
// The backward pass reuses the transitions of this many rows, and computes later ones again.
constexpr size_t kKeptTransitions = 32;

struct RowGrid {
  size_t size() const { return points.size(); }

  // The last two are the ends.
  Vector points;
  Vector weights;
  // The density of the error given the earlier rows, over the probability of this row given them.
  Vector density;
  // Its slope in the autoregression's parameter, for a fixed law of the error before.
  Vector density_slope;
  double probability = 0;
};

class GridFilter final : public SeriesFilter {
 public:
  GridFilter(const SeriesLayout& panel, const Innovations& innovations, double density)
      : panel_(panel), innovations_(innovations), density_(density) {}

  void Prepare(const Autoregression& process, bool /*anchors*/) override {
    parameter_ = process.first();
    if (process.raw()[0] == raw_) return;
    raw_ = process.raw()[0];
    laws_.clear();
    for (const double nudge : {0.0, kNudge, -kNudge}) {
      laws_.emplace_back(innovations_, std::tanh(raw_ + nudge));
    }
    const CentredSum& stationary = laws_[0].Gained(kInfinity);
    lowest_ = stationary.law->Quantile(kTail, 1 - kTail);
    highest_ = stationary.law->Quantile(1 - kTail, kTail);
    even_range_ = kEvenRange * stationary.spread * innovations_.deviation();
  }

  double Run(const SeriesPass& pass) override {
    begin_ = panel_.begin(pass.series);
    length_ = panel_.end(pass.series) - begin_;
    if (grids_.size() < length_) grids_.resize(length_);
    double log_lik = 0;
    for (size_t t = 0; t < length_; ++t) {
      PlacePoints(t, pass.intervals.lower[begin_ + t], pass.intervals.upper[begin_ + t]);
      Advance(t, pass.slopes != nullptr);
      if (!(grids_[t].probability > 1e-290)) return -kInfinity;
      log_lik += std::log(grids_[t].probability);
    }
    if (pass.slopes != nullptr) Retreat(pass);
    return log_lik;
  }

 private:
  double GapBefore(size_t t) const {
    return t == 0 || t == length_ ? kInfinity : panel_.Gap(begin_ + t);
  }

  const Rule& RuleOf(size_t points) {
    Rule& rule = rules_[points];
    if (rule.size() == 0) rule = GaussLegendre(points);
    return rule;
  }

  void PlacePoints(size_t t, double lower, double upper) {
    const double centre = std::clamp(0.0, lower, upper);
    const double low = std::max(lower, lowest_ + centre);
    const double high = std::min(upper, highest_ + centre);
    const double from = std::asinh((low - centre) / even_range_);
    const double width = std::asinh((high - centre) / even_range_) - from;
    // The nearer neighbour sets the finest detail.
    const double detail = innovations_.resolution() / 0.6 *
                          laws_[0].Gained(std::min(GapBefore(t), GapBefore(t + 1))).spread;
    const double wanted = density_ * std::min(even_range_ * width / detail, kWidestRange) + 4;
    const Rule& rule = RuleOf(2 * static_cast<size_t>(std::ceil(wanted / 2)));

    RowGrid& grid = grids_[t];
    grid.points.clear();
    grid.weights.clear();
    for (size_t k = 0; k < rule.size(); ++k) {
      const double up = std::exp(from + width * (1 + rule.nodes(k, 0)) / 2);
      grid.points.push_back(centre + even_range_ * (up - 1 / up) / 2);
      grid.weights.push_back(std::exp(rule.log_weights[k]) * width * even_range_ * (up + 1 / up) /
                             2);
    }
    grid.points.insert(grid.points.end(), {low, high});
    grid.weights.resize(grid.size());
  }

  const RowGrid& Before(size_t t) const { return t == 0 ? origin_ : grids_[t - 1]; }
  Matrix& TransitionTo(size_t t) { return transitions_[std::min(t, kKeptTransitions)]; }

  // The density of each point of row t, given each point of the row before. For one step it also
  // leaves the density's slope in `work_`.
  void FillTransition(size_t t, GapLaws& laws, Matrix& out) {
    const double gap = GapBefore(t);
    const Vector& from = Before(t).points;
    const Vector& to = grids_[t].points;
    const double carried = laws.Carried(gap);
    const double mean = gap == 1 ? innovations_.mean() : 0;
    out.Reset(from.size(), to.size());
    for (size_t j = 0; j < from.size(); ++j) {
      for (size_t k = 0; k < to.size(); k += 2) {
        simd::Store(&out(j, k), simd::Load(&to[k]) + (mean - carried * from[j]));
      }
    }
    Vector& values = out.values();
    if (gap == 1) {
      work_.Reset(from.size(), to.size());
      innovations_.Densities(values.data(), values.size(), values.data(), work_.row(0));
      return;
    }
    const Link& law = *laws.Gained(gap).law;
    for (size_t i = 0; i < values.size(); i += 2) {
      const simd::Pair logs{law.LogPdf(values[i]).value, law.LogPdf(values[i + 1]).value};
      simd::Store(&values[i], simd::Exp(logs));
    }
  }

  // Adds the rows of a transition, each times `factor` and the probability of its starting point.
  void Mix(size_t t, const Matrix& transition, double factor, double per_error, Vector& out) const {
    const RowGrid& before = Before(t);
    for (size_t j = 0; j < before.size(); ++j) {
      const double share = before.weights[j] * before.density[j];
      AddScaled(share * (factor + per_error * before.points[j]), transition.row(j), out.data(),
                out.size());
    }
  }

  void Advance(size_t t, bool with_slope) {
    RowGrid& grid = grids_[t];
    FillTransition(t, laws_[0], TransitionTo(t));
    grid.density.assign(grid.size(), 0);
    Mix(t, TransitionTo(t), 1, 0, grid.density);
    grid.probability = Dot(grid.weights, grid.density);
    for (double& density : grid.density) density /= grid.probability;
    if (!with_slope) return;

    grid.density_slope.assign(grid.size(), 0);
    if (GapBefore(t) == 1) {
      Mix(t, work_, 0, (laws_[0].Carried(2) - 1) / grid.probability, grid.density_slope);
      return;
    }
    for (const size_t side : {1, 2}) {
      FillTransition(t, laws_[side], work_);
      Mix(t, work_, (side == 1 ? 0.5 : -0.5) / kNudge / grid.probability, 0, grid.density_slope);
    }
  }

  void Retreat(const SeriesPass& pass) {
    // The probability of the later rows given each point, over that given the rows so far.
    Vector later(grids_[length_ - 1].size(), 1);
    Vector weighted;
    for (size_t t = length_; t-- > 0;) {
      const RowGrid& grid = grids_[t];
      const size_t low = grid.size() - 2;
      pass.slopes->lower[begin_ + t] = -grid.density[low] * later[low];
      pass.slopes->upper[begin_ + t] = grid.density[low + 1] * later[low + 1];
      weighted = grid.weights;
      for (size_t k = 0; k < low; ++k) weighted[k] *= later[k];
      (*pass.gradient)[parameter_] += Dot(weighted, grid.density_slope);
      if (t == 0) return;

      Matrix& transition = TransitionTo(t);
      if (t >= kKeptTransitions) FillTransition(t, laws_[0], transition);
      later.resize(transition.rows());
      for (size_t j = 0; j < later.size(); ++j) {
        later[j] = Dot(transition.row(j), weighted.data(), grid.size()) / grid.probability;
      }
    }
  }

  const SeriesLayout& panel_;
  const Innovations& innovations_;
  double density_;
  std::map<size_t, Rule> rules_;
  // What comes before a series: one point, infinitely long ago.
  RowGrid origin_{.points = {0}, .weights = {1}, .density = {1}};

  size_t parameter_ = 0;
  double raw_ = kNaN;
  // At the parameter, then nudged up and down.
  std::vector<GapLaws> laws_;
  double lowest_ = 0;
  double highest_ = 0;
  double even_range_ = 0;

  // The series in hand.
  size_t begin_ = 0;
  size_t length_ = 0;
  std::vector<RowGrid> grids_;
  std::array<Matrix, kKeptTransitions + 1> transitions_;
  Matrix work_;
};

}  // namespace

std::unique_ptr<SeriesFilter> MakeGridFilter(const SeriesLayout& panel,
                                             const Innovations& innovations, double density) {
  return std::make_unique<GridFilter>(panel, innovations, density);
}

}  // namespace ogive
