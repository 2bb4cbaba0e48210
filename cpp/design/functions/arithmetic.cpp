#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "design/functions/evaluator.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// A missing input gives a missing result.
Column Combine(const Call& call, Vector left, const Vector& right,
               double (*apply)(double, double)) {
  std::vector<size_t> undefined;
  for (size_t row = 0; row < left.size(); ++row) {
    const bool missing = std::isnan(left[row]) || std::isnan(right[row]);
    left[row] = missing ? kNaN : apply(left[row], right[row]);
    if (!missing && std::isnan(left[row])) undefined.push_back(row);
  }
  call.RejectUndefined(std::move(undefined));
  return NumberResult(std::move(left));
}

Column Binary(Call& call, double (*apply)(double, double)) {
  Vector left = call.Numbers(0);
  return Combine(call, std::move(left), call.Numbers(1), apply);
}

Column Unary(Call& call, double (*apply)(double)) {
  Vector values = call.Numbers(0);
  std::vector<size_t> undefined;
  for (size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) continue;
    values[row] = apply(values[row]);
    if (std::isnan(values[row])) undefined.push_back(row);
  }
  call.RejectUndefined(std::move(undefined));
  return NumberResult(std::move(values));
}

template <double (*kApply)(double)>
Column Each(Call& call) {
  return Unary(call, kApply);
}

template <double (*kApply)(double, double)>
Column Pairs(Call& call) {
  return Binary(call, kApply);
}

double Product(double a, double b) { return a * b; }
double Quotient(double a, double b) { return a / b; }
double Power(double a, double b) { return b == 2 ? a * a : std::pow(a, b); }
double WholeQuotient(double a, double b) { return std::floor(a / b); }
double Remainder(double a, double b) { return a - b * std::floor(a / b); }
double Sign(double x) { return x == 0 ? 0 : std::copysign(1.0, x); }

Column Same(Call& call) { return call.Values(0); }

Column Add(Call& call) {
  if (!call.Has(1)) return NumberResult(call.Numbers(0));
  return Binary(call, [](double a, double b) { return a + b; });
}

Column Subtract(Call& call) {
  if (!call.Has(1)) return Unary(call, [](double x) { return -x; });
  const bool both_columns = call.Argument(0).is_column() && call.Argument(1).is_column();
  Column left = call.Values(0);
  Column right = call.Values(1);
  // A spreadsheet's own day counts start from 1900, so one less a date would be 70 years out.
  if (both_columns && left.is_date != right.is_date) {
    Fail(kBadValue, "In ", call.spelling(), ", ", Quote((left.is_date ? left : right).name),
         " holds dates and ", Quote((left.is_date ? right : left).name),
         " does not. Format both columns as dates, or set their type when reading the file.");
  }
  // What rounding leaves of a zero could not be told afterwards from a value in tiny units.
  return Combine(call, call.AsNumbers(std::move(left)), call.AsNumbers(std::move(right)),
                 [](double a, double b) {
                   const bool tiny = std::abs(a - b) < 1e-11;
                   return tiny && SameButForRounding(a, b) ? 0 : a - b;
                 });
}

Column Log(Call& call) {
  if (!call.Has(1)) return Each<std::log>(call);
  return Binary(call, [](double x, double base) { return std::log(x) / std::log(base); });
}

// To the nearer of the two candidates as they are stored, and to the even one if neither is.
Column Round(Call& call) {
  if (!call.Has(1)) return Each<std::nearbyint>(call);
  return Binary(call, [](double x, double digits) {
    const double unit = std::pow(10, std::nearbyint(digits));
    const double whole = std::floor(x * unit);
    if (!(std::abs(whole) < 1e15)) return x;
    const double down = whole / unit;
    const double up = std::ceil(x * unit) / unit;
    const bool is_even = std::fmod(whole, 2) == 0;
    return x - down < up - x || (x - down == up - x && is_even) ? down : up;
  });
}

