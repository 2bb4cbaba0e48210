#include "analysis/predictor.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/restricted_mean.h"
#include "model/catalogue.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// About how many points an integral over time takes.
constexpr double kPointsInIntegral = 500;

std::string ChooseType(const Traits& traits, const PredictSpec& spec) {
  const Strings& offered = traits.predictions;
  if (spec.type.empty())
    return spec.times && Contains(offered, "survival") ? "survival" : offered[0];
  if (Contains(offered, spec.type)) return spec.type;
  if (spec.type == "quantile" && Contains(offered, "exceedance")) {
    Fail(kBadOption,
         "Prediction \"quantile\" needs a cumulative model with parallel slopes, and no ",
         "random effects or \"serial\". For this fit, read quantiles from the \"cumulative\" "
         "prediction.");
  }
  if (Contains(offered, "incidence") &&
      Contains({"survival", "cumulative", "restricted-mean"}, spec.type)) {
    Fail(kBadOption, "Where events compete, one cause's hazard gives no prediction of type ",
         Quote(spec.type), ". For the absolute risk of the event, use \"incidence\".");
  }
  Fail(kBadOption, "Option \"type\" must be ", QuotedList(offered, "or", offered.size()),
       " here, not ", Quote(spec.type), ".");
}

Quantity QuantityOf(const std::string& type) {
  for (const auto& [name, quantity] : {std::pair("linear", Quantity::kLinear),
                                       {"probability", Quantity::kDensity},
                                       {"hazard", Quantity::kHazard},
                                       {"quantile", Quantity::kQuantile},
                                       {"mean", Quantity::kMean},
                                       {"incidence", Quantity::kIncidence},
                                       {"cured", Quantity::kCured}}) {
    if (type == name) return quantity;
  }
  return Quantity::kDistribution;
}

Vector Places(size_t count) {
  Vector places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

void RejectUnused(const PredictSpec& unused, const std::string& type) {
  for (const auto& [option, given] : {std::pair("categories", unused.categories.has_value()),
                                      {"times", unused.times.has_value()},
                                      {"values", unused.values.has_value()},
                                      {"probabilities", unused.probabilities.has_value()},
                                      {"effects", !unused.effects.empty()},
                                      {"frailty", unused.frailty.has_value()}}) {
    if (!given) continue;
    Fail(kBadOption, "Option ", Quote(option), " does not apply to this prediction, of type ",
         Quote(type), ". Remove it.");
  }
}

}  // namespace

Predictor::Predictor(const Fit& fit, const Table& table, const PredictSpec& spec,
                     Warnings& warnings)
    : estimates_(fit.predictive()),
      type_(ChooseType(fit.traits, spec)),
      quantity_(QuantityOf(type_)),
      law_(LoadLaw({fit, table, {quantity_, false, spec.effects, spec.frailty}, warnings})),
      scale_(law_->ScaleOf(quantity_)) {
  if (type_ == "survival" || type_ == "exceedance") reading_ = Reading::kUpperTail;
  if (type_ == "cumulative-hazard") reading_ = Reading::kCumulativeHazard;
  if (type_ == "odds") reading_ = Reading::kOdds;
  if (type_ == "restricted-mean") {
    reading_ = Reading::kRestrictedMean;
    scale_ = Scale::Logit();
    if (!spec.times) {
      Fail(kBadOption, "A restricted mean needs \"times\": how far to count, such as [5].");
    }
  }
  const Support& support = law_->support();
  PredictSpec unused = spec;
  ChoosePoints(unused, table, warnings);
  if (support.has_effects && !(support.has_frailty && spec.frailty)) unused.effects.clear();
  if (support.has_frailty) unused.frailty.reset();
  RejectUnused(unused, type_);
}

