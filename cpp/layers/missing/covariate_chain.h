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

struct CovariateChain {
  // `location` is the outcome's design, and the chain's parameters follow `first` others. It has no
  // covariates if every row used is complete.
  static CovariateChain Build(const IncompleteTerms& terms, const Encoding& location, size_t first,
                              Frame& frame);

  size_t first() const { return covariates.front().first; }
  size_t end() const { return covariates.back().end(); }
  // "b and c given a".
  std::string Describe() const;
  std::vector<ModelledCovariate> Report(const Estimates& estimates, const Vector& weights,
                                        double level) const;

  std::vector<Covariate> covariates;
  // The complete regressors, with an intercept.
  Design complete;
  std::vector<OpenColumn> open_columns;
  // How many columns the outcome's design has.
  size_t slopes = 0;
};

}  // namespace ogive
