#include "design/encoding.h"
#include "families/category_choice.h"
#include "families/gee/gee.h"
#include "links/link.h"

namespace ogive {
namespace {

// The linear predictor or the mean of each outcome.
class MeanPredictor : public Predictor {
 public:
  // An ordinal outcome has `cuts` thresholds before its slopes.
  MeanPredictor(const PredictorInput& input, size_t cuts, bool linear)
      : parameters_(input.parameters), cuts_(cuts) {
    size_t first = cuts;
    for (const Value& outcome : input.fit["state"]["outcomes"].items()) {
      const Encoding encoding = Encoding::Load(outcome["location"]);
      RequireIntact(first + encoding.size() <= parameters_.size());
      if (cuts > 0) origin_ = encoding.AtOrigin(parameters_, first);
      names_.push_back(outcome["name"].AsText());
      matrices_.push_back(encoding.Apply(input.table));
      first += encoding.size();
    }
    RequireIntact(!names_.empty());
    const Value& spec = input.fit["spec"];
    exponential_ = !linear && spec["family"].AsText() == "poisson";
    if (!linear && !spec["link"].is_null()) link_ = LoadLink(spec["link"]);
  }

  Value Columns() const override { return names_; }
  size_t width() const override { return names_.size(); }

  std::vector<Dual> Location(size_t row) const override {
    std::vector<Dual> location;
    size_t first = cuts_;
    for (const DesignMatrix& matrix : matrices_) {
      location.push_back(matrix.LinearPredictor(row, parameters_, first));
      first += matrix.columns.size();
    }
    return location;
  }

  Dual At(size_t /*row*/, size_t column, const std::vector<Dual>& location) const override {
    return location[column] - origin_;
  }

  Taylor Transform(double working) const override {
    if (exponential_) return {std::exp(working), std::exp(working)};
    return link_ ? link_->Cdf(working) : Taylor{working, 1};
  }

 protected:
  const Vector& parameters() const { return parameters_; }
  size_t cuts() const { return cuts_; }
  const Link& link() const { return *link_; }

 private:
  const Vector& parameters_;
  size_t cuts_;
  Dual origin_;
  Strings names_;
  std::vector<DesignMatrix> matrices_;
  bool exponential_;
  LinkPointer link_;
};

// For one binary or ordinal outcome: P(Y = s) with its interval on the logit scale, or P(Y <= s).
class CategoryPredictor final : public MeanPredictor {
 public:
  CategoryPredictor(const PredictorInput& input, const Levels& levels, size_t cuts, bool cumulative)
      : MeanPredictor(input, cuts, /*linear=*/false),
        choice_(CategoryChoice::Read(levels, input.options)),
        cumulative_(cumulative) {
    RequireIntact(!input.fit["spec"]["link"].is_null());
  }

  Value Columns() const override { return choice_.columns; }
  size_t width() const override { return choice_.places.size(); }

  Dual At(size_t /*row*/, size_t column, const std::vector<Dual>& location) const override {
    const size_t level = choice_.places[column];
    const auto log_odds = [&](const Dual& lower, const Dual& upper) {
      return LogInterval(link(), lower, upper) -
             LogSumExp(LogInterval<Dual>(link(), -kInfinity, lower),
                       LogInterval<Dual>(link(), upper, kInfinity));
    };
    if (cuts() == 0) return (level == 1 ? 1.0 : -1.0) * log_odds(-kInfinity, location[0]);
    const auto bound = [&](size_t cut) { return Dual::Parameter(parameters(), cut) - location[0]; };
    Dual upper = level < cuts() ? bound(level) : kInfinity;
    return cumulative_ ? upper : log_odds(level > 0 ? bound(level - 1) : -kInfinity, upper);
  }

  Taylor Transform(double working) const override {
    return (cumulative_ ? link() : *logit_).Cdf(working);
  }

 private:
  CategoryChoice choice_;
  bool cumulative_;
  LinkPointer logit_ = LoadLink("logit");
};

}  // namespace

std::unique_ptr<Predictor> MakeGeePredictor(const PredictorInput& input) {
  const bool ordinal = input.fit["spec"]["family"].AsText() == "ordinal";
  const Value& saved_levels = input.fit["response"]["levels"];
  Strings types{"mean", "linear"};
  if (!saved_levels.is_null()) types.emplace_back("probability");
  if (ordinal) types = {"probability", "cumulative", "linear"};
  const std::string type = input.options.RecordedChoice("type", types);
  const Levels levels = saved_levels.is_null() ? Levels() : Levels::Load(saved_levels);
  RequireIntact(!ordinal || levels.size() >= 2);
  const size_t cuts = ordinal ? levels.size() - 1 : 0;
  if (type == "mean" || type == "linear") {
    return std::make_unique<MeanPredictor>(input, cuts, type == "linear");
  }
  return std::make_unique<CategoryPredictor>(input, levels, cuts, type == "cumulative");
}

}  // namespace ogive
