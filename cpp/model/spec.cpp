#include "model/spec.h"

namespace ogive {

std::vector<OptionalText*> Spec::OneSidedFormulas() {
  std::vector<OptionalText*> formulas{&non_parallel, &scale, &cure};
  if (random) formulas.push_back(&random->formula);
  return formulas;
}

std::vector<Stated> ListStated(const Spec& spec) {
  std::vector<Stated> stated;
  const auto choice = [&](const char* option, const std::string& value) {
    if (!value.empty()) stated.push_back({option, value});
  };
  const auto other = [&](const char* option, bool given) {
    if (given) stated.push_back({option});
  };
  // What decides the kind of model comes first, so that its refusal is the one reported.
  other("competing", spec.competing.has_value());
  choice("hazard", spec.hazard);
  choice("missing", spec.missing);
  other("imputations", spec.imputations.has_value());
  other("serial", spec.serial.has_value());
  other("cure", spec.cure.has_value());
  choice("baseline", spec.baseline);
  choice("type", spec.type);
  choice("family", spec.family);
  choice("distribution", spec.distribution);
  if (spec.random) {
    other("random.formula", spec.random->formula.has_value());
    choice("random.distribution", spec.random->distribution);
    other("random.classes", spec.random->classes.has_value());
    other("random", true);
    choice("random.structure", spec.random->structure);
    choice("random.truncation", spec.random->truncation);
    other("random.size", spec.random->size.has_value());
  }
  if (spec.link) {
    // A member of a family of links counts under its own name, if it has one.
    const std::string name = LinkName(*spec.link);
    choice("link", name.starts_with(spec.link->name + " ") ? spec.link->name : name);
  }
  choice("ties", spec.ties);
  choice("correlation", spec.correlation);
  choice("penalty", spec.penalty);
  other("nonParallel", spec.non_parallel.has_value());
  other("scale", spec.scale.has_value());
  other("breaks", spec.breaks.has_value());
  if (spec.spline) {
    other("spline", true);
    choice("spline.knots", spec.spline->criterion);
    choice("spline.placement", spec.spline->placement);
    other("spline.boundary", !spec.spline->boundary.empty());
  }
  if (spec.quadrature) {
    other("quadrature", true);
    other("quadrature.samples", spec.quadrature->samples > 0);
  }
  other("serial.particles", spec.serial && spec.serial->particles);
  other("time", spec.time.has_value());
  choice("method", spec.method);
  other("survey", spec.frame.survey.has_value());
  other("survey.weights", spec.frame.survey && spec.frame.survey->weights);
  other("weights", spec.frame.weights.has_value());
  choice("variance", spec.variance);
  other("cluster", spec.cluster.has_value());
  other("smallSample", spec.small_sample.has_value());
  other("accelerate", spec.accelerate.has_value());
  return stated;
}

}  // namespace ogive
