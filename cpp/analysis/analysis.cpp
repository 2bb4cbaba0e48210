#include "analysis/analysis.h"

namespace ogive {

Analysis::Analysis(const Table& table, const Spec& spec, const Monitor& monitor,
                   const std::string& call)
    : fitting_(table, spec, monitor) {
  if (!call.empty()) fitting_.Require(call);
  fit_ = fitting_.Run();
  coefficients_ = fitting_.model().Coefficients(fit_.estimates.parameters);
}

Surface SurfaceOf(const Model& model) {
  return {model.likelihood(),
          [&model](const Vector& parameters) { return model.Coefficients(parameters); },
          [&model](Vector start, const Penalty& penalty, const SolverSettings& settings) {
            return model.SolveFrom(std::move(start), penalty, settings);
          }};
}

}  // namespace ogive
