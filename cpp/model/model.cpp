#include "model/model.h"

#include "inference/sandwich.h"
#include "likelihood/sorted_rows.h"
#include "links/link.h"
#include "solver/newton.h"
#include "solver/warm_start.h"

namespace ogive {
namespace {

Options CheckedSpec(const Value& given) {
  Options spec(given);
  spec.RejectUnknown({"model",     "formula",       "link",        "weights",      "levels",
                      "type",      "nonParallel",   "scale",       "cure",         "baseline",
                      "spline",    "random",        "quadrature",  "serial",       "cluster",
                      "time",      "family",        "correlation", "distribution", "ties",
                      "missing",   "penalty",       "method",      "variance",     "seed",
                      "tolerance", "maxIterations", "level",       "smallSample",  "accelerate",
                      "breaks"});
  return spec;
}

}  // namespace

ModelInput::ModelInput(const Table& table, const Value& given_spec)
    : spec(CheckedSpec(given_spec)),
      formula(ParseFormula(spec.RequiredText("formula", "\"y ~ x + z\""),
                           Frame::DotColumns(table, spec))),
      frame(table, spec, warnings) {
  Units::Require(spec, frame);
}

std::vector<Method> Model::Methods() const {
  return {{"newton", [this](const SolverSettings& settings) {
             Vector start = WarmStart(likelihood());
             const auto sorted = WithSortedRows(likelihood());
             return MaximiseByNewton(sorted ? *sorted : likelihood(), std::move(start), settings);
           }}};
}

std::vector<VarianceMethod> Model::Variances(const std::string& /*method*/) const {
  using Result = std::optional<Covariance>;
  const auto observed = [](const Solution& solution) -> Result {
    if (!solution.information) return {};
    return Covariance(*solution.information);
  };
  const auto* rows = dynamic_cast<const RowLikelihood*>(&likelihood());
  if (rows == nullptr) return {{"observed", observed}};

  const auto sandwich = [rows](const Solution& solution, const Units& units) -> Result {
    if (!solution.information) return {};
    return Sandwich(Covariance(*solution.information),
                    ScoresByUnit(*rows, solution.parameters, units), units);
  };
  const auto outer_product = [rows](const Solution& solution, const Units& units) -> Result {
    if (!solution.information || !solution.drift.empty()) return {};
    const size_t banded = solution.information->band().size();
    return OuterProduct(banded, solution.parameters.size() - banded,
                        ScoresByUnit(*rows, solution.parameters, units));
  };
  return {{"observed", observed},
          {.name = "sandwich", .by_unit = sandwich},
          {.name = "outer-product", .by_unit = outer_product}};
}

Dual Model::ErrorVariance(const Vector& /*parameters*/, const Value& fit) const {
  const Value& link = fit["spec"]["link"];
  return link.is_null() || !fit["spec"]["scale"].is_null() ? kNaN : VarianceOf(*LoadLink(link));
}

Value Model::TestParallel(const Solution& /*solution*/, ModelInput& input) const {
  Fail(kBadOption, "testParallel does not apply to this ", input.spec.values()["model"].AsText(),
       " model. It tests whether the slopes of an ordinal or survival model without random ",
       "effects are the same at every cut or time.");
}

void AppendSlopes(const Coefficient& like, const Encoding& encoding, const Vector& parameters,
                  size_t first, std::vector<Coefficient>& out) {
  for (size_t j = 0; j < encoding.size(); ++j) {
    const bool is_intercept = encoding.columns[j].is_intercept();
    // A unit step in one column of a spline compares no two rows.
    bool has_ratio = !is_intercept;
    for (const size_t v : encoding.columns[j].variables)
      has_ratio &= !encoding.variables[v].is_curve();
    out.push_back({like.part, like.category, encoding.ColumnName(j),
                   encoding.Coefficient(j, parameters, first), has_ratio ? like.ratio : "",
                   is_intercept ? "" : encoding.TermName(j)});
  }
}

Value ReportBand(std::string_view kind, Value at, size_t count, const Dual& shift,
                 const Estimates& estimates) {
  Vector values(estimates.parameters.data(), estimates.parameters.data() + count);
  for (double& value : values) value += shift.value;
  Vector errors(count, kNaN);
  if (estimates.covariance) errors = estimates.covariance->BandVariances(shift.gradient);
  for (double& error : errors) error = std::sqrt(error);
  Value baseline = Value::Record({{"kind", std::string(kind)}});
  baseline.Set("at", std::move(at))
      .Set("estimate", std::move(values))
      .Set("stdError", std::move(errors));
  return baseline;
}

}  // namespace ogive
