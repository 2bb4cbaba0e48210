#include "api/operations.h"

namespace ogive {

Value Run(std::string_view operation, const Value& request, const Table& table,
          const Monitor& monitor) {
  if (operation == "fit") return Fit(table, request["spec"], monitor);
  if (operation == "predict") return Predict(request["fit"], table, request["options"]);
  if (operation == "compare") return Compare(request["fits"], request["options"]);
  if (operation == "testParallel") return TestParallel(table, request["spec"], monitor);
  if (operation == "kaplanMeier") return KaplanMeier(table, request["spec"]);
  Fail(kInternal, "The engine has no operation ", Quote(operation), ".");
}

void CheckFormat(const Value& fit) {
  const double version = fit["formatVersion"].AsNumber();
  RequireIntact(version >= 1);
  if (version <= kFormatVersion) return;
  Fail(kBadValue, "This fit has format version ", version,
       ", and this release of Ogive reads up to ", kFormatVersion, ". Update Ogive.");
}

}  // namespace ogive
