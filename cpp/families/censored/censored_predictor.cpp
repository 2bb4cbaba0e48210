#include <algorithm>

#include "design/encoding.h"
#include "families/censored/censored.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

enum class Quantity { kQuantile, kMean, kSurvival, kCumulative, kLinear };

// log E exp(sigma * error), with its slope in sigma.
Taylor LogMeanFactor(const std::string& link, double sigma) {
  if (link == "probit") return {sigma * sigma / 2, sigma};
  if (link == "cloglog") return {std::lgamma(1 + sigma), Digamma(1 + sigma)};
  if (sigma >= 1) return {kInfinity};
  const double angle = std::numbers::pi * sigma;
  return {std::log(angle / std::sin(angle)), 1 / sigma - std::numbers::pi / std::tan(angle)};
}

// Intervals for probabilities are on the link's scale, and others on that of the linear model.
class CensoredPredictor final : public Predictor {
 public:
  CensoredPredictor(const PredictorInput& input, ErrorLaw law, Quantity quantity, Vector points)
      : parameters_(input.parameters),
        law_(std::move(law)),
        link_(LoadLink(law_.link)),
        quantity_(quantity),
        points_(std::move(points)),
        location_(Encoding::Load(input.fit["state"]["location"]).Apply(input.table)),
        scale_(Encoding::Load(input.fit["state"]["scale"]).Apply(input.table)) {
    RequireIntact(location_.columns.size() + scale_.columns.size() <= parameters_.size());
  }

  Value Columns() const override {
    if (quantity_ == Quantity::kMean) return Strings{"mean"};
    return quantity_ == Quantity::kLinear ? Value(Strings{"linear"}) : Value(points_);
  }
  size_t width() const override { return points_.size(); }

  std::vector<Dual> Location(size_t row) const override {
    if (std::isnan(LogSigma(row).value)) return {kNaN};
    return {location_.LinearPredictor(row, parameters_, 0)};
  }

  Dual At(size_t row, size_t column, const std::vector<Dual>& location) const override {
    const Dual& eta = location[0];
    if (quantity_ == Quantity::kLinear || (quantity_ == Quantity::kMean && !law_.logged))
      return eta;
    const double point = points_[column];
    if (is_probability()) {
      if (law_.logged && point == 0) return -kInfinity;
      return (Dual(law_.logged ? std::log(point) : point) - eta) * Exp(-LogSigma(row));
    }
    const Dual sigma = Exp(LogSigma(row));
    if (quantity_ == Quantity::kQuantile) return eta + link_->Quantile(point, 1 - point) * sigma;
    return eta + Chain(LogMeanFactor(law_.link, sigma.value), sigma);
  }

  Taylor Transform(double working) const override {
    if (quantity_ == Quantity::kSurvival) return link_->Sf(working);
    if (quantity_ == Quantity::kCumulative) return link_->Cdf(working);
    if (quantity_ == Quantity::kLinear || !law_.logged) return {working, 1};
    return {std::exp(working), std::exp(working)};
  }

 private:
  bool is_probability() const {
    return quantity_ == Quantity::kSurvival || quantity_ == Quantity::kCumulative;
  }
  Dual LogSigma(size_t row) const {
    return scale_.LinearPredictor(row, parameters_, location_.columns.size());
  }

  const Vector& parameters_;
  ErrorLaw law_;
  LinkPointer link_;
  Quantity quantity_;
  // Probabilities or times.
  Vector points_;
  DesignMatrix location_;
  DesignMatrix scale_;
};

Vector ReadPoints(Quantity quantity, bool logged, Options& options) {
  if (quantity == Quantity::kMean || quantity == Quantity::kLinear) return {0};
  if (quantity == Quantity::kQuantile) {
    Vector shares = options.Numbers("probabilities").value_or(Vector{0.5});
    if (std::any_of(shares.begin(), shares.end(), [](double p) { return p <= 0 || p >= 1; })) {
      options.Refuse("probabilities", "above 0 and below 1");
    }
    return shares;
  }
  const std::optional<Vector> times = options.Numbers("times");
  if (!times) {
    Fail(kBadOption, "This prediction needs \"times\": the values of the outcome at which to give ",
         "the probability, such as [1, 2, 5].");
  }
  if (logged && std::any_of(times->begin(), times->end(), [](double time) { return time < 0; })) {
    options.Refuse("times", "zero or more");
  }
  return *times;
}

}  // namespace

std::unique_ptr<Predictor> MakeCensoredPredictor(const PredictorInput& input) {
  // In the order of `Quantity`.
  const Strings types{"quantile", "mean", "survival", "cumulative", "linear"};
  Strings offered = types;
  if (input.options.Has("times")) std::swap(offered[0], offered[2]);
  const std::string type = input.options.RecordedChoice("type", offered);
  const auto quantity =
      static_cast<Quantity>(std::find(types.begin(), types.end(), type) - types.begin());
  Options spec(input.fit["spec"]);
  const ErrorLaw law = ErrorLaw::Read(spec);
  return std::make_unique<CensoredPredictor>(input, law, quantity,
                                             ReadPoints(quantity, law.logged, input.options));
}

}  // namespace ogive
