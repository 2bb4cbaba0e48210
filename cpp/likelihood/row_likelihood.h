// A log-likelihood that is a weighted sum over independent rows, described finely enough that
// sandwich errors, random effects and the like can be written once for every model.
//
// A row is a sum of pieces: usually one, or one for each period at risk. A piece depends on the
// parameters only through a few channels, each linear in them: a linear predictor, a threshold, a
// sum of spline terms. A model says what the channels are and gives the piece as a function of
// them, usually by one formula in `Jet`s. The chain rule to the parameters is done here.
#pragma once

#include <vector>

#include "likelihood/likelihood.h"
#include "numeric/jet.h"

namespace ogive {

// constant + weights . parameters. An open bound is an infinite constant with no weights.
struct Channel {
  double constant = 0;
  SparseVector weights;
};

// Work space for one piece, reused from row to row so that nothing is allocated.
struct Piece {
  // Gives `count` channels that are all zero.
  void Reset(size_t count);
  // Fills `inputs` from the channels.
  void ComputeInputs(const Vector& parameters);

  template <size_t N>
  Jet<N> Input(size_t channel) const {
    return Jet<N>::Input(inputs.data(), channel);
  }
  // Stores a jet's derivatives and returns its value.
  template <size_t N>
  double SetResult(const Jet<N>& result) {
    gradient.assign(result.gradient.begin(), result.gradient.end());
    hessian.assign(result.hessian.begin(), result.hessian.end());
    return result.value;
  }

  // The chain rule: adds `weight` times the derivatives in the parameters.
  void AddGradient(double weight, Vector& total) const;
  void AddInformation(double weight, BorderedMatrix& total) const;

  size_t row = 0;
  // Which of the row's pieces this is.
  size_t index = 0;
  std::vector<Channel> channels;
  // The value of each channel.
  Vector inputs;
  // Derivatives of the piece in its channels. The Hessian is a lower triangle, by rows.
  Vector gradient;
  Vector hessian;
};

struct PieceBatch;

class RowLikelihood : public Likelihood {
 public:
  virtual const Vector& weights() const = 0;
  virtual size_t CountPieces(size_t /*row*/) const { return 1; }
  // Whether this piece is minus the log of survival through a late entry. Frailty models may take
  // such pieces out of their integral.
  virtual bool IsEntryPiece(size_t /*row*/, size_t /*index*/) const { return false; }
  // How many linear predictors a row has. They are the first channels of every piece, so adding to
  // those inputs is how a random effect or an unknown covariate acts.
  virtual size_t location_channels() const { return 1; }
  // Sets the channels of piece `piece.index` of `piece.row`.
  virtual void Describe(Piece& piece) const = 0;
  // The piece's log-likelihood at `piece.inputs`, before weighting. Sets its derivatives.
  virtual double Differentiate(Piece& piece) const = 0;
  // The same for many pieces. A model may override it with a tuned loop.
  virtual void DifferentiateBatch(PieceBatch& batch) const;
  // Whether constraints that no single row sees, such as the order of thresholds, hold.
  virtual bool Admits(const Vector& /*parameters*/) const { return true; }

  size_t rows() const { return weights().size(); }
  double total_weight() const override { return Sum(weights()); }

  // Row by row, from the functions above. A model may override it with a tuned loop, which its
  // tests then compare with this one.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
};

}  // namespace ogive
