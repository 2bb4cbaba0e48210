#include "families/survival/step_terms.h"

#include "design/aliasing.h"

namespace ogive {

StepTerms::StepTerms(size_t steps) : StepTerms(Codes(steps, kIntercept), {}) {}

StepTerms::StepTerms(Codes owners, std::vector<const ColumnValues*> varying)
    : columns(std::move(varying)), owner(std::move(owners)) {
  for (size_t j = 0; j < owner.size(); ++j) {
    if (owner[j] == kIntercept) begin.push_back(j);
  }
  begin.push_back(owner.size());
}

StepTerms StepTerms::Determined(size_t steps, std::vector<const ColumnValues*> varying,
                                const Spans& spans) {
  if (varying.empty()) return StepTerms(steps);
  // From one step to the next, the change in the cross-products of one and the columns.
  const size_t width = varying.size() + 1;
  Matrix changes(steps + 1, width * width);
  Vector values(width, 1);
  spans([&](size_t row, size_t first, size_t end) {
    for (size_t j = 1; j < width; ++j) values[j] = (*varying[j - 1])[row];
    for (size_t j = 0; j < width; ++j) {
      AddScaled(values[j], values.data(), changes.row(first) + j * width, j + 1);
      AddScaled(-values[j], values.data(), changes.row(end) + j * width, j + 1);
    }
  });
  // Running sums carry rounding error from every row.
  const Vector sizes(width, static_cast<double>(varying[0]->size()) / 10);
  Matrix products(width, width);
  Codes owners;
  for (size_t step = 0; step < steps; ++step) {
    AddScaled(1, changes.row(step), products.row(0), width * width);
    const std::vector<bool> aliased = FindAliased(products, sizes);
    owners.push_back(kIntercept);
    for (size_t j = 1; j < width; ++j) {
      if (!aliased[j]) owners.push_back(static_cast<int32_t>(j) - 1);
    }
  }
  return {std::move(owners), std::move(varying)};
}

void StepTerms::Append(size_t step, size_t row, SparseVector& out) const {
  out.push_back({begin[step], 1});
  for (size_t j = begin[step] + 1; j < begin[step + 1]; ++j) {
    out.push_back({j, (*columns[owner[j]])[row]});
  }
}

double StepTerms::At(size_t step, size_t row, const Vector& parameters) const {
  double sum = parameters[begin[step]];
  for (size_t j = begin[step] + 1; j < begin[step + 1]; ++j) {
    sum += parameters[j] * (*columns[owner[j]])[row];
  }
  return sum;
}

Vector StepTerms::WithIntercepts(const double* intercepts, size_t dense) const {
  Vector values(parameters() + dense);
  for (size_t step = 0; step < steps(); ++step) values[begin[step]] = intercepts[step];
  return values;
}

EnvelopeMatrix StepTerms::Envelope(const std::vector<size_t>& lowest) const {
  std::vector<size_t> first;
  for (size_t step = 0; step < steps(); ++step) first.resize(begin[step + 1], begin[lowest[step]]);
  return EnvelopeMatrix(first);
}

}  // namespace ogive
