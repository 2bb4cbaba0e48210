#include "api/analysis.h"

#include "api/spec_formulas.h"

namespace ogive {

Analysis::Analysis(const Table& table, const Value& spec, const Monitor& monitor)
    : fitting_(table, spec, monitor),
      fit_(fitting_.Report(fitting_.Solve())),
      estimates_(Estimates::Load(fit_["state"])),
      coefficients_(fitting_.model().Coefficients(estimates_.parameters)) {}

bool Analysis::trusts_likelihood() const {
  return !fit_["logLik"].is_null() && !OptionIs(fit_, "variance", "sandwich");
}

Surface Analysis::surface() const {
  const Model& model = fitting_.model();
  return {model.likelihood(),
          [&model](const Vector& parameters) { return model.Coefficients(parameters); }};
}

}  // namespace ogive
