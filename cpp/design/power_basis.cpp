#include "design/power_basis.h"

#include <algorithm>
#include <cmath>

#include "design/evaluate.h"
#include "design/seen_values.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr size_t kMostDegree = 20;
constexpr size_t kMostKnots = 50;
constexpr size_t kDefaultKnots = 5;

std::vector<const Expression*> Match(const Expression& call) {
  return MatchArguments(
      call, call.is_call("poly") ? Strings{"x", "degree", "raw"} : Strings{"x", "parms"}, 1);
}

Vector Recurrence(const Vector& values, size_t degree) {
  Vector constants{std::sqrt(static_cast<double>(values.size()))};
  Vector before(values.size());
  Vector current(values.size(), 1 / constants[0]);
  for (size_t k = 0; k < degree; ++k) {
    const double link = constants.back();
    double centre = 0;
    for (size_t i = 0; i < values.size(); ++i) centre += values[i] * current[i] * current[i];
    for (size_t i = 0; i < values.size(); ++i)
      before[i] = (values[i] - centre) * current[i] - link * before[i];
    const double length = std::sqrt(Dot(before, before));
    for (double& value : before) value /= length;
    std::swap(before, current);
    constants.insert(constants.end(), {centre, length});
  }
  return constants;
}

// Harrell's rule: evenly spaced quantiles, from an outer share that shrinks with more knots. An end
// value that holds a twentieth of the rows gets a knot at the next value instead, and in a small
// sample the outer knots are the fifth values from the ends.
Vector DefaultKnots(Vector sorted, size_t count) {
  const Ranking ranking = Rank(sorted);
  const Vector& distinct = ranking.distinct;
  if (sorted.size() < 6 || distinct.size() < 3) return {};
  if (distinct.size() <= count + 2) return {distinct.begin() + 1, distinct.end() - 1};

  Vector shares(distinct.size());
  for (const int32_t code : ranking.codes) ++shares[code];
  for (double& share : shares) share /= static_cast<double>(sorted.size());
  constexpr double kHeaped = 0.05;
  const bool is_even = *std::max_element(shares.begin() + 1, shares.end() - 1) < kHeaped;
  const bool heaped_low = is_even && shares.front() >= kHeaped;
  const bool heaped_high = is_even && shares.back() >= kHeaped;
  Vector knots;
  if (heaped_low) knots.push_back(distinct[1]);
  if (heaped_high) knots.push_back(distinct[distinct.size() - 2]);
  std::erase_if(sorted, [&](double x) {
    return (heaped_low && x <= knots.front()) || (heaped_high && x >= knots.back());
  });

  const size_t left = count - knots.size();
  const double outer = count > 6 ? 0.025 : (count > 3 ? 0.05 : 0.1);
  const auto quantiles = [&](double from, size_t size) {
    Vector places{QuantileOf(sorted, from)};
    for (size_t k = 1; k < size; ++k) {
      places.push_back(QuantileOf(sorted, from + (1 - outer - from) * static_cast<double>(k) /
                                                     static_cast<double>(size - 1)));
    }
    return places;
  };
  Vector places = quantiles(left <= 2 ? 0.5 : outer, left);
  if (Rank(places).distinct.size() < std::min<size_t>(left, 3)) places = quantiles(outer, 2 * left);
  if (left > 1 && sorted.size() < 100 && sorted.size() >= 5) {
    if (!heaped_low) places[0] = sorted[4];
    if (!heaped_high) places[left - 1] = sorted[sorted.size() - 5];
  }
  knots.insert(knots.end(), places.begin(), places.end());
  return Rank(knots).distinct;
}

Vector ReadKnots(const Expression& call, Vector seen, Warnings& warnings) {
  const Expression* given = Match(call)[1];
  if (given != nullptr && EvaluateConstants(*given).size() > 1) {
    const Vector listed = EvaluateConstants(*given);
    Vector knots = Rank(listed).distinct;
    if (knots.size() == listed.size() && knots.size() >= 3 && knots.size() <= kMostKnots)
      return knots;
    Fail(kBadFormula, Deparse(call), " needs from 3 to ", kMostKnots, " knots, all different.");
  }
  const size_t count = given != nullptr
                           ? EvaluateWhole(call, "the number of knots", *given, 3, kMostKnots)
                           : kDefaultKnots;
  Vector knots = DefaultKnots(std::move(seen), count);
  const std::string name = Deparse(PowerBasis::Argument(call));
  if (knots.size() < 3) {
    Fail(kNoVariation, Deparse(call), " has too few different values to place three knots. Use ",
         name, " itself, or factor(", name, ").");
  }
  if (knots.size() != count) {
    warnings.Add("assumed",
                 Cat(Deparse(call), " has ", knots.size(), " knots and not ", count,
                     ", because so many values are tied. To choose them, list them in c()."));
  }
  return knots;
}

}  // namespace

