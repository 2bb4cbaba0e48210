#include <algorithm>

#include "analysis/simulation/latent_draws.h"
#include "layers/serial/autoregression.h"
#include "layers/serial/series_layout.h"
#include "links/link.h"

namespace ogive {
namespace {

// The share of an error's spread that a series' start may still account for at its first row.
constexpr double kForgotten = 1e-6;
constexpr double kMostSteps = 2e9;

}  // namespace

Vector DrawSerialErrors(const PredictorInput& input, Frame& frame, Random& random) {
  if (input.fit["serial"].is_null()) return {};
  const size_t first = input.fit["state"]["serial"]["first"].AsIndex(input.parameters.size());
  const size_t order = input.fit["serial"]["order"].AsIndex(kHighestOrder + 1);
  RequireIntact(order > 0 && first + order <= input.parameters.size());
  const Autoregression process(input.parameters, first, order);
  const LinkPointer link = LoadLink(input.fit["spec"]["link"]);
  Options spec(input.fit["spec"]);
  const SeriesLayout layout =
      SeriesLayout::Read({spec.Text("cluster"), spec.RequiredText("time", "\"visit\"")}, frame);

  // A longer gap than this leaves no trace of what came before, and so serves as a start too.
  const auto memory = static_cast<double>(process.Memory(kForgotten) + order + 1);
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

  Vector errors(gaps.size());
  // The latest first.
  Vector recent(order);
  for (size_t i = 0; i < gaps.size(); ++i) {
    for (auto steps = static_cast<size_t>(gaps[i]); steps > 0; --steps) {
      const double share = random.Uniform();
      double next = link->Quantile(share, 1 - share);
      for (size_t j = 0; j < order; ++j) next += process.coefficients()[j].value * recent[j];
      std::copy_backward(recent.begin(), recent.end() - 1, recent.end());
      recent[0] = next;
    }
    errors[layout.rows[i]] = recent[0];
  }
  return errors;
}

}  // namespace ogive
