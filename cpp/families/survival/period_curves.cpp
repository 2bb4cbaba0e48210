#include <algorithm>

#include "design/encoding.h"
#include "families/curves.h"
#include "families/survival/step_terms.h"
#include "families/survival/survival.h"

namespace ogive {
namespace {

// The terms of each step, as `PeriodModel` saved them, for new rows.
class PeriodCurves : public StepCurves {
 public:
  PeriodCurves(LawInput& input, LinkPointer link)
      : StepCurves(input, std::move(link)),
        parameters_(input.parameters()),
        infinite_(input.fit.state["infiniteSteps"].AsNumbers()) {
    const Value& state = input.fit.state;
    const size_t steps = timeline().step_times.size();
    RequireIntact(std::is_sorted(infinite_.begin(), infinite_.end(), std::less_equal()));
    for (const double step : infinite_) Value(step).AsIndex(steps);
    terms_ = StepTerms(steps - infinite_.size());
    if (!state["nonParallel"].is_null()) LoadVarying(input);
    RequireIntact(terms_.steps() + infinite_.size() == steps);
    input.Claim(terms_.parameters());
    LoadSlopes(input);
  }

  bool IsIncomplete(size_t row) const override {
    return StepCurves::IsIncomplete(row) ||
           std::any_of(varying_.columns.begin(), varying_.columns.end(),
                       [&](const ColumnValues& column) { return std::isnan(column[row]); });
  }

 protected:
  // Whether any step from `first` through `last` is infinite.
  bool AnyInfinite(size_t first, size_t last) const {
    return InfiniteBefore(first) < InfiniteBefore(last + 1);
  }

  // For a finite step.
  Dual Height(size_t row, size_t step) const {
    SparseVector weights;
    terms_.Append(step - InfiniteBefore(step), row, weights);
    return Dual::Linear(parameters_, weights);
  }

 private:
  void LoadVarying(const LawInput& input) {
    const Value& state = input.fit.state;
    const Encoding encoding = Encoding::Load(state["nonParallel"]);
    for (const DesignColumn& column : encoding.columns) RequireIntact(!column.is_intercept());
    varying_ = encoding.Apply(input.table);
    std::vector<const ColumnValues*> columns;
    for (const ColumnValues& column : varying_.columns) columns.push_back(&column);
    Codes owners;
    for (const double owner : state["stepColumns"].AsNumbers()) {
      owners.push_back(static_cast<int32_t>(Value(owner + 1).AsIndex(columns.size() + 1)) - 1);
    }
    terms_ = StepTerms(std::move(owners), std::move(columns));
    amend_support().draws_by_hazards = true;
  }

  size_t InfiniteBefore(size_t step) const {
    return std::lower_bound(infinite_.begin(), infinite_.end(), static_cast<double>(step)) -
           infinite_.begin();
  }

  const Vector& parameters_;
  Vector infinite_;
  DesignMatrix varying_;
  StepTerms terms_;
};

class ThresholdCurves final : public PeriodCurves {
 public:
  explicit ThresholdCurves(LawInput& input) : PeriodCurves(input, input.link) {}

  Dual AtStep(size_t row, size_t step, const Dual& eta) const override {
    return AnyInfinite(timeline().Begin(stratum(row)), step) ? kInfinity : Height(row, step) + eta;
  }

  // This stays defined after an infinite step, for those who enter later.
  Dual HazardAtStep(size_t row, size_t step, const Dual& eta) const override {
    if (AnyInfinite(step, step)) return kInfinity;
    const bool is_first = step == timeline().Begin(stratum(row)) || AnyInfinite(step - 1, step - 1);
    return HazardBetween(is_first ? -kInfinity : Height(row, step - 1) + eta,
                         Height(row, step) + eta);
  }
};

// Survival is the product of one minus each hazard so far.
class HazardCurves final : public PeriodCurves {
 public:
  explicit HazardCurves(LawInput& input)
      : PeriodCurves(input, MakeLink({"cloglog"})), hazard_link_(input.link) {
    amend_support().draws_by_hazards = true;
  }

  Dual AtStep(size_t row, size_t step, const Dual& eta) const override {
    const size_t first = timeline().Begin(stratum(row));
    if (AnyInfinite(first, step)) return kInfinity;
    Dual log_survival;
    double eta_slope = 0;
    for (size_t k = first; k <= step; ++k) {
      Dual height = Height(row, k);
      const Taylor term = hazard_link_->LogSf(height.value + eta.value);
      log_survival = std::move(log_survival) + Chain(term, std::move(height));
      eta_slope += term.slope;
    }
    return Log(-(std::move(log_survival) + Chain({0, eta_slope}, eta)));
  }

  Dual HazardAtStep(size_t row, size_t step, const Dual& eta) const override {
    if (AnyInfinite(step, step)) return kInfinity;
    const Dual z = Height(row, step) + eta;
    return Log(-Chain(hazard_link_->LogSf(z.value), z));
  }

 private:
  LinkPointer hazard_link_;
};

}  // namespace

LawPointer LoadStepLaw(LawInput& input) { return std::make_unique<ThresholdCurves>(input); }

LawPointer LoadHazardLaw(LawInput& input) { return std::make_unique<HazardCurves>(input); }

}  // namespace ogive
