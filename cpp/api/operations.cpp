#include "api/operations.h"

#include <array>
#include <cmath>
#include <limits>

#include "analysis/averages/resampled.h"
#include "analysis/bootstrap.h"
#include "analysis/checks/resampled.h"
#include "analysis/compare.h"
#include "analysis/empirical_logits.h"
#include "analysis/fitted_counts.h"
#include "analysis/imputation/imputation.h"
#include "analysis/imputation/pooled_effects.h"
#include "analysis/marginal_effects.h"
#include "analysis/profile.h"
#include "analysis/simulate.h"
#include "analysis/term_tests.h"
#include "analysis/test_parallel.h"
#include "api/assess_json.h"
#include "api/averages_json.h"
#include "api/cluster_term.h"
#include "api/evaluate_json.h"
#include "api/fit_json.h"
#include "api/json.h"
#include "api/link_option.h"
#include "api/packed_numbers.h"
#include "api/predict_json.h"
#include "api/read_spec.h"
#include "api/removed_rows.h"
#include "families/ordinal/ordinal.h"

namespace ogive {
namespace {

struct Call {
  Spec ReadModelSpec() const { return ReadSpec(spec); }

  const Value& request;
  const Value& spec;
  Options options;
  const Table& table;
  const Monitor& monitor;
};

// Predictions and profiles keep their NaNs and infinities. Other results survive JSON unchanged.
Value JsonSafe(Value result, const Warnings& warnings) {
  result.Set("warnings", warnings).MakeJsonSafe();
  return result;
}

Value WriteGroup(const GroupSummary& group) {
  Value at = Value::Record({});
  for (const auto& [column, level, mean] : group.at)
    at.Set(column, level ? Value(*level) : Value(mean));
  return Value::Record({{"label", group.label}, {"at", at}, {"count", group.count}});
}

Value RunFit(Call& call) {
  // The model's memory is given back before the result takes its own.
  const Spec spec = call.ReadModelSpec();
  Fit fit = Imputes(spec) ? FitByImputation(call.table, spec, call.monitor).fit
                          : Fitting(call.table, spec, call.monitor).Run();
  return WriteFit(std::move(fit), call.spec);
}

Value RunPredict(Call& call) {
  return PredictJson(ReadFit(call.request["fit"]), call.table, call.options);
}

Value RunAverages(Call& call) {
  const Fit fit = ReadFit(call.request["fit"]);
  const AverageSpec spec = ReadAverageSpec(call.options, fit.spec.level);
  call.options.RejectUnused("these averages");
  return WriteAverages(spec, FindAverages(fit, call.table, spec, call.monitor));
}

Value RunSimulate(Call& call) {
  const Fit fit = ReadFit(call.request["fit"]);
  SimulateSpec spec{
      static_cast<uint64_t>(call.options.Integer("seed", 1, 0, std::numeric_limits<int>::max()))};
  if (const Value& at = call.options.Take("censorAt"); at.kind() == Value::Kind::kText) {
    spec.censor_column = at.AsText();
  } else if (at.kind() == Value::Kind::kNumber && !std::isnan(at.AsNumber())) {
    spec.censor_at = at.AsNumber();
  } else if (!at.is_null()) {
    call.options.Refuse("censorAt", "a number or the name of a column");
  }
  call.options.RejectUnused(Cat("simulating from ", fit.traits.name));
  Simulation simulation = Simulate(fit, call.table, spec);

  DrawnColumns& drawn = simulation.drawn;
  Value new_spec = call.request["fit"]["spec"];
  new_spec.Set("formula", drawn.formula);
  if (const Value levels = new_spec["levels"]; !levels.is_null()) {
    Value& kept = new_spec.At("levels") = Value::Record({});
    for (const std::string& name : levels.keys()) {
      if (!Contains(drawn.replaced, name) && !Contains(drawn.renumbered, name))
        kept.Set(name, levels[name]);
    }
  }
  Value::List columns;
  for (DrawnColumn& column : drawn.columns) {
    Value& written = columns.emplace_back(Value::Record({{"name", column.name}}));
    if (!column.labels.empty()) written.Set("labels", column.labels);
    written.Set("values", std::move(column.values));
  }
  Value result = Value::Record(
      {{"spec", new_spec}, {"replaced", drawn.replaced}, {"warnings", simulation.warnings}});
  result.Set("columns", std::move(columns))
      .Set("rows", Vector(simulation.rows.begin(), simulation.rows.end()));
  return result;
}

Value RunCompare(Call& call) {
  const bool vouched = call.options.Flag("nested", false);
  call.options.RejectUnused("a comparison");
  std::vector<Fit> fits;
  for (const Value& saved : call.request["fits"].items()) fits.push_back(ReadFit(saved));
  const std::vector<PairedTest> tests = Compare(fits, vouched);

  Value::List models;
  for (size_t i = 0; i < fits.size(); ++i) {
    const Fit& fit = fits[i];
    Value& row = models.emplace_back(Value::Record({{"formula", fit.spec.formula},
                                                    {"logLik", fit.log_lik},
                                                    {"df", fit.df},
                                                    {"aic", fit.aic()},
                                                    {"bic", fit.bic()}}));
    SetIf(row, "qic", fit.qic);
    if (i == 0) continue;
    const PairedTest& paired = tests[i - 1];
    if (paired.test) row.Set("test", ToJson(*paired.test).Set("method", paired.method));
    if (paired.boundary) row.At("test").Set("boundary", true);
    if (!paired.note.empty()) row.Set("note", paired.note);
  }
  const Value& last = models.back()["test"];
  Value result = Value::Record({{"statistic", last["statistic"]},
                                {"df", last["df"]},
                                {"pValue", last["pValue"]},
                                {"models", models}});
  result.MakeJsonSafe();
  return result;
}

Value RunTestParallel(Call& call) {
  Warnings warnings;
  const ScoreTests tests = TestParallel(call.table, call.ReadModelSpec(), call.monitor, warnings);
  const Value terms = ListOf(tests.terms, [](const std::pair<std::string, ChiSquareTest>& term) {
    return ToJson(term.second).Set("term", term.first);
  });
  return JsonSafe(ToJson(tests.overall).Set("method", tests.method).Set("terms", terms), warnings);
}

Value WriteProfile(const ProfiledCoefficient& profiled) {
  const auto& [coefficient, profile, cutoff] = profiled;
  const double estimate = coefficient.estimate.value;
  const auto known = [](double limit) { return std::isnan(limit) ? Value() : Value(limit); };
  Value row = Named(coefficient.part, coefficient.category, coefficient.term);
  row.Set("estimate", estimate).Set("low", known(profile.low)).Set("high", known(profile.high));
  if (!coefficient.ratio.empty())
    row.Set("ratio", Ratio(coefficient.ratio, estimate, profile.low, profile.high));
  row.Set("cutoff", cutoff);
  Vector values;
  Vector log_liks;
  for (const auto& [value, log_lik] : profile.points) {
    values.push_back(value);
    log_liks.push_back(log_lik);
  }
  return row.Set("curve", Value::Record({{"at", values}, {"logLik", log_liks}}));
}

constexpr int kMostReplicates = 100000;

Value RunProfile(Call& call) {
  const Spec spec = call.ReadModelSpec();
  ProfileSpec wanted{call.options.Labels("terms"), call.options.ConfidenceLevel(spec.level)};
  const bool calibrate = call.options.Flag("calibrate", true);
  if (call.options.Has("calibrate")) wanted.calibrate = calibrate;
  if (calibrate) {
    wanted.replicates = call.options.Integer(
        "replicates", static_cast<int>(UsualReplicates(wanted.level)), 2, kMostReplicates);
    if (call.options.Has("replicates")) wanted.calibrate = true;
  }
  call.options.RejectUnused("this profile");
  const ProfileIntervals found = ProfileTerms(call.table, spec, wanted, call.monitor);
  Value result = Value::Record({{"level", wanted.level},
                                {"logLik", found.log_lik},
                                {"coefficients", ListOf(found.coefficients, WriteProfile)},
                                {"warnings", found.warnings}});
  if (const auto& calibration = found.calibration) {
    result.Set("calibration", Value::Record({{"replicates", calibration->replicates},
                                             {"failed", calibration->failed}}));
  }
  return result;
}

Value RunBootstrap(Call& call) {
  const Spec spec = call.ReadModelSpec();
  const std::string type = call.options.Choice("type", {"cases", "parametric"});
  BootstrapSpec wanted{
      type == "parametric",
      static_cast<size_t>(call.options.Integer("replicates", 1000, 2, kMostReplicates)),
      static_cast<uint64_t>(call.options.Integer("seed", static_cast<int>(spec.seed), 0,
                                                 std::numeric_limits<int>::max())),
      call.options.ConfidenceLevel(spec.level)};
  std::optional<AverageSpec> averaged;
  Averages averages;
  if (call.options.Has("averages")) {
    Options& options = call.options.Nested("averages");
    if (options.Has("level")) options.Refuse("level", "given once, for the whole bootstrap");
    averaged = ReadAverageSpec(options, wanted.level);
    wanted.answers.push_back(ResampleAverages(*averaged, averages));
  }
  Assessment assessment;
  if (call.options.Has("assess")) {
    Options& options = call.options.Nested("assess");
    if (wanted.parametric || options.Has("subset") || options.Has("level")) {
      Fail(kBadOption,
           "Option \"assess\" resamples the rows of the fit, so it needs type \"cases\", ",
           "and has no \"subset\" or \"level\" of its own.");
    }
    wanted.answers.push_back(ResampleAssessment(ReadAssessSpec(options, wanted.level), assessment));
  }
  call.options.RejectUnused("a bootstrap");
  const BootstrapResult found = Bootstrap(call.table, spec, wanted, call.monitor);
  const Value coefficients = ListOf(found.coefficients, [](const BootstrapRow& one) {
    return ToJson(one.row).Set("bias", one.bias).Set("replicates", one.replicates);
  });
  Value result = Value::Record({{"type", type},
                                {"level", wanted.level},
                                {"replicates", wanted.replicates},
                                {"failed", found.failed},
                                {"coefficients", coefficients}});
  if (averaged) result.Set("averages", WriteAverages(*averaged, averages));
  if (call.options.Has("assess")) result.Set("assess", WriteAssessment(assessment));
  if (!found.unit.empty()) result.Set("unit", found.unit).Set("units", found.units);
  return JsonSafe(std::move(result), found.warnings);
}

Value WriteTermTests(const TermTests& tests) {
  const Value terms = ListOf(tests.terms, [](const TermTest& one) {
    return ToJson(one.test).Set("part", one.part).Set("term", one.term).Set("method", one.method);
  });
  return JsonSafe(Value::Record({{"nobs", tests.nobs}, {"terms", terms}}), tests.warnings);
}

Value RunTestTerms(Call& call) {
  return WriteTermTests(TestTerms(call.table, call.ReadModelSpec(), call.monitor));
}

Value RunTestAddedTerms(Call& call) {
  const std::string terms = Options(Value::Record({{"terms", call.request["terms"]}}))
                                .RequiredText("terms", "\"~ z + x:z\"");
  return WriteTermTests(TestAddedTerms(call.table, call.ReadModelSpec(), terms, call.monitor));
}

Value RunMarginalEffects(Call& call) {
  const Spec spec = call.ReadModelSpec();
  const std::optional<Strings> variables = call.options.Labels("variables");
  const PredictSpec prediction = ReadPredictSpec(call.options);
  const double level = call.options.ConfidenceLevel(spec.level);
  call.options.RejectUnused("these marginal effects");
  const MarginalEffects found = (Imputes(spec) ? AverageImputedEffects : AverageEffects)(
      call.table, spec, prediction, variables, level, call.monitor);
  const Value effects = ListOf(found.effects, [](const MarginalEffect& effect) {
    Value row = Value::Record({{"variable", effect.variable}});
    if (!effect.levels.empty())
      row.Set("level", effect.levels[0]).Set("reference", effect.levels[1]);
    return WithBand(std::move(row), effect.band).Set("pValue", effect.p_values);
  });
  return JsonSafe(Value::Record({{"type", found.type},
                                 {"level", level},
                                 {"columns", ToJson(found.columns)},
                                 {"effects", effects}}),
                  found.warnings);
}

Value RunFittedCounts(Call& call) {
  const std::optional<Strings> by = call.options.Labels("by");
  std::optional<size_t> bins = call.options.Integer("bins", 10, 2, 1000);
  if (!call.options.Has("bins")) bins.reset();
  call.options.RejectUnused("fitted counts");
  const FittedCounts counts = CountFitted(call.table, call.ReadModelSpec(), by, bins, call.monitor);
  Value result = Value::Record({{"categories", counts.categories}});
  result.Set("groups", ListOf(counts.groups, [](const GroupCounts& one) {
               return WriteGroup(one.group)
                   .Set("observed", one.observed)
                   .Set("fitted", one.fitted)
                   .Set("residual", one.residual);
             }));
  if (!counts.tests.empty()) {
    result.Set("tests", Value::Record({{"pearson", ToJson(counts.tests[0])},
                                       {"deviance", ToJson(counts.tests[1])}}));
  }
  return JsonSafe(std::move(result), counts.warnings);
}

Value RunEmpiricalLogits(Call& call) {
  Options options(call.spec);
  options.RejectUnknown(
      {"formula", "weights", "subset", "levels", "level", "type", "link", "bins"});
  const Spec spec{.formula = options.RequiredText("formula", "\"y ~ x\""),
                  .frame = ReadFrameSpec(options),
                  .link = ReadLinkChoice(options),
                  .type = options.Choice("type", OrdinalTypes()),
                  .level = options.ConfidenceLevel()};
  const EmpiricalLogits logits =
      FindEmpiricalLogits(call.table, spec, options.Integer("bins", 10, 2, 1000));
  const Value groups = ListOf(logits.groups, [](const GroupLogits& one) {
    return WithBand(WriteGroup(one.group).Set("observed", one.observed), one.band);
  });
  return JsonSafe(Value::Record({{"level", spec.level},
                                 {"categories", logits.categories},
                                 {"cuts", logits.cuts},
                                 {"groups", groups}}),
                  logits.warnings);
}

struct Operation {
  std::string_view name;
  Value (*run)(Call&);
};

constexpr std::array kOperations{
    Operation{"allowed", [](Call& call) { return Allowed(call.spec); }},
    Operation{"assess",
              [](Call& call) {
                return AssessJson(call.table, call.request["fit"], call.options.values(),
                                  call.monitor);
              }},
    Operation{"averages", RunAverages},
    Operation{"bootstrap", RunBootstrap},
    Operation{"compare", RunCompare},
    Operation{"covarianceOf", [](Call& call) { return CovarianceOf(call.request); }},
    Operation{
        "unpackNumbers",
        [](Call& call) { return Value().Set("numbers", UnpackNumbers(call.request["packed"])); }},
    Operation{"describe", [](Call& call) { return DescribeJson(call.table, call.spec); }},
    Operation{"cumulativeIncidence",
              [](Call& call) { return CumulativeIncidenceJson(call.table, call.spec); }},
    Operation{"empiricalLogits", RunEmpiricalLogits},
    Operation{"evaluate", [](Call& call) { return EvaluateJson(call.table, call.request); }},
    Operation{"fit", RunFit},
    Operation{"fittedCounts", RunFittedCounts},
    Operation{"kaplanMeier", [](Call& call) { return KaplanMeierJson(call.table, call.spec); }},
    Operation{"marginalEffects", RunMarginalEffects},
    Operation{
        "power",
        [](Call& call) { return PowerJson(call.table, call.spec, call.options, call.monitor); }},
    Operation{"predict", RunPredict},
    Operation{"profile", RunProfile},
    Operation{"residuals",
              [](Call& call) {
                return ResidualsJson(call.table, call.spec, call.options.values(), call.monitor);
              }},
    Operation{"simulate", RunSimulate},
    Operation{"testAddedTerms", RunTestAddedTerms},
    Operation{"testParallel", RunTestParallel},
    Operation{"testTerms", RunTestTerms},
    Operation{"trialPower",
              [](Call& call) {
                return TrialPowerJson(call.request["trial"], call.options, call.monitor);
              }},
};

}  // namespace

Value Run(std::string_view operation, const Value& request, const Table& table,
          const Monitor& monitor) {
  const Value spec = WithClusterAsOption(request["spec"]);
  Call call{request, spec, Options(request["options"]), table, monitor};
  for (const Operation& entry : kOperations) {
    if (entry.name != operation) continue;
    Value result = entry.run(call);
    WarnOfRemovedRows(request, result);
    return result;
  }
  Fail(kInternal, "The engine has no operation ", Quote(operation), ".");
}

}  // namespace ogive
