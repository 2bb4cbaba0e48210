#include "inference/estimator.h"

namespace ogive {

std::string OtherEstimator(const Value& spec) {
  const auto is = [&](std::string_view key, std::string_view text) {
    return spec[key].kind() == Value::Kind::kText && spec[key].AsText() == text;
  };
  if (is("penalty", "firth")) return "Firth's penalty";
  // For the continuation types, the stacked regression is maximum likelihood.
  if (is("method", "slr") && (is("type", "cumulative") || is("type", "adjacent"))) {
    return "method \"slr\"";
  }
  return "";
}

}  // namespace ogive