bool PowerBasis::Matches(const Expression& expression) {
  return expression.is_call("poly") || expression.is_call("rcs");
}

Expression PowerBasis::Argument(const Expression& call) {
  Expression argument = *Match(call)[0];
  argument.keyword.clear();
  return argument;
}

PowerBasis::PowerBasis(const Expression& call) {
  if (!call.is_call("poly")) return;
  const auto given = Match(call);
  if (given[1] != nullptr) degree_ = EvaluateWhole(call, "degree", *given[1], 1, kMostDegree);
  kind_ = given[2] != nullptr && ReadFlag(call, *given[2]) ? Kind::kRaw : Kind::kOrthogonal;
}

PowerBasis PowerBasis::Learn(const Expression& call, const Vector& values, const Table& table,
                             Warnings& warnings) {
  PowerBasis basis(call);
  if (basis.kind_ == Kind::kRaw) return basis;
  Vector seen = SeenValues(values, Deparse(call), table);
  if (basis.kind_ == Kind::kRestrictedCubic) {
    basis.constants_ = ReadKnots(call, std::move(seen), warnings);
    return basis;
  }
  if (const size_t distinct = Rank(seen).distinct.size(); distinct <= basis.degree_) {
    Fail(kNoVariation, "The degree of ", Deparse(call), " must be below the number of different ",
         "values, which is ", distinct, distinct > 1 ? ". Lower it." : ". Remove the term.");
  }
  basis.constants_ = Recurrence(seen, basis.degree_);
  return basis;
}

PowerBasis PowerBasis::Load(const Expression& call, const Value& saved) {
  PowerBasis basis(call);
  const Vector& constants = basis.constants_ = saved.AsNumbers();
  RequireIntact(std::isfinite(Sum(constants)));
  if (basis.kind_ == Kind::kRestrictedCubic) {
    RequireIntact(constants.size() >= 3 && Rank(constants).distinct == constants);
  } else {
    RequireIntact(constants.size() == (basis.kind_ == Kind::kRaw ? 0 : 2 * basis.degree_ + 1));
    for (size_t k = 0; k < constants.size(); k += 2) RequireIntact(constants[k] > 0);
  }
  return basis;
}

size_t PowerBasis::parts() const {
  return kind_ == Kind::kRestrictedCubic ? constants_.size() - 1 : degree_;
}

double PowerBasis::Orthogonal(size_t degree, double x) const {
  double before = 0;
  double current = 1 / constants_[0];
  for (size_t k = 0; k < degree; ++k) {
    before = ((x - constants_[2 * k + 1]) * current - constants_[2 * k] * before) /
             constants_[2 * k + 2];
    std::swap(before, current);
  }
  return current;
}

// x itself, and then a cube from each knot, straightened beyond the last and put in x's units.
double PowerBasis::RestrictedCubic(size_t part, double x) const {
  if (part == 0) return x;
  const double range = constants_.back() - constants_.front();
  const auto cube = [&](double knot) { return std::pow(std::max(x - knot, 0.0) / range, 3); };
  const double own = constants_[part - 1];
  const double last = constants_.back();
  const double next_to_last = constants_[constants_.size() - 2];
  const double tail = (next_to_last - own) * cube(last) - (last - own) * cube(next_to_last);
  return range * (cube(own) + tail / (last - next_to_last));
}

Vector PowerBasis::Part(size_t part, Vector values) const {
  for (double& x : values) {
    if (std::isnan(x)) continue;
    if (kind_ == Kind::kRaw) {
      x = std::pow(x, part + 1);
    } else {
      x = kind_ == Kind::kOrthogonal ? Orthogonal(part + 1, x) : RestrictedCubic(part, x);
    }
  }
  return values;
}

}  // namespace ogive
