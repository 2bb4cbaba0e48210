#include "layers/known_effects.h"

#include <algorithm>

#include "core/limits.h"
#include "design/encoding.h"
#include "design/evaluate.h"
#include "formula/parser.h"
#include "inference/estimates.h"
#include "numeric/dense_algebra.h"

namespace ogive {

KnownEffects::KnownEffects(const Value& saved, size_t first, const Table& table, bool must_find)
    : effects_{first, saved["effects"].AsIndex(limits::kRandomEffects + 1)},
      means_(saved["means"].AsNumbers()),
      covariances_(saved["covariances"].AsNumbers()),
      levels_(table.rows(), -1) {
  RequireIntact(effects_.size > 0 && covariances_.size() == means_.size() * effects_.size &&
                !saved["columns"].items().empty());
  std::vector<Vector> fitted_keys(means_.size() / effects_.size);
  std::vector<Vector> row_keys(table.rows());
  const auto present = [&](const std::string& name) { return Contains(table.names(), name); };
  for (const Value& column : saved["columns"].items()) {
    const Expression expression = Parse(column["expression"].AsText());
    const Levels levels = Levels::Load(column["levels"]);
    const Vector codes = column["codes"].AsNumbers();
    RequireIntact(codes.size() == fitted_keys.size());
    for (size_t level = 0; level < codes.size(); ++level)
      fitted_keys[level].push_back(static_cast<double>(Value(codes[level]).AsIndex(levels.size())));
    const Strings names = ColumnsIn(expression);
    if (!must_find && !std::all_of(names.begin(), names.end(), present)) continue;
    const Factor given = ToExactFactor(EvaluateLearnt(expression, table));
    const Codes matched = Recode(given.codes, levels.Find(given.levels.Labels()));
    for (size_t row = 0; row < matched.size(); ++row) row_keys[row].push_back(matched[row]);
  }
  // Groups are made in increasing order of their codes.
  RequireIntact(std::is_sorted(fitted_keys.begin(), fitted_keys.end()));
  for (size_t row = 0; row < row_keys.size(); ++row) {
    const auto place = std::lower_bound(fitted_keys.begin(), fitted_keys.end(), row_keys[row]);
    if (place != fitted_keys.end() && *place == row_keys[row])
      levels_[row] = static_cast<int32_t>(place - fitted_keys.begin());
  }
}

std::vector<Dual> KnownEffects::Estimate(size_t row) const {
  const size_t size = effects_.size;
  const double* stored = &covariances_[levels_[row] * size * size];
  const auto spread = Cholesky::Of(Matrix(size, size, Vector(stored, stored + size * size)));
  std::vector<Dual> estimates;
  for (size_t j = 0; j < size; ++j) {
    estimates.emplace_back(means_[levels_[row] * size + j]);
    // Each level has inputs of its own, so that errors of different levels average out.
    const size_t first =
        kFirstIndependentInput + levels_[row] * limits::kRandomEffects + effects_.begin;
    for (size_t k = 0; spread && k <= j; ++k) {
      estimates[j].gradient.push_back({first + k, spread->lower()(j, k)});
    }
  }
  return estimates;
}

SavedLoadings::SavedLoadings(const Value& saved, const Table& table)
    : uniform(saved["distribution"].AsText() == "uniform"),
      channels(saved["channels"].AsIndex(limits::kDesignColumns)),
      first_loading(saved["firstLoading"].AsIndex(kFirstIndependentInput)) {
  for (const Value& factor : saved["factors"].items()) {
    effects += factor["effects"].AsIndex(limits::kRandomEffects + 1);
  }
  for (const Value& design : saved["designs"].items()) {
    for (const ColumnValues& column : Encoding::Load(design).Apply(table).columns) {
      columns.push_back(column.Unpacked());
    }
  }
  for (const Value& item : saved["loadings"].items()) {
    loadings.push_back({item["channel"].AsIndex(channels), item["column"].AsIndex(columns.size()),
                        item["effect"].AsIndex(effects)});
  }
  RequireIntact(!loadings.empty());
}

}  // namespace ogive
