// The joint law of the incomplete covariates: each is regressed on the complete ones and on the
// incomplete ones before it.
#pragma once

#include "design/design.h"
#include "inference/estimates.h"
#include "layers/missing/incomplete_terms.h"

namespace ogive {

struct Covariate {
  bool is_continuous() const { return labels.empty(); }
  // How many linear predictors its regression has, and how many regressors it gives later ones.
  size_t width() const { return is_continuous() ? 1 : labels.size() - 1; }
  double Regressor(size_t j, double value) const {
    return is_continuous() ? value : static_cast<double>(value == static_cast<double>(j + 1));
  }
  // As `Variable::Part`.
  double Part(size_t part, double value) const {
    if (is_factor) return static_cast<double>(value == static_cast<double>(part));
    return centre + scale * value;
  }
  // Where a continuous one keeps the log of its residual standard deviation.
  size_t log_sd() const { return first + regressors; }
  size_t end() const { return first + width() * regressors + (is_continuous() ? 1 : 0); }

  std::string name;
  // The levels of a factor or of a 0/1 number.
  Strings labels;
  bool is_factor = false;
  // For each row a level's code, or the number less `centre` over `scale`. NaN if missing.
  Vector values;
  double centre = 0;
  double scale = 1;
  // Whether some column of the design multiplies it by another continuous one.
  bool multiplies_another = false;
  // Its regression's first parameter, and its columns.
  size_t first = 0;
  size_t regressors = 0;
};

// A column of the outcome's design that involves incomplete covariates.
struct OpenColumn {
  struct Factor {
    size_t covariate;
    size_t part;
  };

  size_t index;
  double centre;
  double scale;
  std::vector<Factor> factors;
  // For each row, the product of the column's complete variables.
  Vector known;
};

struct OpenDesign {
  size_t columns = 0;
  // In order of index.
  std::vector<OpenColumn> open;
};

struct CovariateChain {
  // Its parameters follow the outcome's. It has no covariates if every row used is complete.
  static CovariateChain Build(const IncompleteTerms& terms, const ModelParts& outcome,
                              Frame& frame);

  bool has_numbers() const;
  // How many of the outcome's first channels the covariates move, and the design of each.
  size_t moved_channels() const { return locations + (second.open.empty() ? 0 : 1); }
  const OpenDesign& DesignOf(size_t channel) const {
    return channel < locations ? location : second;
  }

  size_t first() const { return covariates.front().first; }
  size_t end() const { return covariates.back().end(); }
  // "b and c given a".
  std::string Describe() const;
  std::vector<ModelledCovariate> Report(const Estimates& estimates, const Vector& weights,
                                        double level) const;

  std::vector<Covariate> covariates;
  // The complete regressors, with an intercept.
  Design complete;
  // As in `ModelParts`. Each of the `locations` linear predictors has the first design.
  OpenDesign location;
  OpenDesign second;
  size_t locations = 1;
};

}  // namespace ogive
