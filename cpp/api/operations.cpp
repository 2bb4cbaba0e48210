#include "api/operations.h"

#include "formula/cluster_term.h"

namespace ogive {

Value Run(std::string_view operation, const Value& request, const Table& table,
          const Monitor& monitor) {
  const Value spec = WithClusterAsOption(request["spec"]);
  if (operation == "fit") return Fit(table, spec, monitor);
  if (operation == "allowed") return Allowed(spec);
  if (operation == "predict") return Predict(request["fit"], table, request["options"]);
  if (operation == "simulate") return Simulate(request["fit"], table, request["options"]);
  if (operation == "compare") return Compare(request["fits"], request["options"]);
  if (operation == "testParallel") return TestParallel(table, spec, monitor);
  if (operation == "kaplanMeier") return KaplanMeier(table, spec);
  const Value& options = request["options"];
  if (operation == "profile") return ProfileIntervals(table, spec, options, monitor);
  if (operation == "testTerms") return TestTerms(table, spec, monitor);
  if (operation == "testAddedTerms") return TestAddedTerms(table, spec, request["terms"], monitor);
  if (operation == "marginalEffects") return MarginalEffects(table, spec, options, monitor);
  if (operation == "fittedCounts") return FittedCounts(table, spec, options, monitor);
  if (operation == "empiricalLogits") return EmpiricalLogits(table, spec);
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
