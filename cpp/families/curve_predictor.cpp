#include <algorithm>

#include "families/curves.h"
#include "families/location_predictor.h"
#include "numeric/rank.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

Taylor Exponential(double working) { return {std::exp(working), std::exp(working)}; }

// One column for each of some times or probabilities.
class CurvePredictor : public LocationPredictor {
 public:
  CurvePredictor(const PredictorInput& input, size_t first_slope, std::unique_ptr<Curves> curves,
                 Vector columns)
      : LocationPredictor(input, first_slope),
        curves_(std::move(curves)),
        columns_(std::move(columns)) {}

  Value Columns() const override { return columns_; }
  size_t width() const override { return columns_.size(); }
  std::vector<Dual> Location(size_t row) const override {
    if (curves_->IsIncomplete(row)) return {kNaN};
    return LocationPredictor::Location(row);
  }

  const Curves& curves() const { return *curves_; }

 protected:
  // Null for a smooth baseline.
  const StepCurves* steps() const { return dynamic_cast<const StepCurves*>(curves_.get()); }
  double heading(size_t column) const { return columns_[column]; }

 private:
  std::unique_ptr<Curves> curves_;
  Vector columns_;
};

// Survival and its monotone functions all take their interval from the index, so they agree.
class IndexPredictor final : public CurvePredictor {
 public:
  IndexPredictor(const PredictorInput& input, size_t first_slope, std::unique_ptr<Curves> curves,
                 Vector times, std::string type)
      : CurvePredictor(input, first_slope, std::move(curves), std::move(times)),
        type_(std::move(type)) {}

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    return curves().Index(row, heading(column), location[0]);
  }

  Taylor Transform(double index) const override {
    const Link& link = curves().link();
    if (type_ == "survival") return link.Sf(index);
    if (type_ == "cumulative") return link.Cdf(index);
    if (std::isinf(index)) return {index > 0 ? kInfinity : 0};
    const Taylor survival = link.LogSf(index);
    if (type_ == "cumulative-hazard") return {-survival.value, -survival.slope};
    return {std::expm1(-survival.value), -survival.slope * std::exp(-survival.value)};
  }

 private:
  std::string type_;
};

class HazardPredictor final : public CurvePredictor {
 public:
  using CurvePredictor::CurvePredictor;

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    return curves().Hazard(row, heading(column), location[0]);
  }

  Taylor Transform(double working) const override {
    return steps() != nullptr ? cloglog_->Cdf(working) : Exponential(working);
  }

 private:
  LinkPointer cloglog_ = LoadLink("cloglog");
};

class QuantilePredictor final : public CurvePredictor {
 public:
  using CurvePredictor::CurvePredictor;

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    return curves().LogQuantile(row, Target(column), location[0]);
  }

  Taylor Transform(double working) const override {
    if (steps() == nullptr || !std::isfinite(working)) return Exponential(working);
    // The step's own time, which the log and back would only come near.
    const Vector& times = sorted_steps_;
    const auto place = std::lower_bound(times.begin(), times.end(), working,
                                        [](double time, double x) { return std::log(time) < x; });
    return {place != times.end() && std::log(*place) == working ? *place : std::exp(working)};
  }

  // The times at which the ends of the curve's own interval reach the probability.
  std::optional<std::pair<double, double>> InvertedInterval(size_t row, size_t column,
                                                            const std::vector<Dual>& location,
                                                            const Estimates& estimates,
                                                            double critical) const override {
    if (steps() == nullptr) return {};
    const auto end = [&](double margin) {
      return steps()->FirstReaching(row, Target(column), location[0], [&](const Dual& z) {
        return std::isinf(z.value) ? z.value : z.value + margin * estimates.StdError(z);
      });
    };
    return std::pair(end(critical), end(-critical));
  }

 private:
  double Target(size_t column) const {
    return curves().link().Quantile(heading(column), 1 - heading(column));
  }

  Vector sorted_steps_ = Rank(curves().timeline().step_times).distinct;
};

Vector ReadProbabilities(Options& options) {
  Vector probabilities = options.Numbers("probabilities").value_or(Vector{0.5});
  if (std::any_of(probabilities.begin(), probabilities.end(),
                  [](double p) { return p <= 0 || p >= 1; })) {
    options.Refuse("probabilities", "above 0 and below 1");
  }
  return probabilities;
}

Vector ReadTimes(const PredictorInput& input, const Curves& curves) {
  const Timeline& timeline = curves.timeline();
  std::optional<Vector> times = input.options.Numbers("times");
  if (!times) {
    return timeline.step_times.empty() ? EvenTimes(MaxAbs(timeline.follow_up))
                                       : Rank(timeline.step_times).distinct;
  }
  if (std::any_of(times->begin(), times->end(), [](double time) { return time < 0; })) {
    input.options.Refuse("times", "zero or more");
  }
  const double latest = MaxAbs(*times);
  for (size_t row = 0; row < input.table.rows(); ++row) {
    if (curves.IsIncomplete(row)) continue;
    const double last = timeline.follow_up[curves.stratum(row)];
    if (latest <= last || SameButForRounding(latest, last) ||
        curves.Index(row, last, 0).value == kInfinity)
      continue;
    input.warnings.Add(
        "extrapolation",
        Cat("Follow-up ended at time ", last, timeline.strata.Where(curves.stratum(row)),
            ". The data say nothing of later times, ",
            curves.extrapolates() ? "which rest on the form of the baseline alone."
                                  : "for which the last estimate is repeated."));
    break;
  }
  return *times;
}

}  // namespace

std::unique_ptr<Predictor> MakeCurvePredictor(const PredictorInput& input, size_t first_slope,
                                              std::unique_ptr<Curves> curves,
                                              const Strings& other_types) {
  Strings types{"survival", "cumulative", "hazard", "cumulative-hazard",
                "odds",     "quantile",   "linear"};
  types.insert(types.end(), other_types.begin(), other_types.end());
  const std::string type = input.options.RecordedChoice("type", types);
  if (type == "linear") return std::make_unique<LocationPredictor>(input, first_slope);
  if (type == "quantile") {
    return std::make_unique<QuantilePredictor>(input, first_slope, std::move(curves),
                                               ReadProbabilities(input.options));
  }
  Vector times = ReadTimes(input, *curves);
  if (type == "hazard") {
    return std::make_unique<HazardPredictor>(input, first_slope, std::move(curves),
                                             std::move(times));
  }
  return std::make_unique<IndexPredictor>(input, first_slope, std::move(curves), std::move(times),
                                          type);
}

const Curves& CurvesOf(const Predictor& predictor) {
  return dynamic_cast<const CurvePredictor&>(predictor).curves();
}

}  // namespace ogive
