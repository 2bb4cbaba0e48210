#pragma once

#include "core/value.h"
#include "latent/random_structure.h"
#include "numeric/dual.h"

namespace ogive {

// What a saved fit knows of one factor's effects, for some new rows.
class KnownEffects {
 public:
  // The factor's standard effects start at `first` among those of a row. With `must_find`, its
  // columns must be in the table; otherwise no row is known if one is absent.
  KnownEffects(const Value& saved, size_t first, const Table& table, bool must_find);

  Span effects() const { return effects_; }
  bool Knows(size_t row) const { return levels_[row] >= 0; }
  // The posterior mean of the row's standard effects, with its posterior spread as the gradient in
  // independent inputs.
  std::vector<Dual> Estimate(size_t row) const;

 private:
  Span effects_;
  Vector means_;
  Vector covariances_;
  // For each row, its level in the fit; -1 if that is missing or was not fitted.
  Codes levels_;
};

// How the standard effects of a saved fit reach the linear predictors of some new rows.
struct SavedLoadings {
  SavedLoadings(const Value& saved, const Table& table);

  bool uniform;
  size_t channels;
  // For one row, over all the factors.
  size_t effects = 0;
  // The parameter of the first loading. The others follow it.
  size_t first_loading;
  std::vector<Vector> columns;
  std::vector<Loading> loadings;
};

}  // namespace ogive
