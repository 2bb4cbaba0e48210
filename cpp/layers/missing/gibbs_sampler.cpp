#include "layers/missing/gibbs_sampler.h"

#include "latent/cluster_integral.h"
#include "numeric/rejection_sampler.h"

namespace ogive {
namespace {

// Setting up a conditional law costs more than drawing from it, so each gives several draws. All
// are kept, and the chain goes on from one of them.
constexpr size_t kDrawsPerVisit = 4;
constexpr int kBurnIn = 2;

Vector DrawLevels(CompletedRow& row, Vector values, size_t k, size_t count, Random& random) {
  Vector probabilities(row.chain().covariates[k].labels.size());
  for (size_t level = 0; level < probabilities.size(); ++level) {
    values[k] = static_cast<double>(level);
    probabilities[level] = row.Evaluate(values.data());
  }
  Normalise(probabilities);
  Vector draws;
  const double stride = 1 / static_cast<double>(count);
  double ahead = random.Uniform() * stride;
  for (size_t level = 0; draws.size() < count; ahead += stride) {
    while (ahead > probabilities[level] && level + 1 < probabilities.size())
      ahead -= probabilities[level++];
    draws.push_back(static_cast<double>(level));
  }
  return draws;
}

Vector DrawNumbers(CompletedRow& row, Vector values, size_t k, size_t count, Random& random) {
  const CompletedRow::Direction direction = row.Reach(values, k);
  const double spread = std::exp(row.pieces()[row.outcome_pieces() + k].inputs[1]);
  const double centre = values[k];
  const auto log_density = [&](double x) -> Taylor {
    values[k] = x;
    const double value = row.Evaluate(values.data());
    return {value, std::isfinite(value) ? row.Slope(direction) : kNaN, 0};
  };
  try {
    return RejectionSampler(log_density, centre, spread).DrawEvenly(count, random);
  } catch (const Error&) {
    Fail(kBadOption, "Method \"mcem\" draws ", Quote(row.chain().covariates[k].name),
         " by adaptive rejection sampling, which needs a log-concave posterior. With this link or ",
         "late entry it is not. Use method \"newton\".");
  }
}

}  // namespace

void GibbsSampler::Complete(CompletedRow& row, size_t draws, Random& random, Completions& out) {
  out.Clear();
  if (row.missing().empty()) {
    out.Add(row.known(), 1);
    return;
  }
  Vector& state = states_[row.row()];
  if (state.empty()) state = row.known();
  // A lone covariate needs no chain.
  const bool alone = row.missing().size() == 1;
  for (int sweep = alone ? 0 : -kBurnIn; out.weights.size() < draws; ++sweep) {
    const size_t count = alone ? draws : sweep < 0 ? 1 : kDrawsPerVisit;
    for (const size_t k : row.missing()) {
      const auto draw = row.chain().covariates[k].is_continuous() ? DrawNumbers : DrawLevels;
      const Vector values = draw(row, state, k, count, random);
      for (size_t d = 0; sweep >= 0 && d < count; ++d) {
        state[k] = values[d];
        out.Add(state, 1);
      }
      state[k] = values[random.Below(static_cast<int>(count))];
    }
  }
  out.weights.assign(out.weights.size(), 1 / static_cast<double>(out.weights.size()));
}

}  // namespace ogive
