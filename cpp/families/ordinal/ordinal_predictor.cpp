#include "families/ordinal/ordinal_predictor.h"

#include <algorithm>

#include "families/category_choice.h"
#include "families/ordinal/ordinal.h"

namespace ogive {
namespace {

// Rows times columns times the cuts that each involves: about a minute's work.
constexpr double kMostCutsVisited = 5e8;

// x'b + offset in the user's units, and w'g at each cut if some slopes are not parallel.
class LinearPredictor final : public OrdinalPredictor {
 public:
  using OrdinalPredictor::OrdinalPredictor;

  Value Columns() const override {
    if (fitted().design().is_parallel()) return Strings{"linear"};
    Strings names;
    for (size_t cut = 0; cut < width(); ++cut) names.push_back(CutName(fitted().levels(), cut));
    return names;
  }
  size_t width() const override {
    return fitted().design().is_parallel() ? 1 : fitted().design().cuts;
  }

  Dual At(size_t row, size_t cut, const std::vector<Dual>& location) const override {
    const OrdinalDesign& design = fitted().design();
    const Vector& parameters = fitted().parameters();
    const Dual own =
        design.non_parallel.matrix.LinearPredictor(row, parameters, design.first_slope_of(cut));
    return design.InUserUnits(location[0] + own - design.AtOrigin(cut, parameters), parameters);
  }
};

// With its interval on the logit scale.
class ProbabilityPredictor final : public OrdinalPredictor {
 public:
  ProbabilityPredictor(FittedOrdinal fitted, CategoryChoice choice)
      : OrdinalPredictor(std::move(fitted)), choice_(std::move(choice)) {}

  Value Columns() const override { return choice_.columns; }
  size_t width() const override { return choice_.places.size(); }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    if (fitted().Crosses(row)) return Undefined();
    const size_t k = choice_.places[column];
    const size_t last = fitted().coding().cuts;
    const auto log_of = [&](size_t lowest, size_t highest) {
      return fitted().LogProbability(row, {lowest, highest}, location[0]);
    };
    return log_of(k, k) - LogSumExp(k > 0 ? log_of(0, k - 1) : Dual(-kInfinity),
                                    k < last ? log_of(k + 1, last) : Dual(-kInfinity));
  }

  Taylor Transform(double working) const override { return logistic_->Cdf(working); }

 private:
  CategoryChoice choice_;
  LinkPointer logistic_ = LoadLink("logit");
};

// The probability of the categories up to some place, or of those above it. The interval is on the
// link's scale for a cumulative model, and otherwise on the logit scale.
class TailPredictor final : public OrdinalPredictor {
 public:
  // A place of -1 is below every category.
  TailPredictor(FittedOrdinal model, CategoryChoice choice, bool above)
      : OrdinalPredictor(std::move(model)),
        choice_(std::move(choice)),
        above_(above),
        working_scale_(fitted().coding().is_cumulative() ? fitted().link() : LoadLink("logit")) {}

  Value Columns() const override { return choice_.columns; }
  size_t width() const override { return choice_.places.size(); }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    if (choice_.places[column] < 0) return -kInfinity;
    const size_t cut = choice_.places[column];
    const size_t last = fitted().coding().cuts;
    if (cut == last) return kInfinity;
    if (fitted().coding().is_cumulative()) return fitted().Z(row, cut, location[0]);
    return fitted().LogProbability(row, {0, cut}, location[0]) -
           fitted().LogProbability(row, {cut + 1, last}, location[0]);
  }

  Taylor Transform(double working) const override {
    return above_ ? working_scale_->Sf(working) : working_scale_->Cdf(working);
  }

 private:
  CategoryChoice choice_;
  bool above_;
  LinkPointer working_scale_;
};

// The option `values`, each placed at the highest category that does not exceed it.
CategoryChoice ReadValues(const Levels& levels, Options& options) {
  const Vector known = NumericLevels(levels, "exceedance");
  const std::optional<Vector> values = options.Numbers("values");
  if (!values || !std::isfinite(MaxAbs(*values))) {
    Fail(kBadOption, "Prediction \"exceedance\" needs the option \"values\": finite numbers, such ",
         "as [", known[known.size() / 2], "].");
  }
  Codes places;
  for (const double value : *values) {
    const auto past = std::upper_bound(known.begin(), known.end(), value);
    places.push_back(static_cast<int32_t>(past - known.begin()) - 1);
  }
  return {std::move(places), *values};
}

void WarnOfCrossing(const FittedOrdinal& fitted, bool has_values, const PredictorInput& input) {
  const auto rows = RowsWhere(input.table.rows(), [&](size_t row) { return fitted.Crosses(row); });
  if (rows.empty()) return;
  input.warnings.Add("crossing",
                     Cat("The fitted cumulative curves cross in ", input.table.NameRows(rows),
                         ", so some category would have a negative probability. The predictions ",
                         has_values ? "there are out of order." : "there are NaN."));
}

void RequireQuick(const FittedOrdinal& fitted, size_t columns, const Table& table) {
  const double cuts =
      fitted.coding().is_cumulative() ? 1 : static_cast<double>(fitted.coding().cuts);
  if (static_cast<double>(table.rows()) * static_cast<double>(columns) * cuts <= kMostCutsVisited) {
    return;
  }
  Fail(kTooLarge, "With ", fitted.levels().size(), " categories, this prediction would take too ",
       "long for ", table.rows(), " rows. Ask for fewer rows or categories at once.");
}

}  // namespace

std::unique_ptr<Predictor> MakeOrdinalPredictor(const PredictorInput& input) {
  return PredictOrdinal(input, LoadLink(input.fit["spec"]["link"]));
}

std::unique_ptr<Predictor> PredictOrdinal(const PredictorInput& input, LinkPointer link) {
  const std::string type = input.options.RecordedChoice(
      "type", {"probability", "cumulative", "linear", "mean", "quantile", "exceedance"});
  FittedOrdinal fitted(input, std::move(link));
  if (type == "linear") return std::make_unique<LinearPredictor>(std::move(fitted));
  if (type == "quantile") return MakeQuantilePredictor(std::move(fitted), input);
  const bool above = type == "exceedance";
  const bool is_tail = above || type == "cumulative";
  WarnOfCrossing(fitted, is_tail, input);
  if (type == "mean") {
    RequireQuick(fitted, fitted.levels().size(), input.table);
    return MakeMeanPredictor(std::move(fitted));
  }
  CategoryChoice choice = above ? ReadValues(fitted.levels(), input.options)
                                : CategoryChoice::Read(fitted.levels(), input.options);
  RequireQuick(fitted, choice.places.size(), input.table);
  if (is_tail) return std::make_unique<TailPredictor>(std::move(fitted), std::move(choice), above);
  return std::make_unique<ProbabilityPredictor>(std::move(fitted), std::move(choice));
}

}  // namespace ogive
