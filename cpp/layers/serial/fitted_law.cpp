#include <algorithm>
#include <cmath>

#include "layers/effects_law.h"
#include "layers/serial/innovations.h"
#include "layers/serial/serial.h"
#include "layers/serial/series_layout.h"

namespace ogive {
namespace {

constexpr double kNudge = 1e-4;
// The share of an error's spread that a series' start may still account for at its first row.
constexpr double kForgotten = 1e-6;
constexpr double kMostSteps = 2e9;

Autoregression LoadProcess(const LawInput& input, size_t lag = 0, double nudge = 0) {
  Vector parameters = input.parameters();
  const size_t first = input.fit.state["serial"]["first"].AsIndex(parameters.size());
  const size_t order = input.fit.spec.serial.value_or(SerialSpec()).order;
  RequireIntact(first + order <= parameters.size());
  parameters[first + lag] += nudge;
  Autoregression process(parameters, first, order);
  RequireIntact(std::isfinite(MaxAbs(process.raw())) && process.Persistence() < 1);
  return process;
}

// The law of a row whose history is not known: the ordinal one, with the errors' stationary law in
// place of the link. That depends on the autoregression, whose part in the gradient comes from laws
// with it nudged either way.
class SerialLaw final : public LayerLaw {
 public:
  SerialLaw(LawPointer stationary, std::vector<LawPointer> nudged, LawInput& input,
            LinkPointer link)
      : LayerLaw(std::move(stationary)),
        nudged_(std::move(nudged)),
        spec_(input.fit.spec),
        link_(std::move(link)),
        process_(LoadProcess(input)) {
    RequireIntact(input.Claim(process_.order()) == process_.first() && spec_.time);
  }

  Dual At(Quantity quantity, size_t row, double point, const Location& location) const override {
    Dual working = inner().At(quantity, row, point, location);
    if (!std::isfinite(working.value)) return working;
    const double slope = ScaleOf(quantity).Back(working.value).slope;
    const Location place{location[0].value};
    for (size_t lag = 0; 2 * lag < nudged_.size(); ++lag) {
      const Law& above = *nudged_[2 * lag];
      const Law& below = *nudged_[2 * lag + 1];
      // The law acts either on the working value or on the way back from it. The working scale has
      // the more digits in a far tail.
      const double before =
          above.At(quantity, row, point, place).value - below.At(quantity, row, point, place).value;
      const double after = above.ScaleOf(quantity).Back(working.value).value -
                           below.ScaleOf(quantity).Back(working.value).value;
      const double change = before + (std::abs(after) > 1e-15 ? after / slope : 0);
      if (std::isfinite(change))
        working.gradient.push_back({process_.first() + lag, change / (2 * kNudge)});
    }
    return working;
  }

  Strings JoiningColumns() const override {
    Strings names = inner().JoiningColumns();
    for (const OptionalText& name : {spec_.cluster, spec_.time}) {
      if (name) names.push_back(*name);
    }
    return names;
  }

  void DrawLatent(Draws& draws) const override {
    inner().DrawLatent(draws);
    const SeriesLayout layout =
        SeriesLayout::Read({spec_.cluster, spec_.time.value_or("")}, draws.frame);
    const size_t order = process_.order();
    // A longer gap than this leaves no trace of what came before, and so serves as a start too.
    const auto memory = static_cast<double>(process_.Memory(kForgotten) + order + 1);
    Vector gaps(layout.rows.size());
    for (size_t series = 0; series < layout.size(); ++series) {
      for (size_t i = layout.begin(series); i < layout.end(series); ++i) {
        gaps[i] = i == layout.begin(series) ? memory : std::min(memory, layout.Gap(i));
      }
    }
    if (Sum(gaps) > kMostSteps) {
      Fail(kTooLarge, "This autoregression is so persistent that drawing these series would take ",
           Sum(gaps), " steps. Simulate fewer series at once.");
    }

    draws.errors.resize(gaps.size());
    // The latest first.
    Vector recent(order);
    for (size_t i = 0; i < gaps.size(); ++i) {
      for (auto steps = static_cast<size_t>(gaps[i]); steps > 0; --steps) {
        const double share = draws.random.Uniform();
        double next = link_->Quantile(share, 1 - share);
        for (size_t j = 0; j < order; ++j) next += process_.coefficients()[j].value * recent[j];
        std::copy_backward(recent.begin(), recent.end() - 1, recent.end());
        recent[0] = next;
      }
      draws.errors[layout.rows[i]] = recent[0];
    }
  }

 private:
  // Up and then down, for each lag.
  std::vector<LawPointer> nudged_;
  const Spec& spec_;
  // Of the innovations.
  LinkPointer link_;
  Autoregression process_;
};

}  // namespace

LawPointer LoadSerialLaw(LawInput& input, const LawMaker& inner) {
  const LinkPointer link = input.link;
  std::vector<LawPointer> nudged;
  // Draws come from the process itself, and its stationary law is slow to find.
  if (!input.request.draws) {
    const Innovations innovations(input.fit.spec.link.value_or(LinkChoice()));
    const Autoregression process = LoadProcess(input);
    for (size_t k = 0; k < 2 * process.order(); ++k) {
      LawInput moved = input;
      moved.link = innovations.Stationary(LoadProcess(input, k / 2, k % 2 == 0 ? kNudge : -kNudge));
      nudged.push_back(inner(moved));
    }
    input.link = innovations.Stationary(process);
  }
  LawPointer law = std::make_unique<SerialLaw>(inner(input), std::move(nudged), input, link);
  if (input.fit.state["random"].is_null()) return law;
  return WithRandomEffects(std::move(law), input);
}

}  // namespace ogive
