// Optimise for balance.
#include "families/ordinal/ordinal_design.h"

#include <algorithm>

#include "core/limits.h"
#include "design/non_parallel.h"
#include "numeric/elementary.h"

namespace ogive {
namespace {

Terms ReadOneSided(Options& spec, std::string_view key) {
  const std::optional<std::string> text = spec.Text(key);
  if (!text) return {};
  Terms terms = ParseOneSided(*text, key);
  RejectSpecialTerms(terms, Cat("the option ", Quote(key)));
  return terms;
}

void Uncentre(Design& design) {
  for (size_t j = 0; j < design.encoding.size(); ++j) {
    DesignColumn& column = design.encoding.columns[j];
    for (double& value : design.matrix.columns[j]) value += column.centre / column.scale;
    column.centre = 0;
  }
}

Design LoadPart(const Value& saved, const Table& table) {
  Encoding encoding = saved.is_null() ? Encoding() : Encoding::Load(saved);
  DesignMatrix matrix = encoding.Apply(table);
  return {std::move(encoding), std::move(matrix)};
}

}  // namespace

OrdinalTerms OrdinalTerms::Read(const Terms& right, Options& spec, Frame& frame) {
  RejectSpecialTerms(right, "an ordinal model");
  OrdinalTerms terms{.location = right, .scale = ReadOneSided(spec, "scale")};
  terms.non_parallel = ReadNonParallel(spec, terms.location);
  // Random effects have been taken out of `right`, but not out of the formula's text.
  terms.is_shifted = !right.offsets.empty() || spec.Has("random") || spec.Has("serial") ||
                     spec.values()["formula"].AsText().find('|') != std::string::npos;
  RequireTerms(terms.location, frame);
  RequireTerms(terms.scale, frame);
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

OrdinalDesign OrdinalDesign::Load(const Value& state, size_t cuts, const Table& table) {
  RequireIntact(!state["location"].is_null());
  return {cuts, LoadPart(state["location"], table), LoadPart(state["nonParallel"], table),
          LoadPart(state["scale"], table)};
}

void OrdinalDesign::Save(Value& state) const {
  state.Set("location", location.encoding.Save());
  if (!is_parallel()) state.Set("nonParallel", non_parallel.encoding.Save());
  if (has_scale()) state.Set("scale", scale.encoding.Save());
}

void OrdinalDesign::AppendCut(size_t row, size_t cut, SparseVector& out) const {
  out.push_back({cut, 1});
  size_t index = first_slope_of(cut);
  for (const Vector& column : non_parallel.matrix.columns) out.push_back({index++, -column[row]});
}

double OrdinalDesign::CutValue(size_t row, size_t cut, const Vector& values) const {
  double value = values[cut];
  size_t index = first_slope_of(cut);
  for (const Vector& column : non_parallel.matrix.columns) value -= values[index++] * column[row];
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

}  // namespace ogive
