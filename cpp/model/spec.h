// What the user asked for. api/read_spec.h makes one from their object, and checks each value's
// type and range; whether options go together is for `Description` to say.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "design/frame_spec.h"
#include "latent/quadrature_spec.h"
#include "links/link.h"
#include "response/breaks.h"

namespace ogive {

using OptionalText = std::optional<std::string>;

// Of a spline baseline or, in any other model, of its s() terms.
struct SplineSpec {
  std::optional<size_t> degree;
  // `knots` is a count, positions, or the criterion to choose them by.
  std::optional<size_t> count;
  std::optional<Vector> positions;
  std::string criterion;
  std::string placement;
  Vector boundary;
};

struct RandomSpec {
  std::string distribution;
  std::string structure;
  std::string truncation;
  OptionalText formula;
  // Of a binary frailty. NaN asks for an estimate.
  std::optional<double> size;
  // Of a discrete frailty.
  std::optional<size_t> classes;
};

struct SerialSpec {
  size_t order = 1;
  std::optional<size_t> particles;
};

// A choice is empty until the user, or a default in the model's description, makes it.
struct Spec {
  // The right sides that are stated apart from `formula`.
  std::vector<OptionalText*> OneSidedFormulas();

  std::string model;
  std::string formula;
  FrameSpec frame;
  OptionalText cluster;
  OptionalText time;

  std::optional<LinkChoice> link;
  std::string type;
  std::string baseline;
  std::string ties;
  std::string distribution;
  std::string family;
  std::string correlation;
  OptionalText non_parallel;
  OptionalText scale;
  OptionalText cure;
  std::optional<SplineSpec> spline;
  std::optional<Breaks> breaks;
  // A test for the events that prevent the one in the formula.
  OptionalText competing;
  std::string hazard;

  std::optional<RandomSpec> random;
  std::optional<QuadratureSpec> quadrature;
  std::optional<SerialSpec> serial;
  std::string missing;
  std::optional<size_t> imputations;
  std::string penalty;

  std::string method;
  std::string variance;
  std::optional<bool> small_sample;
  std::optional<bool> accelerate;
  std::optional<double> tolerance;
  std::optional<int> max_iterations;
  uint64_t seed = 1;
  double level = 0.95;
};

// An option that a spec states. A nested one is dotted, as in "random.size".
struct Stated {
  std::string option;
  // Empty unless the option is a choice among names.
  std::string value;
};

// All that a spec states, apart from the options that every model takes.
std::vector<Stated> ListStated(const Spec& spec);

}  // namespace ogive
