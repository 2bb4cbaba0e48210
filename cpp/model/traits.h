// What is true of a model, as plain data. Code outside a family asks these, and never its name.
#pragma once

#include <string>

#include "core/text.h"

namespace ogive {

enum class Outcome { kOrdered, kUnordered, kTime, kCensoredNumber, kMean };

// What the estimates maximise or solve.
enum class Criterion {
  kLikelihood,
  // Cox's. Its ratios are chi-squared, like those of a full one.
  kPartialLikelihood,
  kPenalisedLikelihood,
  // A product of marginal pieces that counts a row many times.
  kCompositeLikelihood,
  kEstimatingEquations,
};

struct Traits {
  bool has_categories() const {
    return outcome == Outcome::kOrdered || outcome == Outcome::kUnordered;
  }
  // Whether twice the rise in what was maximised, between nested fits, is chi-squared.
  bool has_likelihood_ratio() const {
    return !is_robust && criterion != Criterion::kCompositeLikelihood &&
           criterion != Criterion::kEstimatingEquations;
  }

  // As messages name it: "a Cox model".
  std::string name;
  Outcome outcome = Outcome::kOrdered;
  Criterion criterion = Criterion::kLikelihood;
  // Whether its errors allow for dependence or misfit that the likelihood does not.
  bool is_robust = false;
  // Whether the rows are a sample with a design, so that no likelihood is theirs.
  bool is_survey = false;
  // What exp(slope) is called. Empty if it means nothing.
  std::string ratio;
  // The types of `predict`, with the default first.
  Strings predictions;

  // Whether the likelihood is a sum over rows, to whose linear predictors a layer can add.
  bool has_rows = false;
  // Whether rows share or have effects that were integrated out.
  bool has_latent_effects = false;
  // Whether the law of those effects holds at time 0, so that rows which enter late are a
  // selection.
  bool selects_entrants = false;
  // Whether `cluster` is part of the model, and not only of its errors.
  bool models_clusters = false;
};

}  // namespace ogive
