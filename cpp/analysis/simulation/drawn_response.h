#pragma once

#include "formula/expression.h"
#include "table/factor.h"

namespace ogive {

// Writes drawn outcomes as columns, with a formula that reads them. A column that the fit's
// response names is replaced. Anything else there, such as log(y), becomes a column of that name.
class DrawnResponse {
 public:
  DrawnResponse(const Value& spec, const Strings& table_names);

  // Null without late entry.
  const Expression* entry() const { return entry_; }

  // Places among `levels`, which is null for numbers. cbind() has several outcomes.
  void PutOutcomes(std::vector<Vector> outcomes, const Value& levels);
  // Times or numbers, each censored if it is above its limit.
  void PutCensored(const Vector& values, const Vector& limits);

  // The members `columns`, `spec`, and `replaced`: the old response's columns, which no longer
  // hold, apart from any that are `needed` for something else.
  Value Report(const Strings& needed) const;

 private:
  void Put(Expression& slot, Value column);

  Value spec_;
  Strings table_names_;
  Expression formula_;
  Strings sources_;
  Expression* entry_ = nullptr;
  // The time or lower end, and the status or upper end. Null where the response has none.
  Expression* first_ = nullptr;
  Expression* second_ = nullptr;
  Strings names_;
  Value::List columns_;
};

}  // namespace ogive