double Predictor::Work(size_t row) const {
  const Support& support = law_->support();
  const auto columns = static_cast<double>(width());
  if (quantity_ == Quantity::kLinear) return columns;
  if (support.categories.size() > 0) {
    return (quantity_ == Quantity::kMean ? static_cast<double>(support.categories.size())
                                         : columns) *
           static_cast<double>(support.cuts_in_cell);
  }
  if (reading_ != Reading::kRestrictedMean && quantity_ != Quantity::kIncidence) return columns;
  const double points =
      support.is_discrete ? static_cast<double>(law_->CountJumps(row)) : kPointsInIntegral;
  // One pass over the steps serves the risks at every time.
  return reading_ == Reading::kRestrictedMean ? points * columns : points + columns;
}

std::pair<double, double> Predictor::Limits(size_t column) const {
  if (reading_ == Reading::kRestrictedMean) return {0, points_[column]};
  if (scale_.logged || reading_ == Reading::kCumulativeHazard || reading_ == Reading::kOdds)
    return {0, kInfinity};
  if (scale_.link) return {0, 1};
  return {-kInfinity, kInfinity};
}

void Predictor::ChoosePoints(PredictSpec& unused, const Table& table, Warnings& warnings) {
  const Support& support = law_->support();
  if (quantity_ == Quantity::kQuantile) {
    ChooseProbabilities(std::exchange(unused.probabilities, {}).value_or(Vector{0.5}));
  } else if (quantity_ == Quantity::kLinear || quantity_ == Quantity::kMean ||
             quantity_ == Quantity::kCured) {
    columns_ = quantity_ == Quantity::kLinear ? support.linear : support.means;
    if (quantity_ == Quantity::kCured) columns_ = {{"cured"}};
    points_ = Places(columns_.size());
  } else if (type_ == "exceedance") {
    ChooseValues(std::exchange(unused.values, {}));
  } else if (support.categories.size() > 0) {
    ChooseCategories(std::exchange(unused.categories, {}));
  } else {
    ChooseTimes(std::exchange(unused.times, {}), table, warnings);
  }
}

void Predictor::ChooseCategories(std::optional<Strings> wanted) {
  const Levels& levels = law_->support().categories;
  if (!wanted) {
    columns_ = levels.List(0, levels.size());
    points_ = Places(levels.size());
    return;
  }
  const Codes places = levels.Find(*wanted);
  for (size_t i = 0; i < places.size(); ++i) {
    if (places[i] < 0) {
      Fail(kBadOption, "Option \"categories\" lists ", Quote((*wanted)[i]),
           ", which the outcome does not have. It has ", QuotedList(levels.Labels()), ".");
    }
    points_.push_back(places[i]);
    if (levels.values().empty()) {
      columns_.labels.push_back(levels.Label(places[i]));
    } else {
      columns_.numbers.push_back(levels.values()[places[i]]);
    }
  }
}

// Each value is placed at the highest category that does not exceed it; -1 is below them all.
void Predictor::ChooseValues(std::optional<Vector> values) {
  const Vector known = NumericLevels(law_->support().categories, type_);
  if (!values) {
    Fail(kBadOption,
         "Prediction \"exceedance\" needs the option \"values\": finite numbers, such as [",
         known[known.size() / 2], "].");
  }
  for (const double value : *values) {
    const auto past = std::upper_bound(known.begin(), known.end(), SnapTo(known, value));
    points_.push_back(static_cast<double>(past - known.begin()) - 1);
  }
  columns_.numbers = std::move(*values);
}

