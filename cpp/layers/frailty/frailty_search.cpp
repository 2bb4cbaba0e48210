#include "layers/frailty/frailty_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/value.h"
#include "inference/restraint.h"
#include "numeric/random.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// A tolerance this loose asks for a quick search, as each replicate of a calibration does.
constexpr double kRoughSearch = 1e-2;

// A law to start from: v at the mean of the covariates, and its change for a standard deviation of
// the first, third, fifth... and of the others.
struct Guess {
  double level;
  double odd = 0;
  double even = 0;
  // If not zero, it seeds a direction for the slopes, in which they are `odd` long.
  uint64_t turn = 0;
};

std::vector<Guess> Guesses(FrailtyKind kind, size_t slopes) {
  if (kind != FrailtyKind::kBinary) return {{-0.5}, {1, 0.3, 0.3}, {-2, -0.3, -0.3}};
  if (slopes == 0) return {{1}, {-1}};
  std::vector<Guess> guesses{{0}, {1, 2, 2}, {-1, -2, -2}};
  // With a single slope, the other pairings of signs are those with the level.
  guesses.push_back({-1, 2, -2});
  guesses.push_back({1, -2, 2});
  if (slopes > 1) guesses.insert(guesses.end(), {{2}, {-2}});
  return guesses;
}

// Slopes let a binary law pick out any region of the covariates as frail, and each may have a
// maximum of its own.
void AddScatteredGuesses(std::vector<Guess>& guesses) {
  constexpr uint64_t kScattered = 8;
  Random random(1);
  for (uint64_t turn = 1; turn <= kScattered; ++turn) {
    const double length = 0.5 * std::pow(16, random.Uniform());
    guesses.push_back({(1 + length) * (3 * random.Uniform() - 1.5), length, 0, turn});
  }
}

Vector SlopesOf(const Guess& guess, size_t count) {
  Vector slopes;
  Random random(guess.turn);
  for (size_t j = 0; j < count; ++j)
    slopes.push_back(guess.turn > 0 ? random.Normal() : j % 2 == 0 ? guess.odd : guess.even);
  if (guess.turn == 0) return slopes;
  return Moved(Vector(count), guess.odd / std::sqrt(Dot(slopes, slopes)), slopes);
}

Vector LawParameters(const Guess& guess, const DesignMatrix& law, const Vector& weights) {
  const Vector slopes = SlopesOf(guess, law.columns.size() - 1);
  Vector parameters{guess.level};
  for (size_t j = 1; j < law.columns.size(); ++j) {
    double squares = 0;
    for (size_t row = 0; row < weights.size(); ++row) {
      squares += weights[row] * law.columns[j][row] * law.columns[j][row];
    }
    const double deviation = std::sqrt(squares / Sum(weights));
    parameters.push_back(slopes[j - 1] / std::max(deviation, 0.2));
  }
  return parameters;
}

// The other parameters first move to suit the law. Otherwise the quickest way up is often to give
// up the frailty. Empty if the law is impossible.
Vector StartFrom(const FrailtyLikelihood& likelihood, Vector others, const Vector& of_law) {
  const DesignMatrix& law = likelihood.law();
  DesignMatrix held{.rows = law.rows, .offset = law.offset};
  held.offset.resize(law.rows);
  law.AddProduct(of_law.data(), held.offset);
  const FrailtyLikelihood given(likelihood.units(), held);
  if (!std::isfinite(given.Evaluate(others, nullptr))) return {};
  Vector start = MaximiseByNewton(given, std::move(others), {.tolerance = 0.5, .max_iterations = 3})
                     .parameters;
  start.insert(start.end(), of_law.begin(), of_law.end());
  return start;
}

Solution Climb(const FrailtyLikelihood& likelihood, const Vector& start, SolverSettings settings) {
  constexpr int kPatience = 30;
  const int allowed =
      std::exchange(settings.max_iterations, std::min(settings.max_iterations, kPatience));
  Solution first = MaximiseByNewton(likelihood, start, settings);
  if (first.iterations < kPatience || allowed == kPatience) return first;
  if (RanAway(likelihood.units(), first)) {
    first.status = Solution::Status::kStalled;
    return first;
  }
  settings.max_iterations = allowed - kPatience;
  Solution rest = MaximiseByNewton(likelihood, first.parameters, settings);
  // Far along a drift, rounding may have swamped the information already.
  if (!first.drift.empty() && !ReachedMaximum(rest)) return first;
  rest.iterations += kPatience;
  rest.trace.insert(rest.trace.begin(), first.trace.begin(), first.trace.end() - 1);
  return rest;
}

Ascent Ascend(const FrailtyLikelihood& likelihood, const Vector& start,
              const SolverSettings& settings) {
  Solution solution = Climb(likelihood, start, settings);
  const bool is_curved = solution.information.has_value();
  return {start, std::move(solution), is_curved};
}

// Of two that end level, the one with the clearer maximum wins, and then the earlier.
void InsertByMerit(Ascent ascent, std::vector<Ascent>& ascents) {
  const auto merit = [](const Ascent& one) {
    return one.solution.log_lik + (ReachedMaximum(one.solution) ? 1e-5 : 0) +
           (one.is_curved ? 1e-5 : 0);
  };
  const auto place = std::find_if(ascents.begin(), ascents.end(), [&](const Ascent& other) {
    return merit(ascent) > merit(other) + 1e-6;
  });
  ascents.insert(place, std::move(ascent));
}

