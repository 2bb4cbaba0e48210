#include "api/fitting.h"

#include <algorithm>
#include <limits>

#include "algorithms/steps/step_methods.h"
#include "api/operations.h"
#include "api/registry.h"
#include "api/smooth_curves.h"
#include "api/spec_formulas.h"
#include "families/categorical_model.h"
#include "inference/diagnosis.h"

namespace ogive {
namespace {

template <class Named>
Named Choose(Options& spec, std::string_view key, const std::vector<Named>& offered) {
  Strings names;
  for (const Named& item : offered) names.push_back(item.name);
  const std::string chosen = spec.Choice(key, names);
  return offered[std::find(names.begin(), names.end(), chosen) - names.begin()];
}

VarianceMethod ChooseVariance(ModelInput& input, std::vector<VarianceMethod> offered) {
  if (input.spec.Has("cluster")) {
    std::stable_partition(offered.begin(), offered.end(), [](const VarianceMethod& variance) {
      return variance.by_unit && variance.name == "sandwich";
    });
  }
  VarianceMethod chosen = Choose(input.spec, "variance", offered);
  if (chosen.by_unit) input.units = Units::Read(input.spec, input.frame, chosen.name == "sandwich");
  return chosen;
}

Value ListMembers(const Value& record) {
  Value::List members;
  for (const std::string& key : record.keys()) members.push_back(record[key]);
  return members;
}

// A fit is handed on, so it keeps no name or label of a column that it does not use.
Value WithoutUnusedLevels(Value spec, const ModelInput& input, const Value& predictors) {
  if (spec["levels"].is_null()) return spec;
  Strings unused = spec["levels"].keys();
  std::vector<Expression> sides = RightSides(spec);
  sides.push_back(input.formula.response);
  for (const Expression& side : sides) {
    for (const std::string& name : ColumnsIn(side)) std::erase(unused, name);
  }
  std::erase_if(unused, [&](const std::string& name) {
    return !predictors[name].is_null() || OptionIs(spec, "cluster", name) ||
           OptionIs(spec, "time", name);
  });
  return spec.Set("levels", Without(spec["levels"], unused));
}

}  // namespace

Fitting::Fitting(const Table& table, const Value& spec, const Monitor& monitor)
    : knots_(table, spec, monitor),
      input_(table, knots_.spec()),
      level_(input_.spec.ConfidenceLevel()) {
  Options& options = input_.spec;
  const Family& family = ReadFamily(options);
  // The same seed gives the same numbers, which holds also for methods that draw none.
  const int seed = options.Integer("seed", 1, 0, std::numeric_limits<int>::max());
  input_.monitor = monitor;
  model_ = BuildModel(family, input_);

  if (family.name == "survival") RejectUncoveredMethod(options, model_->Methods());
  method_ = Choose(options, "method", model_->Methods());
  variance_ = ChooseVariance(input_, model_->Variances(method_.name));
  settings_ = method_.defaults;
  settings_.tolerance = options.Number("tolerance", settings_.tolerance, 0, 1);
  settings_.max_iterations =
      options.Integer("maxIterations", settings_.max_iterations, 0, 10000000);
  settings_.monitor = monitor;
  settings_.seed = seed;
  if (settings_.accelerate) settings_.accelerate = options.Flag("accelerate", true);
  std::string user = Cat("this ", family.name, " model");
  if (options.Has("accelerate")) user += Cat(" by method ", Quote(method_.name));
  if (options.Has("cluster") || options.Has("smallSample")) {
    user += Cat(" with variance ", Quote(variance_.name));
  }
  options.RejectUnused(user);
}

Estimates Fitting::Estimate(const Solution& solution) const {
  if (input_.units) return {solution.parameters, variance_.by_unit(solution, *input_.units)};
  return {solution.parameters, variance_.estimate(solution)};
}

Value Fitting::Report(Solution solution) {
  const Estimates estimates = Estimate(solution);
  solution.information.reset();
  const std::vector<Coefficient> coefficients = model_->Coefficients(solution.parameters);
  const auto* categorical = dynamic_cast<const CategoricalModel*>(model_.get());
  Diagnose(solution, coefficients, input_.warnings,
           categorical != nullptr && categorical->OffersFirth());
  Value::List rows;
  for (const Coefficient& coefficient : coefficients)
    rows.push_back(WaldRow(coefficient, estimates, level_));

  Frame& frame = input_.frame;
  const auto df = static_cast<double>(solution.parameters.size());
  const double nobs = frame.total_weight();
  Value fit = Value::Record({
      {"formatVersion", kFormatVersion},
      {"spec", WithoutUnusedLevels(input_.spec.values(), input_, frame.predictor_summaries())},
      {"method", method_.name},
      {"variance", variance_.name},
      {"level", level_},
      {"logLik", solution.log_lik},
      {"aic", 2 * df - 2 * solution.log_lik},
      {"bic", std::log(nobs) * df - 2 * solution.log_lik},
      {"df", df},
      {"nobs", nobs},
      {"rows", Value::Record({{"given", frame.table().rows()}, {"used", frame.rows()}})},
      {"converged", solution.status == Solution::Status::kConverged},
      {"iterations", solution.iterations},
      {"trace", solution.trace},
      {"warnings", Value()},
      {"coefficients", rows},
      {"predictors", ListMembers(frame.predictor_summaries())},
      {"random", Value::List()},
  });
  if (input_.units && !input_.units->clusters.empty()) fit.Set("clusters", input_.units->count);
  if (const auto& noise = solution.monte_carlo) {
    fit.Set("monteCarlo", Value::Record({{"draws", noise->draws}, {"error", noise->error}}));
  }
  model_->Report(estimates, fit, input_.warnings);
  ReportSmooths(knots_.spec(), frame, coefficients, estimates, level_, fit);
  knots_.Report(fit);
  fit.Set("warnings", input_.warnings);
  Value& state = fit.At("state");
  state.Set("nesting", model_->DescribeNesting().Save());
  state.Set("droppedRows", std::to_string(frame.DroppedChecksum()));
  estimates.Save(state);
  fit.MakeJsonSafe();
  return fit;
}

Value Fit(const Table& table, const Value& spec, const Monitor& monitor) {
  Fitting fitting(table, spec, monitor);
  return fitting.Report(fitting.Solve());
}

}  // namespace ogive
