#pragma once

#include "design/design.h"
#include "inference/estimates.h"
#include "links/link.h"
#include "response/categorical_response.h"

namespace ogive {

enum class MeanFamily { kGaussian, kBinomial, kPoisson, kOrdinal };

// One number whose mean is modelled: an outcome, or for an ordinal one the indicator of Y <= s.
struct Component {
  double mean;
  // 1 - mean, for an indicator.
  double complement;
  // Of the mean, in its linear predictor.
  double slope;
  // Before the dispersion multiplies it.
  double variance;
  double residual;
};

// The regression of one outcome's mean. Its parameters are any thresholds and then the slopes.
class Marginal {
 public:
  // Its parameters start at `first`. Only the families of categories have a link.
  Marginal(MeanFamily family, LinkPointer link, const Expression& outcome, const Terms& terms,
           Frame& frame, size_t first);

  const std::string& name() const { return name_; }
  const Encoding& encoding() const { return design_.encoding; }
  // Components in each row.
  size_t width() const { return cuts_ > 0 ? cuts_ : 1; }
  // Where the next outcome's parameters start.
  size_t end() const { return first_slope() + design_.encoding.size(); }
  // A dispersion of the right size before anything is fitted.
  double unit_dispersion() const { return unit_dispersion_; }

  void AppendStart(Vector& parameters) const;
  // Writes the row's components, and returns its quasi-likelihood at a dispersion of one.
  double At(size_t row, const Vector& parameters, Component* out) const;
  // Writes `factor` times the gradient of a component's linear predictor over zeros.
  void WriteGradient(size_t row, size_t component, double factor, double* out) const;

  void AppendCoefficients(const Coefficient& like, const Vector& parameters,
                          std::vector<Coefficient>& out) const;
  ResponseSummary Summary() const;

 private:
  size_t first_slope() const { return first_ + cuts_; }
  void ReadCategories(const Expression& outcome, Frame& frame);
  void ReadNumbers(const Expression& outcome, Frame& frame);
  double Indicators(size_t row, double eta, const Vector& parameters, Component* out) const;

  MeanFamily family_;
  LinkPointer link_;
  std::string name_;
  const Vector& weights_;
  size_t first_;
  size_t cuts_ = 0;
  double unit_dispersion_ = 1;
  // Numbers, or the codes of categories.
  Vector outcomes_;
  CategoricalResponse categories_;
  Design design_;
};

}  // namespace ogive
