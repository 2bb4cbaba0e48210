#include "api/read_spec.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "api/link_option.h"
#include "core/limits.h"
#include "design/spline_call.h"
#include "layers/serial/autoregression.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

using Kind = Value::Kind;

// Empty if absent. Which names a model takes is for its description to say.
std::string ReadName(Options& options, std::string_view key) {
  const OptionalText name = options.Text(key);
  if (name && name->empty()) options.Refuse(key, "a name");
  return name.value_or("");
}

std::optional<size_t> ReadCount(Options& options, std::string_view key, int least, int most) {
  if (!options.Has(key)) return {};
  return options.Integer(key, 0, least, most);
}

std::optional<bool> ReadFlag(Options& options, std::string_view key) {
  if (!options.Has(key)) return {};
  return options.Flag(key, false);
}

SplineSpec ReadSpline(Options& options) {
  options.RejectUnknown({"degree", "knots", "placement", "boundary"});
  SplineSpec spline{.degree = ReadCount(options, "degree", 1, SplineCall::kMostDegree),
                    .placement = ReadName(options, "placement"),
                    .boundary = options.Numbers("boundary").value_or(Vector())};
  if (options.Has("boundary") && spline.boundary.size() != 2) {
    options.Refuse("boundary", "two times");
  }
  const Value& knots = options.values()["knots"];
  if (knots.kind() == Kind::kText) {
    spline.criterion = ReadName(options, "knots");
  } else if (knots.is_array()) {
    spline.positions = options.Numbers("knots");
  } else {
    spline.count = ReadCount(options, "knots", 0, SplineCall::kMostKnots);
  }
  return spline;
}

RandomSpec ReadRandom(Options& options) {
  constexpr double kLargestSize = 20;
  options.RejectUnknown({"distribution", "formula", "truncation", "size", "structure", "classes"});
  RandomSpec random{ReadName(options, "distribution"), ReadName(options, "structure"),
                    ReadName(options, "truncation"), options.Text("formula")};
  random.classes = ReadCount(options, "classes", 2, 5);
  const Value& size = options.Take("size");
  if (size.kind() == Kind::kText && size.AsText() == "estimate") {
    random.size = kNaN;
  } else if (size.kind() == Kind::kNumber && size.AsNumber() > 0 &&
             size.AsNumber() <= kLargestSize) {
    random.size = size.AsNumber();
  } else if (!size.is_null()) {
    options.Refuse("size", Cat("\"estimate\", or a number above 0 and at most ", kLargestSize));
  }
  return random;
}

QuadratureSpec ReadQuadrature(Options& options) {
  options.RejectUnknown({"points", "samples", "adaptive"});
  constexpr auto kMostSamples = static_cast<int>(limits::kQuadratureGrid);
  return {ReadCount(options, "points", 1, 200).value_or(0),
          ReadCount(options, "samples", 8, kMostSamples).value_or(0),
          options.Flag("adaptive", true)};
}

SerialSpec ReadSerial(Options& options) {
  options.RejectUnknown({"order", "particles"});
  const SerialSpec serial{ReadCount(options, "order", 1, kHighestOrder).value_or(1),
                          ReadCount(options, "particles", 16, 1 << 16)};
  if (const size_t count = serial.particles.value_or(0); (count & (count - 1)) != 0) {
    options.Refuse("particles", "a power of two, such as 2048");
  }
  return serial;
}

}  // namespace

FrameSpec ReadFrameSpec(Options& options) {
  FrameSpec spec{.weights = options.Text("weights"), .subset = options.Text("subset")};
  Options& levels = options.Nested("levels");
  for (const std::string& name : levels.values().keys()) {
    const std::optional<Strings> labels = levels.Labels(name);
    if (labels) spec.levels[name] = *labels;
  }
  return spec;
}

std::optional<SurveySpec> ReadSurvey(Options& spec) {
  if (!spec.Has("survey")) return {};
  Options& survey = spec.Nested("survey");
  survey.RejectUnknown({"weights", "strata", "cluster", "fpc"});
  return SurveySpec{survey.Text("weights"), survey.Text("strata"), survey.Text("cluster"),
                    survey.Text("fpc")};
}

