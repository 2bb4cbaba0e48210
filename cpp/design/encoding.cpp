// Optimise for balance.
#include "design/encoding.h"

#include "design/evaluate.h"
#include "formula/parser.h"

namespace ogive {

Dual DesignMatrix::LinearPredictor(size_t row, const Vector& parameters,
                                   size_t first_parameter) const {
  SparseVector weights;
  AppendRow(row, first_parameter, weights);
  return Dual::Linear(parameters, weights) + OffsetAt(row);
}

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

void Standardise(const DesignColumn& column, Vector& values) {
  const double centre = column.centre;
  const double reciprocal = 1 / column.scale;
  for (double& value : values) value = (value - centre) * reciprocal;
}

DesignMatrix Encoding::Apply(const Table& table) const {
  if (table.rows() == 0) return {0, std::vector<Vector>(size())};
  DesignMatrix matrix{table.rows()};
  std::vector<Vector> inputs;
  for (const Variable& variable : variables) inputs.push_back(variable.Inputs(table));
  for (const DesignColumn& column : columns) {
    matrix.columns.push_back(RawColumn(column, inputs, matrix.rows, false));
    Standardise(column, matrix.columns.back());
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
