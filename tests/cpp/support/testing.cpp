#include "support/testing.h"

#include <algorithm>
#include <cmath>

namespace ogive {

MemoryTable& MemoryTable::Add(const std::string& name, Vector numbers) {
  names_.push_back(name);
  columns_.push_back(Column::OfNumbers(name, std::move(numbers)));
  return *this;
}

MemoryTable& MemoryTable::AddText(const std::string& name, const Strings& cells) {
  Column column{name, true};
  for (const std::string& cell : cells) {
    if (!cell.empty() && !Contains(column.labels, cell)) column.labels.push_back(cell);
    const auto place = std::find(column.labels.begin(), column.labels.end(), cell);
    column.codes.push_back(cell.empty() ? -1 : static_cast<int32_t>(place - column.labels.begin()));
  }
  names_.push_back(name);
  columns_.push_back(std::move(column));
  return *this;
}

Column MemoryTable::Load(const std::string& name) const {
  return columns_[std::find(names_.begin(), names_.end(), name) - names_.begin()];
}

Vector Generate(size_t size, const std::function<double(size_t)>& draw) {
  Vector values(size);
  for (size_t i = 0; i < size; ++i) values[i] = draw(i);
  return values;
}

std::string ErrorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return Cat(error.code(), ": ", error.what());
  }
  return "no error";
}

Matrix ToDense(const BorderedMatrix& matrix) {
  BorderedMatrix copy = matrix;
  Matrix dense(matrix.size(), matrix.size());
  for (size_t i = 0; i < matrix.size(); ++i) {
    for (size_t j = i < matrix.band.size() ? matrix.band.first(i) : 0; j <= i; ++j) {
      dense(i, j) = dense(j, i) = copy(i, j);
    }
  }
  return dense;
}

double Discrepancy(const Vector& a, const Vector& b) {
  if (a.size() != b.size()) return kInfinity;
  return MaxAbs(Generate(a.size(), [&](size_t i) { return (a[i] - b[i]) / (1 + std::abs(b[i])); }));
}

void CheckDerivatives(const Likelihood& likelihood, const Vector& parameters, double tolerance) {
  Derivatives analytic(likelihood.Shape());
  const double value = likelihood.Evaluate(parameters, &analytic);
  REQUIRE(std::isfinite(value));
  CHECK(likelihood.Evaluate(parameters, nullptr) == Approx(value).epsilon(1e-12));

  constexpr double kStep = 1e-5;
  const size_t size = parameters.size();
  Vector gradient(size);
  Matrix information(size, size);
  Derivatives moved(likelihood.Shape());
  for (size_t j = 0; j < size; ++j) {
    for (const double side : {-1.0, 1.0}) {
      Vector point = parameters;
      point[j] += side * kStep;
      gradient[j] += side * likelihood.Evaluate(point, &moved) / (2 * kStep);
      AddScaled(-side / (2 * kStep), moved.gradient.data(), information.row(j), size);
    }
  }
  CHECK(Discrepancy(analytic.gradient, gradient) < tolerance);
  CHECK(Discrepancy(ToDense(analytic.information).values(), information.values()) < tolerance);
}

void CheckAgainstRows(const RowLikelihood& likelihood, const Vector& parameters, double tolerance) {
  Derivatives tuned(likelihood.Shape());
  Derivatives plain(likelihood.Shape());
  const double value = likelihood.RowLikelihood::Evaluate(parameters, &plain);
  REQUIRE(std::isfinite(value));
  CHECK(Discrepancy({likelihood.Evaluate(parameters, &tuned)}, {value}) < tolerance);
  CHECK(Discrepancy(tuned.gradient, plain.gradient) < tolerance);
  CHECK(Discrepancy(ToDense(tuned.information).values(), ToDense(plain.information).values()) <
        tolerance);
}

}  // namespace ogive
