// Chooses the knots of s() terms above the models. It writes trial knots into the formulas and fits
// them as a user would, so a model never sees an s() without its knots.
#pragma once

#include <optional>

#include "core/monitor.h"
#include "model/fit_parts.h"
#include "model/spec.h"
#include "table/table.h"

namespace ogive {

class KnotChoice {
 public:
  KnotChoice(const Table& table, const Spec& spec, const Monitor& monitor);

  // With the degree and knots of every s() written out.
  const Spec& spec() const { return resolved_; }
  // Empty unless there was a search.
  const std::optional<KnotSearch>& search() const { return search_; }

 private:
  Spec resolved_;
  std::optional<KnotSearch> search_;
};

}  // namespace ogive
