#pragma once

#include "families/cut_law.h"
#include "families/ordinal_design.h"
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
  // Of the mean, in its linear predictor. Unused for ordinal types in which it has several.
  double slope;
  // Before the dispersion multiplies it.
  double variance;
  double residual;
};

// The regression of one outcome's mean. Its parameters are any thresholds and then the slopes.
class Marginal {
 public:
  // Its parameters start at `first`. Only the families of categories have a link.
  Marginal(MeanFamily family, const Expression& outcome, const OrdinalTerms& terms,
           ModelInput& input, size_t first);

  const std::string& name() const { return name_; }
  // It has no cuts unless the outcome is ordinal.
  const OrdinalDesign& design() const { return design_; }
  // Components in each row.
  size_t width() const { return design_.cuts > 0 ? design_.cuts : 1; }
  // Where the next outcome's parameters start.
  size_t end() const { return first_ + design_.parameters(); }
  // A dispersion of the right size before anything is fitted.
  double unit_dispersion() const { return unit_dispersion_; }

  void AppendStart(Vector& parameters) const;
  // Writes the row's components, and returns its quasi-likelihood at a dispersion of one.
  double At(size_t row, const Vector& parameters, Component* out) const;
  // The same for every row.
  void AtEveryRow(const Vector& parameters, Component* out, double* objectives) const;
  // Writes `factor` times the gradient of the linear predictor over zeros. Not for ordinal
  // outcomes.
  void WriteGradient(size_t row, double factor, double* out) const;
  // For those, writes the gradient of each of the row's components over zeros, from `first_row` on.
  void WriteGradients(size_t row, const Vector& parameters, const Component* components,
                      size_t first_row, Matrix& out) const;
  // The rows in which two non-parallel cumulative curves all but meet.
  std::vector<size_t> RowsWhereCurvesMeet(const Vector& parameters) const;

  void AppendCoefficients(const Coefficient& like, const Vector& parameters,
                          std::vector<Coefficient>& out) const;
  ResponseSummary Summary() const;

 private:
  size_t first_slope() const { return first_ + design_.cuts; }
  double Eta(size_t row, const Vector& parameters) const;
  void ReadCategories(const Expression& outcome, Frame& frame);
  void ReadNumbers(const Expression& outcome, Frame& frame);
  void ComputeZ(size_t row, const Vector& parameters) const;
  // At the latest z. Leaves its slope in each z in `slopes_`.
  double LogProbability(CategoryRange range) const;
  double AtEta(size_t row, double eta, Component* out) const;
  double Indicators(size_t row, const Vector& parameters, Component* out) const;

  MeanFamily family_;
  LinkPointer link_;
  std::string name_;
  const Vector& weights_;
  size_t first_;
  double unit_dispersion_ = 1;
  // Numbers, or the codes of categories.
  Vector outcomes_;
  CategoricalResponse categories_;
  OrdinalDesign design_;
  // Of an ordinal outcome, which is always the only one.
  BinaryCoding coding_{};
  CutLawPointer law_;
  // Work space.
  mutable SparseVector x_;
  mutable Vector z_;
  mutable Vector slopes_;
  mutable CutTerms factor_{.curvature = false};
};

}  // namespace ogive