void Predictor::ChooseTimes(const std::optional<Vector>& times, const Table& table,
                            Warnings& warnings) {
  const Support& support = law_->support();
  if (!times && support.usual_times.empty()) {
    Fail(kBadOption, "This prediction needs \"times\": the values of the outcome at which to give ",
         "the probability, such as [1, 2, 5].");
  }
  columns_.numbers = points_ = times.value_or(support.usual_times);
  if (!times || points_.empty()) return;
  const auto [earliest, latest] = std::minmax_element(points_.begin(), points_.end());
  if (*earliest < support.origin) Fail(kBadOption, "Option \"times\" must be zero or more.");
  for (size_t row = 0; row < table.rows(); ++row) {
    const double last = law_->FollowUp(row);
    if (!(*latest > last) || SameButForRounding(*latest, last)) continue;
    const Location location = law_->Locate(row);
    if (std::isnan(location[0].value) ||
        law_->At(Quantity::kDistribution, row, last, location).value == kInfinity) {
      continue;
    }
    warnings.Add("extrapolation",
                 Cat("Follow-up ended at time ", last, law_->Where(row),
                     ". The data say nothing of later times, ",
                     support.extrapolates ? "which rest on the form of the baseline alone."
                                          : "for which the last estimate is repeated."));
    break;
  }
}

void Predictor::ChooseProbabilities(Vector probabilities) {
  const LinkPointer link = law_->ScaleOf(Quantity::kDistribution).link;
  const Levels& levels = law_->support().categories;
  if (levels.size() > 0) category_values_ = NumericLevels(levels, type_);
  for (const double p : probabilities) {
    if (!(p > 0 && p < 1))
      Fail(kBadOption, "Option \"probabilities\" must be above 0 and below 1.");
    points_.push_back(link->Quantile(p, 1 - p));
  }
  columns_.numbers = std::move(probabilities);
  if (jumps()) scale_ = {};
}

double Predictor::JumpingQuantile(size_t row, size_t column, const Location& location,
                                  double errors) const {
  // A curve that rests at exactly the probability has reached it, whatever rounding says.
  constexpr double kSlack = 1e-9;
  const double point =
      FirstReaching(*law_, row, location, points_[column] - kSlack, [&](const Dual& index) {
        return errors == 0 ? index.value : index.value + errors * estimates_.StdError(index);
      });
  return category_values_.empty() || std::isnan(point)
             ? point
             : category_values_[static_cast<size_t>(point)];
}

Dual Predictor::Working(size_t row, size_t column, const Location& location) const {
  if (jumps()) return JumpingQuantile(row, column, location, 0);
  if (type_ == "exceedance" && points_[column] < 0) return -kInfinity;
  if (reading_ == Reading::kRestrictedMean)
    return RestrictedMeanIndex(*law_, row, points_[column], location);
  return law_->At(quantity_, row, points_[column], location);
}

// Survival and its monotone functions all take their interval from the index, so they agree.
Taylor Predictor::Back(double working, size_t column) const {
  if (reading_ == Reading::kAsIs) return scale_.Back(working);
  if (reading_ == Reading::kRestrictedMean) {
    const Taylor share = scale_.Back(working);
    return {points_[column] * share.value, points_[column] * share.slope};
  }
  if (reading_ == Reading::kUpperTail) return scale_.link->Sf(working);
  if (std::isinf(working)) return {working > 0 ? kInfinity : 0};
  const Taylor survival = scale_.link->LogSf(working);
  if (reading_ == Reading::kCumulativeHazard) return {-survival.value, -survival.slope};
  return {std::expm1(-survival.value), -survival.slope * std::exp(-survival.value)};
}

Dual Predictor::At(size_t row, size_t column, const Location& location) const {
  Dual working = Working(row, column, location);
  const Taylor quantity = Back(working.value, column);
  return std::isfinite(working.value) ? Chain(quantity, std::move(working)) : Dual(quantity.value);
}

Predictor PredictComplete(const Fit& fit, const Table& rows, const PredictSpec& spec,
                          Warnings& warnings) {
  Predictor predictor(fit, rows, spec, warnings);
  const auto incomplete = RowsWhere(rows.rows(), [&](size_t row) {
    return std::isnan(predictor.law().Locate(row).front().value);
  });
  if (incomplete.empty()) return predictor;
  Fail(kBadValue, "A predictor is missing in ", rows.NameRows(incomplete), ", so there is no ",
       "prediction there. Use missing \"drop\".");
}

}  // namespace ogive