template <bool kLargest>
Column Extreme(Call& call) {
  bool skips_missing = false;
  std::vector<Vector> operands;
  for (Expression& argument : call.node().arguments) {
    if (argument.keyword == "na.rm") {
      skips_missing = ReadFlag(call.node(), argument);
    } else if (Contains({"", "x", "y"}, argument.keyword)) {
      operands.push_back(call.AsNumbers(call.Run(argument)));
    } else {
      call.Refuse(Cat("there is no argument ", Quote(argument.keyword), "."));
    }
  }
  if (operands.size() < 2) call.Refuse("give two or more values.");
  Vector result = operands[0];
  for (const Vector& operand : operands) {
    for (size_t row = 0; row < result.size(); ++row) {
      double& x = result[row];
      const bool missing = !skips_missing && (std::isnan(x) || std::isnan(operand[row]));
      const double extreme = kLargest ? std::fmax(x, operand[row]) : std::fmin(x, operand[row]);
      x = missing ? kNaN : extreme;
    }
  }
  return NumberResult(std::move(result));
}

// Days since 1970, which is how a column holds dates.
Column AsDate(Call& call) {
  const std::string& text = call.Argument(0).text;
  if (call.Argument(0).kind != Expression::Kind::kText) {
    Column column = call.Values(0);
    if (column.is_date) return column;
    call.Refuse("give one date in quotes. For a column, set its type when reading the file.");
  }
  const bool is_shaped =
      text.size() == 10 && text[4] == '-' && text[7] == '-' &&
      std::count_if(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; }) == 8;
  const auto part = [&](size_t from, size_t size) {
    return is_shaped ? std::stoi(text.substr(from, size)) : 0;
  };
  const auto date = std::chrono::year(part(0, 4)) / part(5, 2) / part(8, 2);
  if (!date.ok()) call.Refuse("write a real date as year, month and day: \"2020-12-31\".");
  const auto days = std::chrono::sys_days(date).time_since_epoch().count();
  return NumberResult(Vector(call.table().rows(), static_cast<double>(days)));
}

constexpr std::array kFunctions{
    Function{"(", "x", 1, Same},
    Function{"I", "x", 1, Same},
    Function{"+", "x y", 1, Add},
    Function{"-", "x y", 1, Subtract},
    Function{"*", "x y", 2, Pairs<Product>},
    Function{"/", "x y", 2, Pairs<Quotient>},
    Function{"^", "x y", 2, Pairs<Power>},
    Function{"%/%", "x y", 2, Pairs<WholeQuotient>, Result::kSteps},
    Function{"%%", "x y", 2, Pairs<Remainder>, Result::kSteps},
    Function{"log", "x base", 1, Log},
    Function{"log2", "x", 1, Each<std::log2>},
    Function{"log10", "x", 1, Each<std::log10>},
    Function{"log1p", "x", 1, Each<std::log1p>},
    Function{"exp", "x", 1, Each<std::exp>},
    Function{"sqrt", "x", 1, Each<std::sqrt>},
    Function{"abs", "x", 1, Each<std::fabs>},
    Function{"sin", "x", 1, Each<std::sin>},
    Function{"cos", "x", 1, Each<std::cos>},
    Function{"sign", "x", 1, Each<Sign>, Result::kSteps},
    Function{"floor", "x", 1, Each<std::floor>, Result::kSteps},
    Function{"ceiling", "x", 1, Each<std::ceil>, Result::kSteps},
    Function{"trunc", "x", 1, Each<std::trunc>, Result::kSteps},
    Function{"round", "x digits", 1, Round, Result::kSteps},
    Function{"as.Date", "x", 1, AsDate},
    Function{"pmin", "...", 0, Extreme<false>},
    Function{"pmax", "...", 0, Extreme<true>},
};

}  // namespace

std::span<const Function> ArithmeticFunctions() { return kFunctions; }

}  // namespace ogive
