#include "families/cox/period_slopes.h"

#include <algorithm>

#include "numeric/elementary.h"

namespace ogive {
namespace {

// A function of many steps, as one of the slopes alone plus an independent error. Adding a later
// period's step to that takes constant time.
struct Carried {
  Dual height = -kInfinity;
  double variance = 0;
};

Carried Condense(const Dual& height, const std::optional<Covariance>& covariance) {
  // In a sandwich, the periods are not independent.
  if (!covariance || covariance->precision().size() == 0) return {height};
  const Matrix& regression = covariance->regression();
  Dual condensed(height.value);
  for (const auto& [index, weight] : height.gradient) {
    if (index >= regression.rows()) {
      condensed.gradient.push_back({index, weight});
      continue;
    }
    for (size_t j = 0; j < regression.columns(); ++j) {
      condensed.gradient.push_back({regression.rows() + j, -weight * regression(index, j)});
    }
  }
  condensed.gradient = Merged(std::move(condensed.gradient));
  const double rest =
      covariance->Variance(height.gradient) - covariance->Variance(condensed.gradient);
  return {std::move(condensed), rest};
}

}  // namespace

PeriodSlopes PeriodSlopes::Load(const Value& state, Encoding columns) {
  const Value& saved = state["periods"];
  PeriodSlopes slopes{std::move(columns), saved["labels"].AsTexts(),
                      saved["lastTimes"].AsNumbers()};
  for (const double owner : saved["owners"].AsNumbers()) {
    const size_t index = Value(owner).AsIndex(slopes.labels.size() * slopes.encoding.size());
    slopes.owners.push_back(static_cast<int32_t>(index));
  }
  RequireIntact(!slopes.labels.empty() && slopes.labels.size() == slopes.last_times.size() &&
                std::is_sorted(slopes.last_times.begin(), slopes.last_times.end()) &&
                std::is_sorted(slopes.owners.begin(), slopes.owners.end()));
  return slopes;
}

void PeriodSlopes::Save(Value& state) const {
  state.Set("nonParallel", encoding.Save());
  state.Set("periods", Value::Record({{"labels", labels},
                                      {"lastTimes", last_times},
                                      {"owners", Vector(owners.begin(), owners.end())}}));
}

void PeriodSlopes::AppendCoefficients(const Vector& parameters, size_t common,
                                      std::vector<Coefficient>& out) const {
  const size_t width = encoding.size();
  size_t index = common;
  for (const int32_t owner : owners) {
    const size_t j = owner % width;
    Coefficient& slope = out.emplace_back(Coefficient{
        "location", labels[owner / width], encoding.ColumnName(j),
        encoding.Coefficient(j, parameters, index++ - j), "hazard ratio", encoding.TermName(j)});
    for (const size_t v : encoding.columns[j].variables) {
      if (encoding.variables[v].is_curve()) slope.ratio.clear();
    }
  }
}

// Fewer breaks are a special case of more.
void PeriodSlopes::AddTo(Nesting& nesting) const {
  nesting.AddDesign("location", encoding);
  for (size_t period = 0; period + 1 < last_times.size(); ++period) {
    nesting.AddDesign(Cat("change after ", last_times[period]), encoding);
  }
}

size_t PeriodSlopes::PeriodOf(double event_time) const {
  return std::lower_bound(last_times.begin(), last_times.end() - 1, event_time) -
         last_times.begin();
}

Dual PeriodSlopes::At(size_t period, const DesignMatrix& matrix, size_t row,
                      const Vector& parameters) const {
  const size_t width = encoding.size();
  SparseVector weights;
  for (size_t i = 0; i < owners.size(); ++i) {
    if (owners[i] / width != period) continue;
    weights.push_back({first + i, matrix.columns[owners[i] % width][row]});
  }
  return Dual::Linear(parameters, weights);
}

Dual PeriodSlopes::AtOrigin(size_t period, const Vector& parameters) const {
  DesignMatrix origin{1};
  for (const DesignColumn& column : encoding.columns) {
    origin.columns.emplace_back(Vector{-column.centre / column.scale});
  }
  return At(period, origin, 0, parameters);
}

Baseline PeriodSlopes::ReportBaseline(const Timeline& timeline, const Dual& shift,
                                      const Estimates& estimates) const {
  const Vector& times = timeline.step_times;
  const Vector& parameters = estimates.parameters;
  Baseline baseline{"step", {{}, times}};
  Dual earlier;
  Dual origin;
  Dual own;
  Carried carried;
  for (size_t step = 0; step < times.size(); ++step) {
    const size_t period = PeriodOf(times[step]);
    const bool opens = step == 0 || timeline.step_strata[step] != timeline.step_strata[step - 1];
    if (opens || period != PeriodOf(times[step - 1])) {
      earlier = opens ? -kInfinity : LogSumExp(earlier, own);
      carried = opens ? Carried() : Condense(earlier, estimates.covariance);
      origin = shift + AtOrigin(period, parameters);
    }
    own = Dual::Parameter(parameters, step) + origin;
    const Dual height = LogSumExp(carried.height, own);
    const double share = std::exp(carried.height.value - height.value);
    const double error = estimates.StdError(height);
    baseline.estimate.push_back(height.value);
    baseline.std_error.push_back(std::sqrt(error * error + share * share * carried.variance));
  }
  return baseline;
}

}  // namespace ogive
