#include "api/removed_rows.h"

namespace ogive {

void WarnOfRemovedRows(const Value& request, Value& result) {
  const Value& removed = request["rowsRemoved"];
  const bool has_design =
      !request["spec"]["survey"].is_null() || !request["options"]["survey"].is_null() ||
      (!request["fit"]["spec"]["survey"].is_null() && !result["averages"].is_null());
  if (removed.is_null() || !has_design || !result["warnings"].is_array()) return;
  Value::List warnings;
  if (result["warnings"].kind() == Value::Kind::kList) warnings = result["warnings"].items();
  warnings.push_back(Value::Record(
      {{"code", "assumed"},
       {"message",
        Cat("Preparing the data removed ", removed.AsNumber(), " of its rows, which the ",
            "survey design no longer counts, so its standard errors may be wrong. If those ",
            "rows were part of the sample, use \"subset\" in place of the step that removed "
            "them.")}}));
  result.Set("warnings", std::move(warnings));
}

}  // namespace ogive
