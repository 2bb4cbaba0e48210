// Optimise for balance.
#include "design/design.h"

#include <algorithm>
#include <utility>

#include "core/limits.h"
#include "design/aliasing.h"
#include "design/evaluate.h"
#include "design/predictor_summary.h"
#include "design/raw_columns.h"
#include "numeric/moments.h"
#include "table/edited_table.h"

namespace ogive {
namespace {

// A factor in a term leaves out its first level when an earlier term already holds the rest of
// this one. Otherwise every level is needed, as for g in `g:x` without `x`.
bool MarginIsPresent(const Terms& terms, size_t t, size_t variable) {
  Term margin = terms.terms[t];
  std::erase(margin, variable);
  const auto holds_it = [&](const Term& earlier) {
    return std::includes(earlier.begin(), earlier.end(), margin.begin(), margin.end());
  };
  return std::any_of(terms.terms.data(), terms.terms.data() + t, holds_it) ||
         std::any_of(terms.absorbed.begin(), terms.absorbed.end(), holds_it);
}

// R codes a test as a factor. That gives another model wherever a factor would keep both levels.
void WarnOfTests(const Terms& terms, const std::vector<Variable>& variables, bool has_constant,
                 Warnings& warnings) {
  for (const Term& term : terms.terms)
    has_constant |= term.size() == 1 && variables[term[0]].is_factor();
  for (size_t t = 0; t < terms.terms.size(); ++t) {
    const Term& term = terms.terms[t];
    Strings names;
    for (const size_t v : term) names.push_back(Label(terms.variables[v]));
    for (const size_t v : term) {
      if (!IsTest(terms.variables[v])) continue;
      if (term.size() == 1 ? std::exchange(has_constant, true) : MarginIsPresent(terms, t, v))
        continue;
      const std::string test = Deparse(terms.variables[v]);
      warnings.Add("assumed",
                   Cat("In the term ", Join(names, ":"),
                       ", the test is coded 1 or 0, so the term has no effect ",
                       "where it is false. R would estimate one there too: for that, write factor(",
                       test, "). To keep this coding, write as.numeric(", test, ")."));
    }
  }
}

void CheckSize(double columns, size_t rows) {
  if (columns > limits::kDesignColumns) {
    Fail(kTooLarge, "The predictors expand to more than ", limits::kDesignColumns,
         " columns. Use fewer interactions, or factors with fewer levels.");
  }
  if (columns * static_cast<double>(rows) > limits::kDesignCells) {
    Fail(kTooLarge, "A design of ", rows, " rows and ", columns,
         " or more columns does not fit in ",
         "memory. Use fewer predictors, or merge equal rows and give their counts as weights.");
  }
}

std::vector<DesignColumn> ListColumns(const Terms& terms, const std::vector<Variable>& variables,
                                      bool has_constant, size_t rows) {
  std::vector<DesignColumn> columns;
  for (size_t t = 0; t < terms.terms.size(); ++t) {
    const Term& term = terms.terms[t];
    std::vector<DesignColumn> products{{term}};
    for (const size_t v : term) {
      const Variable& variable = variables[v];
      bool contrast = false;
      if (variable.is_factor()) {
        contrast = term.size() == 1 ? has_constant : MarginIsPresent(terms, t, v);
        // All levels of a main effect add up to the constant.
        has_constant |= term.size() == 1;
      }
      std::vector<DesignColumn> longer;
      for (size_t part = contrast ? 1 : 0; part < variable.parts(); ++part) {
        for (DesignColumn product : products) {
          product.parts.push_back(part);
          longer.push_back(std::move(product));
        }
        CheckSize(static_cast<double>(columns.size() + longer.size()), rows);
      }
      products = std::move(longer);
    }
    columns.insert(columns.end(), products.begin(), products.end());
  }
  return columns;
}

void SetScale(double reach, size_t j, Encoding& encoding) {
  DesignColumn& column = encoding.columns[j];
  if (!std::isfinite(reach + column.centre)) {
    Fail(kBadValue, Quote(encoding.ColumnName(j)), " is too large to compute with. Rescale it.");
  }
  // A spread no larger than rounding error is no spread: an infinite scale zeroes the column,
  // which is then dropped as aliased.
  column.scale = reach > 1e-14 * std::abs(column.centre) + 1e-300 ? reach : kInfinity;
}

void FillPack(Design& design, const std::vector<Vector>& inputs) {
  const size_t first = design.matrix.columns.size();
  PackedColumns pack = design.encoding.RawPack(first, inputs, design.matrix.rows);
  Vector reaches(pack.count);
  for (size_t row = 0; row < design.matrix.rows; ++row) {
    double& reach = reaches[pack.places[row]];
    reach = std::isnan(pack.values[row]) ? kInfinity : std::max(reach, std::abs(pack.values[row]));
  }
  for (size_t k = 0; k < pack.count; ++k) SetScale(reaches[k], first + k, design.encoding);
  design.encoding.ScalePack(first, pack);
  design.matrix.AppendPack(std::move(pack));
}

void FillColumns(Design& design, std::vector<Vector> inputs, bool centred, bool packs,
                 Frame& frame) {
  Encoding& encoding = design.encoding;
  std::vector<size_t> last_use(inputs.size());
  for (size_t j = 0; j < encoding.size(); ++j) {
    for (const size_t v : encoding.columns[j].variables) last_use[v] = j;
  }
  RawColumns raw(encoding, inputs, frame.rows());
  for (size_t j = 0; j < encoding.size(); j = design.matrix.columns.size()) {
    if (packs && encoding.CountPackable(j) > 0) {
      FillPack(design, inputs);
      continue;
    }
    DesignColumn& column = encoding.columns[j];
    const bool consume = !column.is_intercept() && last_use[column.variables[0]] == j;
    Vector values = raw.Take(column, consume);
    if (!column.is_intercept()) {
      const Moments moments = MomentsOf(values, frame.weights());
      column.centre = centred ? moments.mean : 0;
      SetScale(std::max(moments.most - column.centre, column.centre - moments.least), j, encoding);
      Standardise(column, values);
    }
    design.matrix.columns.emplace_back(std::move(values));
  }
}

// A value that the frame tolerates as missing is put at the centre. No caller uses it.
Design ApplyFrozen(const Encoding& encoding, bool packs, Frame& frame) {
  Design design{encoding, encoding.Apply(EditedTable(frame.table(), frame.TableRows()))};
  std::vector<ColumnValues>& columns = design.matrix.columns;
  if (!packs) design.matrix.Unpack();
  for (size_t j = 0; j < columns.size(); j += columns[j].span()) {
    Vector& column = columns[j].stored();
    std::replace_if(
        column.begin(), column.end(), [](double x) { return std::isnan(x); }, 0);
  }
  return design;
}

}  // namespace

void RequireTerms(const Terms& terms, Frame& frame) {
  for (const Expression& variable : terms.variables) Variable::Require(variable, frame);
  for (const Expression& offset : terms.offsets) frame.Require(offset);
}

Design BuildDesign(const Terms& terms, Frame& frame, const DesignOptions& options) {
  DesignMemory* memory = frame.memory();
  const bool packs = options.packs && frame.allows_packs();
  if (memory != nullptr && memory->frozen && memory->next < memory->encodings.size()) {
    return ApplyFrozen(memory->encodings[memory->next++], packs, frame);
  }
  Design design{{}, {frame.rows()}};
  Encoding& encoding = design.encoding;
  std::vector<Vector> inputs(terms.variables.size());
  for (size_t v = 0; v < inputs.size(); ++v) {
    encoding.variables.push_back(Variable::Learn(terms.variables[v], frame, inputs[v]));
    SummarisePredictor(encoding.variables[v], inputs[v], frame);
  }
  for (const Expression& offset : terms.offsets) {
    design.matrix.offset.resize(frame.rows());
    design.matrix.offset =
        Moved(std::move(design.matrix.offset), 1, frame.TakeNumbers(offset, "an offset"));
    encoding.offsets.push_back(frame.Learnt(offset));
    SummariseColumns(offset, frame);
  }

  const bool has_constant = terms.intercept || !options.own_intercept;
  WarnOfTests(terms, encoding.variables, has_constant, frame.warnings());
  encoding.columns = ListColumns(terms, encoding.variables, has_constant, frame.rows());
  if (options.own_intercept && terms.intercept) encoding.columns.emplace(encoding.columns.begin());
  FillColumns(design, std::move(inputs), has_constant, packs, frame);
  DropAliased(design, frame, options);
  if (memory != nullptr && !memory->frozen) memory->encodings.push_back(encoding);
  return design;
}

// It is kept as the scale of a design that has only an intercept.
double RememberUnit(double unit, Frame& frame) {
  DesignMemory* memory = frame.memory();
  if (memory == nullptr) return unit;
  if (!memory->frozen) {
    memory->encodings.push_back({.columns = {{.scale = unit}}});
  } else if (memory->next < memory->encodings.size()) {
    return memory->encodings[memory->next++].columns.at(0).scale;
  }
  return unit;
}

void Magnify(double unit, Design& design) {
  for (DesignColumn& column : design.encoding.columns) column.scale /= unit;
  std::vector<ColumnValues>& columns = design.matrix.columns;
  for (size_t j = 0; j < columns.size(); j += columns[j].span()) {
    for (double& value : columns[j].stored()) value *= unit;
  }
}

}  // namespace ogive
