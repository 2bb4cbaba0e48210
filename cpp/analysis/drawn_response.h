#pragma once

#include "formula/expression.h"
#include "table/factor.h"

namespace ogive {

struct DrawnColumn {
  std::string name;
  // If there are any, the values are places among them, and -1 is missing.
  Strings labels;
  Vector values;
};

struct DrawnColumns {
  // It reads the new columns.
  std::string formula;
  // The old response's columns, which no longer hold.
  Strings replaced;
  // Columns whose levels have become numbers.
  Strings renumbered;
  std::vector<DrawnColumn> columns;
};

// Writes drawn outcomes as columns, with a formula that reads them. A column that the fit's
// response names is replaced. Anything else there, such as log(y), becomes a column of that name.
class DrawnResponse {
 public:
  DrawnResponse(const std::string& formula, const Strings& table_names);

  // Null without late entry.
  const Expression* entry() const { return entry_; }

  // Places among `levels`, which is empty for numbers. cbind() has several outcomes.
  void PutOutcomes(std::vector<Vector> outcomes, const Levels& levels);
  // Times or numbers, each censored if it is above its limit.
  void PutCensored(const Vector& values, const Vector& limits);

  // A column that is `needed` for something else is not `replaced`.
  DrawnColumns Report(const Strings& needed) const;

 private:
  void Put(Expression& slot, DrawnColumn column);

  Strings table_names_;
  Expression formula_;
  Strings sources_;
  Expression* entry_ = nullptr;
  // The time or lower end, and the status or upper end. Null where the response has none.
  Expression* first_ = nullptr;
  Expression* second_ = nullptr;
  Strings names_;
  std::vector<DrawnColumn> columns_;
};

}  // namespace ogive
