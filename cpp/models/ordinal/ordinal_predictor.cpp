#include <numeric>

#include "links/link.h"
#include "models/location_predictor.h"
#include "models/ordinal/ordinal.h"

namespace ogive {
namespace {

// The option `categories`, as places among the levels.
Codes ChooseCategories(const Levels& levels, Options& options) {
  const std::optional<Strings> wanted = options.Labels("categories");
  Codes chosen(levels.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  if (!wanted) return chosen;
  chosen = levels.Find(*wanted);
  for (size_t i = 0; i < chosen.size(); ++i) {
    if (chosen[i] >= 0) continue;
    Fail(kBadOption, "Option \"categories\" lists ", Quote((*wanted)[i]),
         ", which the outcome does not have. It has ", QuotedList(levels.Labels()), ".");
  }
  return chosen;
}

// P(Y <= s) with its interval on the link's scale, or P(Y = s) with its interval on the logit
// scale.
class CumulativePredictor final : public LocationPredictor {
 public:
  CumulativePredictor(const PredictorInput& input, Levels levels, bool cumulative)
      : LocationPredictor(input, levels.size() - 1),
        levels_(std::move(levels)),
        chosen_(ChooseCategories(levels_, input.options)),
        cumulative_(cumulative),
        link_(LoadLink(input.fit["spec"]["link"])),
        working_scale_(cumulative ? link_ : LoadLink("logit")) {}

  Value Columns() const override {
    Vector values;
    Strings labels;
    for (const int32_t level : chosen_) {
      if (levels_.values().empty()) {
        labels.push_back(levels_.Label(level));
      } else {
        values.push_back(levels_.values()[level]);
      }
    }
    return levels_.values().empty() ? Value(labels) : Value(std::move(values));
  }

  size_t width() const override { return chosen_.size(); }

  Dual At(size_t /*row*/, size_t column, const std::vector<Dual>& location) const override {
    const size_t level = chosen_[column];
    const auto bound = [&](size_t cut) { return Dual::Parameter(parameters(), cut) - location[0]; };
    Dual upper = level + 1 < levels_.size() ? bound(level) : Dual(kInfinity);
    if (cumulative_) return upper;
    const Dual lower = level > 0 ? bound(level - 1) : Dual(-kInfinity);
    const Dual outside = LogSumExp(LogInterval(*link_, Dual(-kInfinity), lower),
                                   LogInterval(*link_, upper, Dual(kInfinity)));
    return LogInterval(*link_, lower, upper) - outside;
  }

  Taylor Transform(double working) const override { return working_scale_->Cdf(working); }

 private:
  Levels levels_;
  Codes chosen_;
  bool cumulative_;
  LinkPointer link_;
  LinkPointer working_scale_;
};

}  // namespace

std::unique_ptr<Predictor> MakeOrdinalPredictor(const PredictorInput& input) {
  const std::string type =
      input.options.RecordedChoice("type", {"probability", "cumulative", "linear"});
  Levels levels = Levels::Load(input.fit["response"]["levels"]);
  RequireIntact(levels.size() >= 2);
  if (type == "linear") return std::make_unique<LocationPredictor>(input, levels.size() - 1);
  return std::make_unique<CumulativePredictor>(input, std::move(levels), type == "cumulative");
}

}  // namespace ogive
