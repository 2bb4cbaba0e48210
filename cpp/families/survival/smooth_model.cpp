#include "families/survival/smooth_model.h"

#include "core/limits.h"
#include "design/non_parallel.h"
#include "families/curves.h"
#include "families/survival/early_group.h"
#include "families/survival/survival.h"
#include "families/survival/trend_test.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Stretching alpha raises a spline's height to the power e^s.
Bend StretchSpline(const SmoothLikelihood& likelihood) {
  return [&likelihood](const Piece& piece, const Jet<4>& s, std::array<Jet<4>, 3>& inputs) {
    const auto is_open = [](const Jet<4>& height) {
      return !(height.value > 0) || std::isinf(height.value);
    };
    const auto factor = [&](const Jet<4>& height) { return Exp((Exp(s) - 1) * Log(height)); };
    if (likelihood.IsDensity(piece.row, piece.index)) {
      if (!is_open(inputs[1])) inputs[2] = inputs[2] * factor(inputs[1]) * Exp(s);
    } else if (!is_open(inputs[2])) {
      inputs[2] = inputs[2] * factor(inputs[2]);
    }
    if (!is_open(inputs[1])) inputs[1] = inputs[1] * factor(inputs[1]);
  };
}

}  // namespace

SmoothModel::SmoothModel(ModelInput& input, const std::vector<Term>& non_parallel,
                         std::optional<SurvivalData> given)
    : SurvivalModel(input, std::move(given)), is_parallel_(non_parallel.empty()) {
  const std::string& baseline = input.spec.baseline;
  CheckTimes(input);
  const Strata& strata = timeline().strata;
  const SurvivalResponse& times = response();
  SetDesign(input.formula.right, input.frame, strata.design_codes(), [&](size_t row) {
    return times.event[row] == 0 && times.time[row] <= (times.entry.empty() ? 0 : times.entry[row]);
  });
  if (baseline == "spline") {
    choice_.emplace(input.spec.spline.value_or(SplineSpec()), times, weights(),
                    MaxAbs(timeline().follow_up));
    const auto solve = [&](const SplineShape& shape) {
      const SplineBaseline candidate = MakeSpline(shape);
      const SmoothLikelihood likelihood = MakeLikelihood(candidate);
      return MaximiseByNewton(likelihood, likelihood.Start(), {});
    };
    spline_.emplace(MakeSpline(choice_->Choose(solve, Sum(weights()), input.monitor)));
  } else {
    log_time_.emplace(baseline != "exponential", strata.size(), times, weights());
  }
  if (!is_parallel_) {
    slopes_ = {SplitOff(non_parallel, mutable_design()),
               TimeSlopes::ChooseTimes(input.spec.breaks, times, weights())};
    slopes_->first = this->baseline().parameters() + design().encoding.size();
  }
  likelihood_.emplace(MakeLikelihood(this->baseline()));
  if (slopes_) varying_.emplace(*likelihood_, *slopes_);
}

const RowLikelihood& SmoothModel::rows() const {
  if (varying_) return *varying_;
  return *likelihood_;
}

void SmoothModel::CheckTimes(ModelInput& input) const {
  const std::string& baseline = input.spec.baseline;
  Frame& frame = input.frame;
  const SurvivalResponse& times = response();
  const Strata& strata = timeline().strata;
  if (baseline != "spline" || !HasExponentialTail(*link())) {
    frame.RejectRows(
        RowsWhere(frame.rows(),
                  [&](size_t row) { return times.IsExact(row) && times.time[row] == 0; }),
        times.time_name, "has an event at time 0",
        Cat("The ", baseline, " baseline with the ", LinkName(input.link()),
            " link works with a logarithm ",
            "that is not defined there. If 0 means \"before the first look\", write those times "
            "as ",
            "Interval(0, first look); or use the step baseline, which accepts them."));
  }
  if (strata.size() > limits::kFactorLevels) {
    Fail(kTooLarge, "There are ", strata.size(), " strata, and the limit for the ", baseline,
         " baseline is ", limits::kFactorLevels, ". Merge them, or use the step baseline.");
  }
  std::vector<bool> has_event(strata.size());
  std::vector<bool> has_survival(strata.size());
  for (size_t row = 0; row < frame.rows(); ++row) {
    const double entry = times.entry.empty() ? 0 : times.entry[row];
    if (times.event[row] != 0) has_event[strata.codes()[row]] = true;
    if (times.time[row] > entry) has_survival[strata.codes()[row]] = true;
  }
  for (size_t stratum = 0; stratum < strata.size(); ++stratum) {
    if (has_event[stratum] && has_survival[stratum]) continue;
    Fail(kNoVariation, times.name, " shows ",
         has_event[stratum] ? "nobody who was event-free for any time" : "no event",
         strata.Where(stratum), ", so the ", baseline, " baseline cannot be estimated.",
         strata.is_stratified() ? " Merge that stratum with another, or leave it out." : "");
  }
}

