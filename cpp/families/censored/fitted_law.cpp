#include <cmath>
#include <numbers>

#include "families/censored/censored.h"
#include "numeric/distributions.h"
#include "numeric/elementary.h"

namespace ogive {
namespace {

// log E exp(sigma * error), with its slope in sigma.
Taylor LogMeanFactor(const std::string& link, double sigma) {
  if (link == "probit") return {sigma * sigma / 2, sigma};
  if (link == "cloglog") return {std::lgamma(1 + sigma), Digamma(1 + sigma)};
  if (sigma >= 1) return {kInfinity};
  const double angle = std::numbers::pi * sigma;
  return {std::log(angle / std::sin(angle)), 1 / sigma - std::numbers::pi / std::tan(angle)};
}

// Intervals for probabilities are on the link's scale, and others on that of the linear model.
class CensoredLaw final : public Law {
 public:
  explicit CensoredLaw(LawInput& input)
      : errors_(ErrorLaw::Named(input.fit.spec.distribution)),
        link_(MakeLink({errors_.link})),
        location_(input.LoadPredictor(input.fit.state["location"], input.fit.spec.formula)),
        log_sigma_(input.LoadPredictor(input.fit.state["scale"], input.fit.spec.scale)) {
    if (!errors_.logged) amend_support().origin = -kInfinity;
  }

  Location Locate(size_t row) const override {
    return {std::isnan(log_sigma_.At(row).value) ? Dual(kNaN) : location_.At(row)};
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    const Dual& eta = location[0];
    if (quantity == Quantity::kLinear || (quantity == Quantity::kMean && !errors_.logged))
      return eta;
    const Dual log_sigma = log_sigma_.At(row);
    const Dual sigma = Exp(log_sigma);
    if (quantity == Quantity::kQuantile) return eta + point * sigma;
    if (quantity == Quantity::kMean)
      return eta + Chain(LogMeanFactor(errors_.link, sigma.value), sigma);
    if (errors_.logged && point == 0) return -kInfinity;
    const double y = errors_.logged ? std::log(point) : point;
    Dual z = (Dual(y) - eta) * Exp(-log_sigma);
    if (quantity == Quantity::kDistribution) return z;
    const Dual density = Chain(link_->LogPdf(z.value), z) - log_sigma - (errors_.logged ? y : 0);
    return quantity == Quantity::kDensity ? density : density - Chain(link_->LogSf(z.value), z);
  }

  Scale ScaleOf(Quantity quantity) const override {
    if (quantity == Quantity::kDistribution) return {link_};
    if (quantity == Quantity::kDensity || quantity == Quantity::kHazard) return Scale::Logs();
    return {.logged = errors_.logged && quantity != Quantity::kLinear};
  }

 private:
  const ErrorLaw& errors_;
  LinkPointer link_;
  SavedPredictor location_;
  SavedPredictor log_sigma_;
};

}  // namespace

LawPointer LoadCensoredLaw(LawInput& input) { return std::make_unique<CensoredLaw>(input); }

}  // namespace ogive
