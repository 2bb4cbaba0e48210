#include <algorithm>

#include "analysis/simulation/outcome_law.h"
#include "api/registry.h"
#include "design/encoding.h"
#include "families/censored/censored.h"
#include "families/curves.h"

namespace ogive {
namespace {

// A draw from the link's law, given that it exceeds `floor`. NaN if that is beyond all doubles.
double DrawAbove(const Link& link, double floor, Random& random) {
  const double share = random.Uniform();
  const double left = link.Sf(floor).value;
  if (left * share < 1e-300) return kNaN;
  return link.Quantile(link.Cdf(floor).value + left * (1 - share), left * share);
}

[[noreturn]] void FailAtEntry(const Table& table, size_t row) {
  Fail(kBadValue, "The fit gives no chance of lasting until the entry in ", table.NameRows({row}),
       ", so nothing can be drawn after it. Leave that row out.");
}

std::unique_ptr<Predictor> MakeFamilyPredictor(const PredictorInput& input) {
  Options spec(input.fit["spec"]);
  return ReadFamily(spec).predictor(input);
}

class DrawnTime final : public OutcomeLaw {
 public:
  DrawnTime(const PredictorInput& input, Vector entry)
      : table_(input.table),
        predictor_(MakeFamilyPredictor(input)),
        curves_(CurvesOf(*predictor_)),
        steps_(dynamic_cast<const StepCurves*>(&curves_)),
        entry_(std::move(entry)),
        by_hazards_(input.fit["spec"]["model"].AsText() == "discrete-hazard" ||
                    !input.fit["spec"]["nonParallel"].is_null()) {}

  Vector Location(size_t row) const override { return {predictor_->Location(row)[0].value}; }

  double Draw(size_t row, const Vector& location, Random& random) const override {
    const double eta = location[0];
    const double target =
        by_hazards_ ? kNaN : DrawAbove(curves_.link(), IndexAtEntry(row, eta), random);
    if (std::isnan(target)) {
      if (steps_ == nullptr) FailAtEntry(table_, row);
      return WalkSteps(row, eta, random);
    }
    const double time =
        steps_ != nullptr
            ? steps_->FirstReaching(row, target, eta, [](const Dual& z) { return z.value; })
            : std::exp(curves_.LogQuantile(row, target, eta).value);
    return std::isnan(time) ? kInfinity : time;
  }

  double ChanceOfEntry(size_t row, const Vector& location) const override {
    return curves_.link().Sf(IndexAtEntry(row, location[0])).value;
  }

  double Horizon(size_t row) const override {
    return curves_.extrapolates() ? kInfinity : FollowUp(row);
  }
  double FollowUp(size_t row) const override {
    return curves_.timeline().follow_up[curves_.stratum(row)];
  }

 private:
  double Entry(size_t row) const { return entry_.empty() ? 0 : entry_[row]; }
  double IndexAtEntry(size_t row, double eta) const {
    return Entry(row) > 0 ? curves_.Index(row, Entry(row), eta).value : -kInfinity;
  }

  // Slower than inverting the curve, but it notices one that falls, and goes on past one that has
  // reached zero before the row enters.
  double WalkSteps(size_t row, double eta, Random& random) const {
    const Timeline& timeline = curves_.timeline();
    const size_t stratum = curves_.stratum(row);
    double resistance = -std::log(random.Uniform());
    for (size_t step = entry_.empty() ? timeline.Begin(stratum)
                                      : timeline.After(stratum, entry_[row]);
         step < timeline.Begin(stratum + 1); ++step) {
      resistance -= std::exp(steps_->HazardAtStep(row, step, eta).value);
      if (resistance <= 0) return timeline.step_times[step];
      if (!std::isnan(resistance)) continue;
      Fail(kBadValue, "The fitted survival of ", table_.NameRows({row}), " rises at time ",
           timeline.step_times[step], ", so there is no distribution to draw from. Leave the row ",
           "out, or make the slopes parallel.");
    }
    return kInfinity;
  }

  const Table& table_;
  std::unique_ptr<Predictor> predictor_;
  const Curves& curves_;
  // Null for a smooth baseline.
  const StepCurves* steps_;
  Vector entry_;
  bool by_hazards_;
};

ErrorLaw ErrorLawOf(const Value& fit) {
  Options spec(fit["spec"]);
  return ErrorLaw::Read(spec);
}

class DrawnNumber final : public OutcomeLaw {
 public:
  DrawnNumber(const PredictorInput& input, Vector entry)
      : table_(input.table),
        parameters_(input.parameters),
        law_(ErrorLawOf(input.fit)),
        link_(LoadLink(law_.link)),
        location_(Encoding::Load(input.fit["state"]["location"]).Apply(input.table)),
        scale_(Encoding::Load(input.fit["state"]["scale"]).Apply(input.table)),
        entry_(std::move(entry)) {
    RequireIntact(location_.columns.size() + scale_.columns.size() <= parameters_.size());
  }

  Vector Location(size_t row) const override {
    return {std::isnan(Sigma(row)) ? kNaN : location_.LinearPredictor(row, parameters_, 0).value};
  }

  double Draw(size_t row, const Vector& location, Random& random) const override {
    double floor = -kInfinity;
    if (!entry_.empty()) floor = law_.logged ? std::log(std::max(entry_[row], 0.0)) : entry_[row];
    const double error = DrawAbove(*link_, (floor - location[0]) / Sigma(row), random);
    if (std::isnan(error)) FailAtEntry(table_, row);
    const double value = location[0] + Sigma(row) * error;
    return law_.logged ? std::exp(value) : value;
  }

  double origin() const override { return law_.logged ? 0 : -kInfinity; }

 private:
  double Sigma(size_t row) const {
    return std::exp(scale_.LinearPredictor(row, parameters_, location_.columns.size()).value);
  }

  const Table& table_;
  const Vector& parameters_;
  ErrorLaw law_;
  LinkPointer link_;
  DesignMatrix location_;
  DesignMatrix scale_;
  Vector entry_;
};

}  // namespace

std::unique_ptr<OutcomeLaw> MakeTimeLaw(const PredictorInput& input, Vector entry) {
  return std::make_unique<DrawnTime>(input, std::move(entry));
}

std::unique_ptr<OutcomeLaw> MakeCensoredLaw(const PredictorInput& input, Vector entry) {
  return std::make_unique<DrawnNumber>(input, std::move(entry));
}

}  // namespace ogive