// What another worker needs to rank an ascent, and to repeat it.
Vector Pack(const Ascent& ascent) {
  const Solution& solution = ascent.solution;
  Vector packed{ascent.is_curved ? 1.0 : 0.0, static_cast<double>(solution.status),
                solution.log_lik};
  packed.insert(packed.end(), ascent.start.begin(), ascent.start.end());
  packed.insert(packed.end(), solution.drift.begin(), solution.drift.end());
  return packed;
}

Ascent Unpack(const Vector& packed, size_t parameters) {
  const double* start = packed.data() + 3;
  return {Vector(start, start + parameters),
          {.status = static_cast<Solution::Status>(packed[1]),
           .log_lik = packed[2],
           .drift = Vector(start + parameters, packed.data() + packed.size())},
          packed[0] != 0};
}

// Steps are not sought, since every sample has countless that fit it by chance.
bool IsSoundMaximum(const FrailtyUnits& units, const Solution& solution) {
  const Vector& all = solution.parameters;
  return ReachedMaximum(solution) &&
         MaxAbs(Vector(all.data() + units.first_law() + 1, all.data() + all.size())) < kSheerSlope;
}

std::vector<Ascent> AscendFromGuesses(const FrailtyLikelihood& likelihood, const Vector& others,
                                      const SolverSettings& settings) {
  const FrailtyUnits& units = likelihood.units();
  const size_t slopes = likelihood.law().columns.size() - 1;
  std::vector<Guess> guesses = Guesses(units.kind, slopes);
  if (units.kind == FrailtyKind::kBinary && slopes > 0 && settings.tolerance < kRoughSearch)
    AddScatteredGuesses(guesses);
  std::vector<std::optional<Ascent>> made_here(guesses.size());
  const std::vector<Vector> outlines =
      settings.monitor.RunIndependent(guesses.size(), [&](size_t g) {
        const Vector of_law = LawParameters(guesses[g], likelihood.law(), units.rows.weights());
        const Vector start = StartFrom(likelihood, others, of_law);
        if (start.empty()) return Vector();
        const Ascent& ascent = made_here[g].emplace(Ascend(likelihood, start, settings));
        return guesses[g].turn > 0 && !IsSoundMaximum(units, ascent.solution) ? Vector()
                                                                              : Pack(ascent);
      });
  std::vector<Ascent> ascents;
  for (size_t g = 0; g < guesses.size(); ++g) {
    if (outlines[g].empty()) continue;
    InsertByMerit(
        made_here[g] ? std::move(*made_here[g]) : Unpack(outlines[g], likelihood.Shape().size()),
        ascents);
  }
  // The solver then says what is wrong.
  if (ascents.empty()) ascents.push_back(Ascend(likelihood, likelihood.Start(), settings));
  return ascents;
}

// An ascent that another worker made is only an outline, until it is repeated here.
Solution& CompleteBest(const FrailtyLikelihood& likelihood, const SolverSettings& settings,
                       std::vector<Ascent>& ascents) {
  Ascent& best = ascents[0];
  if (best.solution.parameters.empty()) best = Ascend(likelihood, best.start, settings);
  return best.solution;
}

}  // namespace

bool ReachedMaximum(const Solution& solution) {
  return solution.status == Solution::Status::kConverged || !solution.drift.empty();
}

bool RanAway(const FrailtyUnits& units, const Solution& solution) {
  constexpr double kHugeLogVariance = 4;
  return units.kind != FrailtyKind::kBinary && !ReachedMaximum(solution) &&
         solution.parameters[units.first_law()] > kHugeLogVariance;
}

Vector FrailtySearch::Maxima() const {
  Vector maxima;
  for (const Ascent& ascent : ascents) {
    const Solution& solution = ascent.solution;
    const bool is_new = maxima.empty() || solution.log_lik < maxima.back() - kSameMaximum;
    if (ReachedMaximum(solution) && is_new) maxima.push_back(solution.log_lik);
  }
  return maxima;
}

bool FrailtySearch::IsAtEdge() const {
  if (!without.drift.empty()) return false;
  return !best().drift.empty() || std::abs(best().log_lik - without.log_lik) < 1e-5;
}

FrailtySearch SearchFrailty(const FrailtyLikelihood& likelihood, const SolverSettings& settings) {
  const FrailtyUnits& units = likelihood.units();
  FrailtySearch search{.without = MaximiseByNewton(units.rows, units.rows.Start(), {})};
  Vector others = search.without.status == Solution::Status::kConverged ? search.without.parameters
                                                                        : units.rows.Start();
  units.AppendClasses(static_cast<double>(units.classes), others);
  search.ascents = AscendFromGuesses(likelihood, others, settings);

  const DesignMatrix& law = likelihood.law();
  if (law.columns.size() > 1) {
    const DesignMatrix level{law.rows, {law.columns[0]}, law.offset};
    const FrailtyLikelihood constant(units, level);
    const SolverSettings rough{.tolerance = 1e-6, .monitor = settings.monitor};
    std::vector<Ascent> ascents = AscendFromGuesses(constant, others, rough);
    const double log_lik = ascents[0].solution.log_lik;
    if (ReachedMaximum(ascents[0].solution)) search.constant_log_lik = log_lik;
    if (log_lik > search.best().log_lik + kSameMaximum) {
      Vector start = CompleteBest(constant, rough, ascents).parameters;
      start.resize(others.size() + law.columns.size());
      InsertByMerit(Ascend(likelihood, start, settings), search.ascents);
    }
  }
  CompleteBest(likelihood, settings, search.ascents);
  return search;
}

}  // namespace ogive