Breaks ReadBreaks(Options& spec) {
  const Value& given = spec.Take("breaks");
  Breaks breaks{given.kind() == Kind::kNumber ? given.AsNumber() : 0, given.flat_numbers()};
  Vector& ends = breaks.ends;
  if (!ends.empty() && ends[0] != 0) ends.insert(ends.begin(), 0);
  const bool increasing = std::adjacent_find(ends.begin(), ends.end(), [](double a, double b) {
                            return !(a < b) || std::isinf(b);
                          }) == ends.end();
  if (!(breaks.width > 1e-100 && breaks.width < 1e100) && (ends.size() < 2 || !increasing)) {
    spec.Refuse("breaks", "a width above zero, or the ends of the periods in increasing order");
  }
  return breaks;
}

Spec ReadSpec(const Value& given) {
  Options options(given);
  options.RejectUnknown(
      {"model",        "formula",   "link",          "weights",   "levels",      "type",
       "nonParallel",  "scale",     "cure",          "baseline",  "spline",      "random",
       "quadrature",   "serial",    "cluster",       "time",      "family",      "correlation",
       "distribution", "ties",      "missing",       "penalty",   "method",      "variance",
       "seed",         "tolerance", "maxIterations", "level",     "smallSample", "accelerate",
       "breaks",       "subset",    "survey",        "competing", "hazard",      "imputations"});
  Spec spec;
  spec.formula = options.RequiredText("formula", "\"y ~ x + z\"");
  const Strings models = ModelNames();
  options.RequiredText("model", QuotedList(models, "or", models.size()));
  spec.model = options.Choice("model", models);
  spec.frame = ReadFrameSpec(options);
  spec.frame.survey = ReadSurvey(options);
  for (const auto& [key, member] : {std::pair("type", &Spec::type),
                                    {"baseline", &Spec::baseline},
                                    {"ties", &Spec::ties},
                                    {"distribution", &Spec::distribution},
                                    {"family", &Spec::family},
                                    {"correlation", &Spec::correlation},
                                    {"hazard", &Spec::hazard},
                                    {"missing", &Spec::missing},
                                    {"penalty", &Spec::penalty},
                                    {"method", &Spec::method},
                                    {"variance", &Spec::variance}}) {
    spec.*member = ReadName(options, key);
  }
  for (const auto& [key, member] : {std::pair("cluster", &Spec::cluster),
                                    {"time", &Spec::time},
                                    {"competing", &Spec::competing},
                                    {"nonParallel", &Spec::non_parallel},
                                    {"scale", &Spec::scale},
                                    {"cure", &Spec::cure}}) {
    spec.*member = options.Text(key);
  }
  if (options.Has("link")) spec.link = ReadLinkChoice(options);
  if (options.Has("breaks")) spec.breaks = ReadBreaks(options);
  if (options.Has("spline")) spec.spline = ReadSpline(options.Nested("spline"));
  if (options.Has("random")) spec.random = ReadRandom(options.Nested("random"));
  if (options.Has("quadrature")) spec.quadrature = ReadQuadrature(options.Nested("quadrature"));
  if (options.Has("serial")) spec.serial = ReadSerial(options.Nested("serial"));
  spec.small_sample = ReadFlag(options, "smallSample");
  spec.accelerate = ReadFlag(options, "accelerate");
  if (options.Has("tolerance")) spec.tolerance = options.Number("tolerance", 0, 0, 1);
  spec.imputations = ReadCount(options, "imputations", 2, 10000);
  spec.max_iterations = ReadCount(options, "maxIterations", 0, 10000000);
  spec.seed = options.Integer("seed", 1, 0, std::numeric_limits<int>::max());
  spec.level = options.ConfidenceLevel();
  return spec;
}

Value EchoSpec(Value given, const Spec& resolved) {
  if (resolved.link && given["link"].is_null()) given.Set("link", resolved.link->name);
  for (const auto& [key, member] : {std::pair("type", &Spec::type),
                                    {"baseline", &Spec::baseline},
                                    {"ties", &Spec::ties},
                                    {"distribution", &Spec::distribution},
                                    {"family", &Spec::family},
                                    {"correlation", &Spec::correlation},
                                    {"hazard", &Spec::hazard}}) {
    if (!(resolved.*member).empty()) given.Set(key, resolved.*member);
  }
  return given;
}

}  // namespace ogive
