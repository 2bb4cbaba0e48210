// A prediction for many rows, from the law at few points.
//
// A law depends on a row through its location, its stratum and the columns of the one-sided
// formulas. Among rows that agree in all but the first two parts of the location, a prediction is a
// smooth function of those. So it is evaluated at Chebyshev points, as many as make it exact to
// nine digits, and each row is a blend of them. Rows that are few, or that no polynomial fits, are
// evaluated themselves.
#pragma once

#include <array>
#include <functional>
#include <span>

#include "analysis/predictor.h"
#include "numeric/chebyshev_points.h"
#include "numeric/matrix.h"

namespace ogive {

class Patchwork;

// Some rows, and the points that they are blends of.
class Patch {
 public:
  Patch(const Patchwork& work, std::span<const size_t> rows);

  std::span<const size_t> rows() const { return rows_; }
  size_t points() const { return axes_[0].size() * axes_[1].size(); }
  // `shares` gets one number for each point.
  void Blend(size_t row, Vector& shares) const;
  // Each column at a point. Its gradient is in the parameters with the location held still, and
  // then, from `Patchwork::first_seed` on, in each part of the location.
  const std::vector<Dual>& At(size_t point) const;

 private:
  friend class Patchwork;

  // Adds points until they suffice. Otherwise gives the axis along which they do not.
  std::optional<size_t> Refine(size_t most_points);
  void Evaluate(std::array<size_t, 2> degrees);
  std::optional<size_t> RoughAxis() const;
  bool FitsRow(size_t row) const;
  double Allowance(size_t column) const;

  const Patchwork& work_;
  std::span<const size_t> rows_;
  std::array<double, 2> low_;
  std::array<double, 2> high_;
  std::array<ChebyshevPoints, 2> axes_;
  // By column and point.
  Matrix values_;
  // By point. Empty where there was no room.
  std::vector<std::vector<Dual>> kept_;
  size_t kept_slopes_ = 0;
  mutable std::vector<Dual> latest_;
};

class Patchwork {
 public:
  enum class Reading { kWorking, kNatural };

  // All of these must outlive it. No patch has rows of two `groups`, if there are any.
  Patchwork(const Fit& fit, const Table& table, const Predictor& predictor, Reading reading,
            Codes groups = {});

  // The rows that lack a predictor, and are in no patch.
  const std::vector<size_t>& incomplete() const { return incomplete_; }
  const std::vector<size_t>& complete() const { return complete_; }
  size_t first_seed() const { return first_seed_; }
  // Fails if that would take too long.
  void ForEachPatch(const std::function<void(const Patch&)>& visit);

 private:
  friend class Patch;

  std::span<const double> LocationOf(size_t row) const {
    return {locations_.data() + starts_[row], starts_[row + 1] - starts_[row]};
  }
  double Place(size_t row, size_t axis) const {
    return starts_[row] + axis < starts_[row + 1] ? locations_[starts_[row] + axis] : 0;
  }
  // Orders rows by all that they must share with the rest of their patch.
  bool IsEarlierKind(size_t a, size_t b) const;
  std::vector<Dual> Evaluate(size_t row, std::array<double, 2> place) const;
  void Cover(std::span<size_t> rows, const std::function<void(const Patch&)>& visit);
  void RequireTime(double evaluations) const;

  const Predictor& predictor_;
  Reading reading_;
  size_t first_seed_;
  Codes kinds_;
  Vector locations_;
  std::vector<size_t> starts_{0};
  std::vector<size_t> complete_;
  std::vector<size_t> incomplete_;
  mutable double evaluations_ = 0;
};

}  // namespace ogive
