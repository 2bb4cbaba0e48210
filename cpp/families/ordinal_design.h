#pragma once

#include "design/design.h"
#include "model/model.h"

namespace ogive {

// The right sides of an ordinal model's formulas.
struct OrdinalTerms {
  // Also tells the frame what all the terms need.
  static OrdinalTerms Read(ModelInput& input);

  // The formula's terms together with the non-parallel ones.
  Terms location;
  // Those of them that have a slope at each cut.
  std::vector<Term> non_parallel;
  Terms scale;
  // Whether an offset or a latent effect is added to the linear predictor.
  bool is_shifted = false;
};

// z[s] = (threshold[s] - w'g[s] - x'b - offset) / exp(v'h), where x is `location`, w is
// `non_parallel` and v is `scale`. The parameters are the thresholds, b, each g[s] in turn, and h.
struct OrdinalDesign {
  static OrdinalDesign Build(const OrdinalTerms& terms, size_t cuts, Frame& frame);
  void Save(Value& state) const;

  bool is_parallel() const { return non_parallel.encoding.size() == 0; }
  bool has_scale() const { return scale.encoding.size() > 0 || !scale.encoding.offsets.empty(); }
  // Many thresholds are reported as a baseline, and not as coefficients.
  bool lists_thresholds() const { return cuts < Levels::kMostListed; }

  size_t first_slope() const { return cuts; }
  size_t first_slope_of(size_t cut) const {
    return cuts + location.encoding.size() + cut * non_parallel.encoding.size();
  }
  size_t first_scale() const { return first_slope_of(cuts); }
  size_t parameters() const { return first_scale() + scale.encoding.size(); }

  // Appends threshold[s] - w'g[s] as weights on the parameters.
  void AppendCut(size_t row, size_t cut, SparseVector& out) const;
  double CutValue(size_t row, size_t cut, const Vector& values) const;
  // Whether some cut is not below the next, which makes a cumulative model's curves cross.
  bool Crosses(size_t row, const Vector& values) const;

  // Centring v multiplies thresholds and slopes by a common factor. This undoes it.
  Dual InUserUnits(const Dual& quantity, const Vector& values) const;
  // What centring x and w adds to a cut's linear predictor.
  Dual AtOrigin(size_t cut, const Vector& values) const;

  Dual Threshold(size_t cut, const Vector& values) const;
  // `ratio` is what exp(slope) is called.
  std::vector<Coefficient> Coefficients(const Levels& categories, const std::string& ratio,
                                        const Vector& values) const;
  void AddTo(Nesting& nesting) const;

  size_t cuts = 0;
  Design location;
  Design non_parallel;
  Design scale;
};

}  // namespace ogive
