// Optimise for balance.
#include "design/encoding.h"

#include <algorithm>
#include <cmath>

#include "design/evaluate.h"
#include "design/raw_columns.h"
#include "formula/parser.h"

namespace ogive {
namespace {

// Fewer columns are as quick to multiply in full.
constexpr size_t kLeastPacked = 12;

// One number for a combination of levels, which rises with the order of a term's columns.
// `level(i)` is that of the column's variable i.
template <class Level>
double CombinedLevel(const Encoding& encoding, const DesignColumn& column, const Level& level) {
  double combined = 0;
  for (size_t i = column.variables.size(); i-- > 0;) {
    const Variable& variable = encoding.variables[column.variables[i]];
    if (variable.is_factor()) combined = combined * variable.levels().size() + level(i);
  }
  return combined;
}

double CombinedLevel(const Encoding& encoding, size_t j) {
  const DesignColumn& column = encoding.columns[j];
  return CombinedLevel(encoding, column, [&](size_t i) { return column.parts[i]; });
}

}  // namespace

Encoding Encoding::Load(const Value& saved) {
  Encoding encoding;
  for (const Value& variable : saved["variables"].items()) {
    encoding.variables.push_back(Variable::Load(variable));
  }
  for (const Value& item : saved["columns"].items()) {
    DesignColumn column{{}, {}, item["centre"].AsNumber(), item["scale"].AsNumber()};
    for (const Value& factor : item["product"].items()) {
      const size_t variable = factor["variable"].AsIndex(encoding.variables.size());
      column.variables.push_back(variable);
      column.parts.push_back(factor["part"].AsIndex(encoding.variables[variable].parts()));
    }
    encoding.columns.push_back(std::move(column));
  }
  for (const std::string& offset : saved["offsets"].AsTexts()) {
    encoding.offsets.push_back(Parse(offset));
  }
  return encoding;
}

Value Encoding::Save() const {
  Value::List saved_variables;
  for (const Variable& variable : variables) saved_variables.push_back(variable.Save());
  Value::List saved_columns;
  for (const DesignColumn& column : columns) {
    Value::List product;
    for (size_t i = 0; i < column.variables.size(); ++i) {
      product.push_back(
          Value::Record({{"variable", column.variables[i]}, {"part", column.parts[i]}}));
    }
    saved_columns.push_back(
        Value::Record({{"product", product}, {"centre", column.centre}, {"scale", column.scale}}));
  }
  Strings saved_offsets;
  for (const Expression& offset : offsets) saved_offsets.push_back(Deparse(offset));
  return Value::Record(
      {{"variables", saved_variables}, {"columns", saved_columns}, {"offsets", saved_offsets}});
}

Vector Encoding::RawColumn(const DesignColumn& column, std::vector<Vector>& inputs, size_t rows,
                           bool consume) const {
  Vector product;
  if (column.is_intercept()) product.assign(rows, 1);
  for (size_t i = 0; i < column.variables.size(); ++i) {
    Vector& input = inputs[column.variables[i]];
    Vector part = variables[column.variables[i]].Part(
        column.parts[i], consume && i == 0 ? std::move(input) : Vector(input));
    if (i == 0) {
      product = std::move(part);
    } else {
      for (size_t row = 0; row < rows; ++row) product[row] *= part[row];
    }
  }
  return product;
}

size_t Encoding::CountPackable(size_t j) const {
  const DesignColumn& first = columns[j];
  const auto belongs = [&](size_t k) {
    if (columns[k].centre != 0 || columns[k].variables != first.variables) return false;
    for (size_t i = 0; i < first.parts.size(); ++i) {
      if (columns[k].parts[i] != first.parts[i] && !variables[first.variables[i]].is_factor())
        return false;
    }
    return k == j || CombinedLevel(*this, k) > CombinedLevel(*this, k - 1);
  };
  size_t count = 0;
  while (j + count < size() && belongs(j + count)) ++count;
  return count < kLeastPacked ? 0 : count;
}

PackedColumns Encoding::RawPack(size_t j, const std::vector<Vector>& inputs, size_t rows) const {
  const DesignColumn& first = columns[j];
  PackedColumns pack{CountPackable(j), Codes(rows), Vector(rows)};
  Vector levels(pack.count);
  for (size_t k = 0; k < pack.count; ++k) levels[k] = CombinedLevel(*this, j + k);
  for (size_t row = 0; row < rows; ++row) {
    const double level =
        CombinedLevel(*this, first, [&](size_t i) { return inputs[first.variables[i]][row]; });
    const auto found = std::lower_bound(levels.begin(), levels.end(), level);
    if (std::isnan(level)) pack.values[row] = kNaN;
    if (found == levels.end() || *found != level) continue;
    pack.places[row] = static_cast<int32_t>(found - levels.begin());
    pack.values[row] = 1;
  }
  for (size_t i = 0; i < first.variables.size(); ++i) {
    const size_t v = first.variables[i];
    if (variables[v].is_factor()) continue;
    const Vector part = variables[v].Part(first.parts[i], inputs[v]);
    for (size_t row = 0; row < rows; ++row) pack.values[row] *= part[row];
  }
  return pack;
}

void Encoding::ScalePack(size_t j, PackedColumns& pack) const {
  for (size_t row = 0; row < pack.values.size(); ++row) {
    pack.values[row] /= columns[j + pack.places[row]].scale;
  }
}

void Standardise(const DesignColumn& column, Vector& values) {
  const double centre = column.centre;
  const double reciprocal = 1 / column.scale;
  for (double& value : values) value = (value - centre) * reciprocal;
}

DesignMatrix Encoding::Apply(const Table& table) const {
  if (table.rows() == 0) return {0, std::vector<ColumnValues>(size())};
  DesignMatrix matrix{table.rows()};
  std::vector<Vector> inputs;
  for (const Variable& variable : variables) inputs.push_back(variable.Inputs(table));
  RawColumns raw(*this, inputs, matrix.rows);
  for (size_t j = 0; j < size(); j = matrix.columns.size()) {
    if (CountPackable(j) > 0) {
      PackedColumns pack = RawPack(j, inputs, matrix.rows);
      ScalePack(j, pack);
      matrix.AppendPack(std::move(pack));
    } else {
      matrix.columns.emplace_back(raw.Take(columns[j], /*consume=*/false));
      Standardise(columns[j], matrix.columns.back().stored());
    }
  }
  for (const Expression& offset : offsets) {
    matrix.offset.resize(matrix.rows);
    matrix.offset = Moved(std::move(matrix.offset), 1, EvaluateFinite(offset, table));
  }
  return matrix;
}

std::string Encoding::ColumnName(size_t j) const {
  Strings names;
  for (size_t i = 0; i < columns[j].variables.size(); ++i) {
    names.push_back(variables[columns[j].variables[i]].PartName(columns[j].parts[i]));
  }
  return names.empty() ? "(Intercept)" : Join(names, ":");
}

std::string Encoding::TermName(size_t j) const {
  Strings names;
  for (const size_t variable : columns[j].variables) {
    names.push_back(Label(variables[variable].expression()));
  }
  return names.empty() ? "(Intercept)" : Join(names, ":");
}

Dual Encoding::Coefficient(size_t j, const Vector& parameters, size_t first) const {
  const Dual slope = (1 / columns[j].scale) * Dual::Parameter(parameters, first + j);
  return columns[j].is_intercept() ? slope + AtOrigin(parameters, first) : slope;
}

Dual Encoding::AtOrigin(const Vector& parameters, size_t first) const {
  SparseVector row;
  for (size_t j = 0; j < size(); ++j)
    row.push_back({first + j, -columns[j].centre / columns[j].scale});
  return Dual::Linear(parameters, row);
}

}  // namespace ogive