SplineBaseline SmoothModel::MakeSpline(const SplineShape& shape) const {
  return {shape, response(), timeline(), has_proportional_hazards() && is_parallel_};
}

SmoothLikelihood SmoothModel::MakeLikelihood(const SmoothBaseline& baseline) const {
  return {*link(), baseline, response(), timeline().strata.codes(), design().matrix, weights()};
}

const SmoothBaseline& SmoothModel::baseline() const {
  if (spline_) return *spline_;
  return *log_time_;
}

Dual SmoothModel::UserShift(const Vector& parameters) const {
  return design().encoding.AtOrigin(parameters, baseline().parameters());
}

std::vector<Coefficient> SmoothModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients;
  for (size_t stratum = 0; log_time_ && stratum < log_time_->strata(); ++stratum) {
    const std::string label = timeline().strata.Label(stratum);
    coefficients.push_back({"baseline", label, "log(lambda)",
                            log_time_->Alpha(stratum, 1, parameters) + UserShift(parameters)});
    if (!log_time_->has_shape()) continue;
    coefficients.push_back(
        {"baseline", label, "log(gamma)", Log(log_time_->Gamma(stratum, parameters))});
  }
  AppendSlopes({.part = "location", .ratio = RatioName()}, design().encoding, parameters,
               baseline().parameters(), coefficients);
  if (slopes_)
    slopes_->AppendCoefficients(
        parameters, RatioName() == "hazard ratio" ? "cumulative hazard ratio" : RatioName(),
        coefficients);
  return coefficients;
}

Nesting SmoothModel::DescribeNesting() const {
  Nesting nesting = BaseNesting("event times", spline_ ? "spline" : "log time");
  if (log_time_ && log_time_->has_shape()) nesting.AddFeature("shape");
  if (!spline_) return nesting;
  if (slopes_) slopes_->AddTo(nesting);
  nesting.form.push_back(Cat("degree ", spline_->basis().degree()));
  for (const double knot : spline_->InteriorKnots()) nesting.form.push_back(Cat("knot ", knot));
  if (spline_->has_outer_terms()) {
    nesting.form.push_back(Cat("from ", spline_->basis().low(), " to ", spline_->basis().high()));
  }
  return nesting;
}

bool SmoothModel::WarnOfEarlyGroups(Warnings& warnings) const {
  const Strata& strata = timeline().strata;
  Strings names;
  for (size_t j = 0; j < design().encoding.size(); ++j) {
    if (MarksEarlyGroup(design().matrix.columns[j], response(), strata.codes(), strata.size())) {
      names.push_back(design().encoding.ColumnName(j));
    }
  }
  if (names.empty()) return false;
  warnings.Add("separation",
               Cat("The order of the events is predicted perfectly by ", QuotedList(names),
                   ": one group has left before the other's first event. Only the spline's knots ",
                   "keep that estimate finite, so its value, interval and p-value mean nothing. ",
                   "Merge sparse levels, or remove the term."));
  return true;
}

// Both fits leave out any layer, so that they can be compared.
void SmoothModel::WarnOfPoorKnots(Vector parameters, Warnings& warnings) const {
  constexpr double kClearLoss = 10;
  if (!choice_->rival() || has_cure() || slopes_) return;
  const auto aic = [](const SmoothLikelihood& likelihood, Vector start) {
    if (!std::isfinite(likelihood.Evaluate(start, nullptr))) return kNaN;
    const Solution solution = MaximiseByNewton(likelihood, std::move(start), {.tolerance = 1e-2});
    return 2 * (static_cast<double>(solution.parameters.size()) - solution.log_lik);
  };
  parameters.resize(likelihood_->Shape().size());
  const SplineBaseline baseline = MakeSpline(*choice_->rival());
  const SmoothLikelihood rival = MakeLikelihood(baseline);
  const double loss = aic(*likelihood_, std::move(parameters)) - aic(rival, rival.Start());
  if (!(loss > kClearLoss)) return;
  warnings.Add("weakly-identified",
               Cat("The spline's knots fit badly, which can bias the slopes: knots placed where ",
                   "the events are have an AIC lower by ", std::round(loss), ". Leave out the ",
                   "option \"spline\" to get those."));
}

