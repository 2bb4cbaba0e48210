// The members of a `Fit` that only some models have. bindings/types says what each means.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inference/estimates.h"
#include "inference/score_test.h"
#include "table/factor.h"

namespace ogive {

struct Estimate {
  double estimate = kNaN;
  double low = kNaN;
  double high = kNaN;
  std::optional<double> std_error;
};

// Several estimates, each with a Wald interval.
struct Band {
  static Band Around(Vector estimate, Vector std_error, double critical) {
    Vector low = Moved(estimate, -critical, std_error);
    Vector high = Moved(estimate, critical, std_error);
    return {std::move(estimate), std::move(std_error), std::move(low), std::move(high)};
  }

  Vector estimate;
  Vector std_error;
  Vector low;
  Vector high;
};

struct SplineCandidate {
  size_t degree;
  size_t knots;
  double log_lik;
  double df;
  double aic;
  double bic;
  bool converged;
  bool chosen = false;
};

struct FittedSpline {
  size_t degree;
  Vector knots;
  Vector boundary;
  // For each stratum.
  std::vector<Vector> weights;
  // Of the terms before and after the boundary, if there are any.
  std::vector<Vector> outer_weights;
  // Empty unless the knots were chosen among `candidates`.
  std::string criterion;
  std::vector<SplineCandidate> candidates;
};

struct CompetingEvents {
  double events = 0;
  // Of their own model, if the fit has one.
  std::vector<WaldRow> coefficients;
};

struct Baseline {
  std::string kind;
  Headings at;
  Vector estimate;
  Vector std_error;
  // Of a smooth baseline.
  Vector hazard;
  // With strata, their labels and the stratum of each entry.
  Strings strata;
  Codes stratum;
  std::optional<FittedSpline> spline;
};

struct SurveySummary {
  double strata;
  double clusters;
  double df;
};

struct Censoring {
  double exact = 0;
  double left = 0;
  double right = 0;
  double interval = 0;
};

struct WorkingCovariance {
  std::string measure;
  Strings terms;
  Vector association;
  Vector dispersion;
};

struct SmoothCurve {
  std::string part;
  std::string category;
  std::string term;
  Band band;
};

struct Smooth {
  std::string term;
  std::string variable;
  size_t degree = 0;
  Vector knots;
  Vector boundary;
  Vector at;
  std::vector<SmoothCurve> curves;
};

struct KnotSearch {
  std::string criterion;
  int fits = 0;
};

struct LevelEffects {
  std::string level;
  Band effects;
  // Of a frailty.
  std::optional<double> multiplier;
  std::optional<double> probability;
  Vector classes;
};

struct RandomEffects {
  std::string group;
  std::string structure;
  Strings terms;
  Band sd;
  // A row of the matrix for each term. These have no standard errors.
  std::vector<Band> correlation;
  std::optional<Estimate> icc;
  std::vector<LevelEffects> effects;
};

struct Integration {
  std::string rule;
  size_t points = 0;
  size_t samples = 0;
  bool adaptive = true;
  double change = kNaN;
};

struct FrailtyClass {
  double size;
  double share;
};

struct FrailtySummary {
  std::string distribution;
  bool shared = false;
  Vector maxima;
  std::optional<double> size;
  std::string truncation;
  std::optional<ChiSquareTest> covariate_test;
  std::vector<FrailtyClass> classes;
};

struct LagTau {
  double lag;
  double pairs;
  double tau;
  double bound;
};

struct SerialSummary {
  size_t order = 0;
  double series = 0;
  // Zero where a grid was used.
  size_t particles = 0;
  double error = kNaN;
  double distance = kNaN;
  std::optional<ChiSquareTest> test;
  std::vector<LagTau> kendall;
};

struct ImputedColumn {
  std::string name;
  double missing = 0;
  std::string model;
};

struct Imputation {
  size_t copies = 0;
  size_t cycles = 0;
  // The degrees of freedom that complete data would have had.
  double complete_df = 0;
  std::vector<ImputedColumn> columns;
  // For each coefficient, its degrees of freedom and its fraction of missing information.
  Vector df;
  Vector missing_information;
};

struct ModelledCovariate {
  std::string term;
  double missing = 0;
  std::string model;
  std::vector<WaldRow> coefficients;
  std::optional<double> sd;
};

}  // namespace ogive
