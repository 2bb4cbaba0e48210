// Optimise for balance.
#include "families/ordinal_design.h"

#include <algorithm>

#include "core/limits.h"
#include "design/non_parallel.h"
#include "families/binary_coding.h"
#include "numeric/elementary.h"

namespace ogive {
namespace {

void Uncentre(Design& design) {
  for (size_t j = 0; j < design.encoding.size(); ++j) {
    DesignColumn& column = design.encoding.columns[j];
    if (column.centre == 0) continue;
    for (double& value : design.matrix.columns[j].stored()) value += column.centre / column.scale;
    column.centre = 0;
  }
}

}  // namespace

OrdinalTerms OrdinalTerms::Read(ModelInput& input) {
  OrdinalTerms terms{.location = input.formula.right};
  if (input.spec.scale) terms.scale = ParseOneSided(*input.spec.scale, "scale");
  RejectSpecialTerms(terms.scale, "the option \"scale\"");
  terms.non_parallel = ReadNonParallel(input.spec.non_parallel, terms.location);
  terms.is_shifted = !terms.location.offsets.empty() || input.traits.has_latent_effects;
  RequireTerms(terms.location, input.frame);
  RequireTerms(terms.scale, input.frame);
  return terms;
}

OrdinalDesign OrdinalDesign::Build(const OrdinalTerms& terms, size_t cuts, Frame& frame) {
  OrdinalDesign design{cuts, BuildDesign(terms.location, frame)};
  design.non_parallel = SplitOff(terms.non_parallel, design.location);
  const size_t own_slopes = cuts * design.non_parallel.encoding.size();
  if (own_slopes > limits::kDesignColumns) {
    Fail(kTooLarge, "Option \"nonParallel\" asks for ", own_slopes, " slopes, and the most is ",
         limits::kDesignColumns, ". Use fewer terms in it, or fewer categories.");
  }
  if (terms.scale.terms.empty() && terms.scale.offsets.empty()) return design;
  design.scale = BuildDesign(terms.scale, frame);
  // A shift is in the user's units, so the rest of the linear predictor must stay in them too.
  if (terms.is_shifted) Uncentre(design.scale);
  return design;
}

void OrdinalDesign::Save(Value& state) const {
  state.Set("location", location.encoding.Save());
  if (!is_parallel()) state.Set("nonParallel", non_parallel.encoding.Save());
  if (has_scale()) state.Set("scale", scale.encoding.Save());
}

void OrdinalDesign::AppendCut(size_t row, size_t cut, SparseVector& out) const {
  out.push_back({cut, 1});
  size_t index = first_slope_of(cut);
  for (const ColumnValues& column : non_parallel.matrix.columns)
    out.push_back({index++, -column[row]});
}

double OrdinalDesign::CutValue(size_t row, size_t cut, const Vector& values) const {
  double value = values[cut];
  size_t index = first_slope_of(cut);
  for (const ColumnValues& column : non_parallel.matrix.columns)
    value -= values[index++] * column[row];
  return value;
}

bool OrdinalDesign::Crosses(size_t row, const Vector& values) const {
  for (size_t cut = 1; cut < cuts; ++cut) {
    if (CutValue(row, cut - 1, values) >= CutValue(row, cut, values)) return true;
  }
  return false;
}

Dual OrdinalDesign::InUserUnits(const Dual& quantity, const Vector& values) const {
  if (!has_scale()) return quantity;
  return quantity * Exp(-scale.encoding.AtOrigin(values, first_scale()));
}

Dual OrdinalDesign::AtOrigin(size_t cut, const Vector& values) const {
  return location.encoding.AtOrigin(values, first_slope()) +
         non_parallel.encoding.AtOrigin(values, first_slope_of(cut));
}

Dual OrdinalDesign::Threshold(size_t cut, const Vector& values) const {
  return InUserUnits(Dual::Parameter(values, cut) - AtOrigin(cut, values), values);
}

std::vector<Coefficient> OrdinalDesign::Coefficients(const Levels& categories,
                                                     const std::string& ratio,
                                                     const Vector& values) const {
  std::vector<Coefficient> coefficients;
  for (size_t cut = 0; cut < cuts && lists_thresholds(); ++cut) {
    coefficients.push_back({"threshold", "", CutName(categories, cut), Threshold(cut, values)});
  }
  const size_t thresholds = coefficients.size();
  Coefficient like{.part = "location", .ratio = ratio};
  AppendSlopes(like, location.encoding, values, first_slope(), coefficients);
  for (size_t cut = 0; cut < cuts && !is_parallel(); ++cut) {
    like.category = CutName(categories, cut);
    AppendSlopes(like, non_parallel.encoding, values, first_slope_of(cut), coefficients);
  }
  for (size_t i = thresholds; i < coefficients.size(); ++i) {
    coefficients[i].estimate = InUserUnits(coefficients[i].estimate, values);
  }
  AppendSlopes({.part = "scale"}, scale.encoding, values, first_scale(), coefficients);
  return coefficients;
}

void OrdinalDesign::AddTo(Nesting& nesting) const {
  nesting.AddDesign("location", location.encoding);
  nesting.AddDesign("location", non_parallel.encoding);
  nesting.AddDesign("nonParallel", non_parallel.encoding);
  nesting.AddDesign("scale", scale.encoding);
}

}  // namespace ogive
