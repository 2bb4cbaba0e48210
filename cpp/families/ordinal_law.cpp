#include "families/ordinal_law.h"

#include "families/fitted_ordinal.h"

namespace ogive {
namespace {

// A quantity that does not exist, and has no standard error either.
Dual Undefined() { return {kNaN, {{0, kNaN}}}; }

class FittedOrdinalLaw final : public Law {
 public:
  FittedOrdinalLaw(LawInput& input, const Value& designs) : fitted_(input, designs) {
    Support& support = amend_support();
    support.categories = input.fit.response.levels;
    support.is_discrete = true;
    if (!fitted_.coding().is_cumulative()) support.cuts_in_cell = cuts();
    if (!fitted_.design().is_parallel()) {
      support.linear = {};
      for (size_t cut = 0; cut < cuts(); ++cut) {
        support.linear.labels.push_back(CutName(support.categories, cut));
      }
    }
    if (input.request.quantity == Quantity::kMean)
      values_ = NumericLevels(support.categories, "mean");
    if (input.request.quantity != Quantity::kLinear) ReportCrossing(input);
  }

  Location Locate(size_t row) const override { return {fitted_.Location(row)}; }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    const auto place = static_cast<size_t>(point);
    const Dual& eta = location[0];
    if (quantity == Quantity::kLinear) return Linear(row, place, eta);
    if (quantity == Quantity::kDistribution) {
      if (place == cuts()) return kInfinity;
      if (fitted_.coding().is_cumulative()) return fitted_.Z(row, place, eta);
      return fitted_.LogOdds(row, {0, place}, eta);
    }
    if (fitted_.Crosses(row)) return Undefined();
    if (quantity == Quantity::kMean) return fitted_.Mean(row, values_, eta);
    return fitted_.LogOdds(row, CategoryRange::Only(place), eta);
  }

  Scale ScaleOf(Quantity quantity) const override {
    const bool is_tail = quantity == Quantity::kDistribution;
    if (is_tail && fitted_.coding().is_cumulative()) return {fitted_.link()};
    return is_tail || quantity == Quantity::kDensity ? Scale::Logit() : Scale();
  }

 private:
  size_t cuts() const { return fitted_.coding().cuts; }

  // x'b + offset, and w'g at the cut if some slopes are not parallel.
  Dual Linear(size_t row, size_t cut, const Dual& eta) const {
    const OrdinalDesign& design = fitted_.design();
    const Vector& parameters = fitted_.parameters();
    const Dual own =
        design.non_parallel.matrix.LinearPredictor(row, parameters, design.first_slope_of(cut));
    return design.InUserUnits(eta + own - design.AtOrigin(cut, parameters), parameters);
  }

  void ReportCrossing(const LawInput& input) const {
    const auto rows =
        RowsWhere(input.table.rows(), [&](size_t row) { return fitted_.Crosses(row); });
    if (rows.empty()) return;
    const std::string fault =
        Cat("The fitted cumulative curves cross in ", input.table.NameRows(rows));
    if (input.request.draws) {
      Fail(kBadValue, fault,
           ", so there is no distribution to draw from. Leave those rows out, or ",
           "make the slopes parallel.");
    }
    const bool has_values = input.request.quantity == Quantity::kDistribution;
    input.warnings.Add("crossing",
                       Cat(fault, ", so some category would have a negative probability. The ",
                           "predictions there are ", has_values ? "out of order." : "NaN."));
  }

  FittedOrdinal fitted_;
  // Of the categories, if a mean is wanted.
  Vector values_;
};

}  // namespace

LawPointer LoadLawOfCuts(LawInput& input, const Value& designs) {
  return std::make_unique<FittedOrdinalLaw>(input, designs);
}

}  // namespace ogive
