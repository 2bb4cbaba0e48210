// Chooses the knots of s() terms above the models. It writes trial knots into the formulas and fits
// them as a user would, so a model never sees an s() without its knots.
#pragma once

#include "core/monitor.h"
#include "core/value.h"
#include "table/table.h"

namespace ogive {

class KnotChoice {
 public:
  KnotChoice(const Table& table, const Value& spec, const Monitor& monitor);

  // With the degree and knots of every s() written out.
  const Value& spec() const { return resolved_; }
  // Puts back in `fit.spec` what the user wrote, and adds `fit.knotSearch` after a search.
  void Report(Value& fit) const;

 private:
  // Null unless anything was rewritten.
  Value given_;
  Value resolved_;
  Value search_;
};

}  // namespace ogive
