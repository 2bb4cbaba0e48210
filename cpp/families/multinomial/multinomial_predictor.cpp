#include "design/encoding.h"
#include "families/category_choice.h"
#include "families/multinomial/multinomial.h"
#include "links/link.h"

namespace ogive {
namespace {

// The prediction `linear`: the log odds of each later category against the first.
class LogOddsPredictor : public Predictor {
 public:
  LogOddsPredictor(const PredictorInput& input, const Levels& levels)
      : parameters_(input.parameters),
        matrix_(Encoding::Load(input.fit["state"]["location"]).Apply(input.table)),
        later_categories_(levels.Save(1, levels.size())),
        count_(levels.size() - 1) {
    RequireIntact(count_ * matrix_.columns.size() <= parameters_.size());
  }

  Value Columns() const override { return later_categories_; }
  size_t width() const override { return count_; }

  std::vector<Dual> Location(size_t row) const final {
    std::vector<Dual> location;
    for (size_t r = 0; r < count_; ++r) {
      location.push_back(matrix_.LinearPredictor(row, parameters_, r * matrix_.columns.size()));
    }
    return location;
  }

  Dual At(size_t /*row*/, size_t column, const std::vector<Dual>& location) const override {
    return location[column];
  }
  Taylor Transform(double working) const override { return {working, 1}; }

 private:
  const Vector& parameters_;
  DesignMatrix matrix_;
  Value later_categories_;
  size_t count_;
};

// With its interval on the logit scale.
class ProbabilityPredictor final : public LogOddsPredictor {
 public:
  ProbabilityPredictor(const PredictorInput& input, const Levels& levels)
      : LogOddsPredictor(input, levels), choice_(CategoryChoice::Read(levels, input.options)) {}

  Value Columns() const override { return choice_.columns; }
  size_t width() const override { return choice_.places.size(); }

  Dual At(size_t /*row*/, size_t column, const std::vector<Dual>& location) const override {
    const size_t chosen = choice_.places[column];
    const auto eta = [&](size_t r) { return r == 0 ? 0 : location[r - 1].value; };
    double largest = -kInfinity;
    for (size_t r = 0; r <= location.size(); ++r) {
      if (r != chosen) largest = std::fmax(largest, eta(r));
    }
    double others = 0;
    for (size_t r = 0; r <= location.size(); ++r) {
      if (r != chosen) others += std::exp(eta(r) - largest);
    }
    const double log_others = largest + std::log(others);
    Dual logit = eta(chosen) - log_others;
    for (size_t r = 1; r <= location.size(); ++r) {
      const double slope = r == chosen ? 1 : -std::exp(eta(r) - log_others);
      logit = std::move(logit) + Chain({0, slope}, location[r - 1]);
    }
    return logit;
  }

  Taylor Transform(double working) const override { return logistic_->Cdf(working); }

 private:
  CategoryChoice choice_;
  LinkPointer logistic_ = LoadLink("logit");
};

}  // namespace

std::unique_ptr<Predictor> MakeMultinomialPredictor(const PredictorInput& input) {
  const std::string type = input.options.RecordedChoice("type", {"probability", "linear"});
  const Levels levels = Levels::Load(input.fit["response"]["levels"]);
  RequireIntact(levels.size() >= 2);
  if (type == "linear") return std::make_unique<LogOddsPredictor>(input, levels);
  return std::make_unique<ProbabilityPredictor>(input, levels);
}

}  // namespace ogive