FittedSpline SmoothModel::ReportSpline(const Vector& parameters, Warnings& warnings) const {
  WarnOfPoorKnots(parameters, warnings);
  const double factor = Exp(UserShift(parameters)).value;
  const BSplineBasis& basis = spline_->basis();
  FittedSpline spline{basis.degree(), spline_->InteriorKnots(), {basis.low(), basis.high()}};
  for (size_t stratum = 0; stratum < spline_->strata(); ++stratum) {
    spline.weights.push_back(spline_->Weights(stratum, parameters, factor));
    if (spline_->has_outer_terms())
      spline.outer_weights.push_back(spline_->OuterWeights(stratum, parameters, factor));
    if (std::isinf(spline_->End(stratum))) continue;
    warnings.Add("boundary",
                 Cat("Nobody is known to be event-free after time ", spline_->End(stratum),
                     timeline().strata.Where(stratum), ", so the spline's estimate of survival ",
                     "drops to zero there. The slopes are not harmed. Earlier knots avoid it."));
  }

  choice_->Report(spline);
  return spline;
}

void SmoothModel::Report(Fit& fit, Warnings& warnings) const {
  const Estimates& estimates = fit.estimates;
  ReportData(fit);
  fit.state.Set("smooth", baseline().Save());
  const Vector& parameters = estimates.parameters;
  const Dual shift = UserShift(parameters);
  Vector times;
  Codes strata;
  std::vector<Dual> heights;
  Vector hazards;
  std::optional<TimeSlopes> origin;
  if (slopes_) origin = slopes_->AtOrigin();
  for (size_t stratum = 0; stratum < baseline().strata(); ++stratum) {
    for (const double time : EvenTimes(timeline().follow_up[stratum])) {
      times.push_back(time);
      strata.push_back(static_cast<int32_t>(stratum));
      const Dual moved = origin ? shift + origin->At(0, time, 0, parameters) : shift;
      const double drift = origin ? origin->At(0, time, 1, parameters).value : 0;
      heights.push_back(baseline().Alpha(stratum, time, parameters) + moved);
      hazards.push_back(std::exp(
          baseline().LogHazard(stratum, time, parameters, *link(), moved.value, drift).value));
    }
  }
  Baseline& report = fit.baseline.emplace(
      ReportHeights(spline_ ? "spline" : "parametric", std::move(times), heights, estimates));
  report.hazard = std::move(hazards);
  NameStrata(timeline().strata, std::move(strata), report);
  if (!spline_) return;
  report.spline = ReportSpline(parameters, warnings);
  if (slopes_) {
    fit.state.Set("nonParallel", slopes_->design.encoding.Save()).Set("slopeTimes", slopes_->times);
    slopes_->WarnOfCrossing(*spline_, timeline(), parameters, warnings);
  }
  // Those who never have the event, or a penalty, keep such a slope finite in earnest.
  if (has_cure() || fit.traits.criterion == Criterion::kPenalisedLikelihood) return;
  if (fit.converged && WarnOfEarlyGroups(warnings)) fit.converged = false;
}

void SmoothModel::Freeze(Spec& spec) const {
  if (!spline_) return;
  if (slopes_) {
    spec.breaks = {.ends = slopes_->times};
    spec.breaks->ends.insert(spec.breaks->ends.begin(), 0);
  }
  const BSplineBasis& basis = spline_->basis();
  spec.spline = {.degree = basis.degree(),
                 .positions = spline_->InteriorKnots(),
                 .boundary = {basis.low(), basis.high()}};
}

Alternative SmoothModel::Unparallel(const Vector& parameters) const {
  return WithTrends(*likelihood_, design(), parameters,
                    spline_ ? StretchSpline(*likelihood_) : StretchBaseline);
}

std::unique_ptr<SmoothModel> BuildSmoothModel(ModelInput& input) {
  return std::make_unique<SmoothModel>(
      input, ReadNonParallel(input.spec.non_parallel, input.formula.right));
}

ModelPointer BuildShortTermModel(ModelInput& input, SurvivalData data) {
  const std::vector<Term> none;
  if (HasSteps(input.spec)) return std::make_unique<StepModel>(input, none, std::move(data));
  return std::make_unique<SmoothModel>(input, none, std::move(data));
}

}  // namespace ogive
