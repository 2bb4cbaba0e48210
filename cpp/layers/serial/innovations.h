// The law of the innovations, and of weighted sums of them. Such a sum is what an error gains over
// a gap, and with infinitely many terms it is the error itself. Normal and Cauchy sums keep their
// shape. The others do not, and are tabulated by numerical convolution.
#pragma once

#include <map>

#include "layers/serial/autoregression.h"
#include "links/link.h"

namespace ogive {

// A weighted sum of innovations, less its mean.
struct CentredSum {
  LinkPointer law;
  // Its scale, as a multiple of one innovation's.
  double spread = 1;
};

class Innovations {
 public:
  explicit Innovations(const LinkChoice& link);

  const Link& link() const { return *link_; }
  bool is_normal() const { return is_normal_; }
  bool is_cauchy() const { return std::isnan(deviation_); }
  // The median for Cauchy's law, which has no mean, and whose deviation is NaN.
  double mean() const { return mean_; }
  double deviation() const { return deviation_; }
  // The step at which the trapezoid rule integrates the density to about ten digits.
  double resolution() const;

  // The link's density and its slope, at an even number of points.
  void Densities(const double* z, size_t count, double* density, double* slope) const;

  const CentredSum& One() const { return one_; }
  // The law of a + factor * b, for independent a and b.
  CentredSum Add(const CentredSum& a, double factor, const CentredSum& b) const;
  // The stationary law of the errors, mean included.
  LinkPointer Stationary(const Autoregression& process) const;

 private:
  LinkPointer link_;
  bool is_normal_;
  double deviation_;
  double mean_ = 0;
  CentredSum one_;
};

// For a first-order process: an error, less its mean, is `Carried` times the one some steps before
// plus an independent sum.
class GapLaws {
 public:
  GapLaws(const Innovations& innovations, double coefficient)
      : innovations_(innovations), coefficient_(coefficient) {}

  double Carried(double steps) const { return std::pow(coefficient_, steps); }
  // Infinitely many steps give the stationary law.
  const CentredSum& Gained(double steps);

 private:
  const Innovations& innovations_;
  double coefficient_;
  std::map<double, CentredSum> known_;
};

}  // namespace ogive
