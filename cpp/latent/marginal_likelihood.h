#pragma once

#include <memory>
#include <vector>

#include "latent/cluster_integral.h"
#include "latent/scheme.h"

namespace ogive {

// What the data say about one factor's standard effects: a row for each level.
struct Posterior {
  Posterior(size_t levels, size_t effects)
      : means(levels, effects), products(levels, effects * effects) {}

  // Adds a point with this probability.
  void Add(size_t level, double probability, const double* effects);
  // Spreads a single point out into a normal law.
  void AddCovariance(size_t level, const Matrix& covariance);
  Matrix Covariance(size_t level) const;

  Matrix means;
  // E[u u'], flattened.
  Matrix products;
};

// The likelihood of a row model with its random effects integrated out. The parameters are the row
// model's and then the loadings.
class MarginalLikelihood : public Likelihood {
 public:
  // Both must outlive this. With `marginal_entry`, a late entry divides by survival averaged over
  // the effects; without, it divides inside the integral.
  MarginalLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                     bool marginal_entry);

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  std::vector<Bound> Bounds() const override { return rows_.Bounds(); }
  double noise() const override { return rows_.noise(); }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  double total_weight() const override { return rows_.total_weight(); }

  virtual void SetScheme(const Scheme& scheme) = 0;
  // The analytic information is that of the exact integral, which is near enough to steer by, but
  // is not the curvature of a rough approximation such as Laplace's. With this on, it is replaced
  // by central differences of the gradient, unless the band is too long for that.
  void set_exact_curvature(bool exact) { exact_curvature_ = exact; }

  // What is added to the information of each loading. Where one effect has no variance, rotating
  // the loadings of later ones changes nothing, and a trace of curvature keeps that from costing
  // the other parameters their standard errors.
  virtual double damping() const { return 1e-8; }

  // One for each factor.
  std::vector<Posterior> Posteriors(const Vector& parameters) const;
  // Whether the likelihood is computed as a sum over the levels of the outer factor.
  virtual bool has_independent_clusters() const { return true; }
  // If so, the gradient of each term of that sum.
  std::vector<SparseVector> ClusterScores(const Vector& parameters) const;

 protected:
  // What to compute besides the value. Each one needs `gradient` too.
  struct Request {
    Depth depth() const {
      if (information != nullptr) return Depth::kInformation;
      return gradient != nullptr ? Depth::kGradient : Depth::kValue;
    }
    // Adds `scale` times a local gradient to the total, and to the score of cluster `unit`.
    void AddGradient(double scale, const std::vector<size_t>& parameters, const Vector& local,
                     size_t unit) const;

    Vector* gradient = nullptr;
    InformationBuilder* information = nullptr;
    std::vector<Posterior>* posteriors = nullptr;
    std::vector<SparseVector>* scores = nullptr;
  };

  // The log-likelihood is a signed sum of logs of integrals: one over the rows' own pieces, and
  // perhaps one over their survival to entry.
  struct Part {
    Cluster::Selection selection;
    double sign;
  };

  virtual double Integrate(const Vector& parameters, const Request& request) const = 0;
  // Parameters from here on always get their information by differences.
  virtual size_t FirstDifferenced() const { return structure_.parameters(); }

  const RowLikelihood& rows() const { return rows_; }
  const RandomStructure& structure() const { return structure_; }
  const std::vector<Part>& parts() const { return parts_; }
  bool exact_curvature() const { return exact_curvature_; }

 private:
  void DifferenceInformation(const Vector& parameters, size_t first,
                             Derivatives& derivatives) const;

  const RowLikelihood& rows_;
  const RandomStructure& structure_;
  std::vector<Part> parts_;
  BorderedMatrix shape_;
  bool exact_curvature_ = false;
};

// Chooses between quadrature for one factor, nested quadrature for two, and sparse Laplace.
std::unique_ptr<MarginalLikelihood> MakeMarginalLikelihood(const RowLikelihood& rows,
                                                           const RandomStructure& structure,
                                                           const Scheme& scheme,
                                                           bool marginal_entry);

}  // namespace ogive
