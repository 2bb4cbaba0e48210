// Optimise for speed.
#include "layers/missing/completed_row.h"

#include <algorithm>
#include <numbers>

namespace ogive {
namespace {

// The channels are the mean less the value, and the log of the standard deviation.
double DifferentiateNormal(Piece& piece) {
  const double precision = std::exp(-2 * piece.inputs[1]);
  const double pull = piece.inputs[0] * precision;
  const double square = piece.inputs[0] * pull;
  piece.gradient = {-pull, square - 1};
  piece.hessian = {-precision, 2 * pull, -2 * square};
  return -(square + std::log(2 * std::numbers::pi)) / 2 - piece.inputs[1];
}

// The channels are the log odds of each level against the first.
double DifferentiateLevel(size_t level, Piece& piece) {
  const Vector& etas = piece.inputs;
  const double largest = std::max(0.0, *std::max_element(etas.begin(), etas.end()));
  Vector& p = piece.gradient;
  p.resize(etas.size());
  double total = std::exp(-largest);
  for (size_t r = 0; r < p.size(); ++r) total += p[r] = std::exp(etas[r] - largest);
  piece.hessian.clear();
  for (size_t r = 0; r < p.size(); ++r) {
    p[r] /= total;
    for (size_t s = 0; s <= r; ++s) piece.hessian.push_back(p[r] * (p[s] - (r == s ? 1 : 0)));
  }
  for (size_t r = 0; r < p.size(); ++r) p[r] = (r + 1 == level ? 1 : 0) - p[r];
  return (level == 0 ? 0 : etas[level - 1]) - largest - std::log(total);
}

void MoveOpenColumnsLast(const OpenDesign& design, SparseVector& weights) {
  if (weights.size() != design.columns)
    Fail(kInternal, "A row's linear predictor does not match its design.");
  for (size_t moved = 0; moved < design.open.size(); ++moved) {
    SparseEntry* entry = &weights[design.open[moved].index - moved];
    std::rotate(entry, entry + 1, weights.data() + weights.size());
  }
}

// The place of the channel with these weights, which is added if there is none.
size_t PlaceOf(const SparseEntry* begin, const SparseEntry* end, std::vector<Channel>& channels) {
  const auto same = [](const SparseEntry& a, const SparseEntry& b) {
    return a.index == b.index && a.value == b.value;
  };
  for (size_t c = 0; c < channels.size(); ++c) {
    const SparseVector& weights = channels[c].weights;
    if (std::equal(begin, end, weights.begin(), weights.end(), same)) return c;
  }
  channels.push_back({0, SparseVector(begin, end)});
  return channels.size() - 1;
}

}  // namespace

void CompletedRow::Bind(size_t row, bool with_outcome) {
  row_ = row;
  const size_t count = with_outcome ? outcome_.CountPieces(row) : 0;
  pieces_.resize(count + chain_.covariates.size());
  for (size_t index = 0; index < count; ++index) {
    Piece& piece = pieces_[index];
    piece.row = row;
    piece.index = index;
    outcome_.Describe(piece);
    for (size_t c = 0; c < chain_.moved_channels(); ++c)
      MoveOpenColumnsLast(chain_.DesignOf(c), piece.channels[c].weights);
  }
  known_.clear();
  missing_.clear();
  log_jacobian_ = 0;
  for (size_t k = 0; k < chain_.covariates.size(); ++k) {
    const Covariate& covariate = chain_.covariates[k];
    const bool is_missing = std::isnan(covariate.values[row]);
    known_.push_back(is_missing ? 0 : covariate.values[row]);
    if (is_missing) missing_.push_back(k);
    if (!is_missing) log_jacobian_ -= std::log(covariate.scale);
    Piece& piece = pieces_[count + k];
    piece.Reset(covariate.is_continuous() ? 2 : covariate.width());
    for (size_t r = 0; r < covariate.width(); ++r) {
      SparseVector& weights = piece.channels[r].weights;
      const size_t first = covariate.first + r * covariate.regressors;
      chain_.complete.matrix.AppendRow(row, first, weights);
      while (weights.size() < covariate.regressors) weights.push_back({first + weights.size(), 0});
    }
    if (covariate.is_continuous()) piece.channels[1].weights.push_back({covariate.log_sd(), 1});
  }
}

size_t CompletedRow::CountOpen(size_t piece, size_t channel) const {
  if (piece < outcome_pieces())
    return channel < chain_.moved_channels() ? chain_.DesignOf(channel).open.size() : 0;
  const Covariate& covariate = chain_.covariates[piece - outcome_pieces()];
  return channel < covariate.width() ? covariate.regressors - chain_.complete.encoding.size() : 0;
}

void CompletedRow::Condense(std::vector<Channel>& channels) {
  channels.assign(chain_.locations, {});
  SparseVector local;
  for (size_t p = 0; p < pieces_.size(); ++p) {
    for (size_t c = 0; c < pieces_[p].channels.size(); ++c) {
      SparseVector& weights = pieces_[p].channels[c].weights;
      const SparseEntry* end = weights.data() + weights.size();
      const SparseEntry* open = end - CountOpen(p, c);
      local.clear();
      if (p < outcome_pieces() && c < chain_.locations) local.push_back({c, 1});
      if (open != weights.data()) local.push_back({PlaceOf(weights.data(), open, channels), 1});
      for (; open != end; ++open) {
        const SparseEntry slope{open->index, 1};
        local.push_back({PlaceOf(&slope, &slope + 1, channels), 0});
      }
      weights = local;
    }
  }
}

void CompletedRow::Fill(const double* values) {
  const size_t count = outcome_pieces();
  for (size_t c = 0; c < chain_.moved_channels(); ++c) {
    const std::vector<OpenColumn>& open = chain_.DesignOf(c).open;
    for (size_t j = 0; j < open.size(); ++j) {
      double product = open[j].known[row_];
      for (const auto [k, part] : open[j].factors)
        product *= chain_.covariates[k].Part(part, values[k]);
      for (size_t index = 0; index < count; ++index) {
        SparseVector& weights = pieces_[index].channels[c].weights;
        weights[weights.size() - open.size() + j].value =
            (product - open[j].centre) / open[j].scale;
      }
    }
  }
  regressors_.clear();
  for (size_t k = 0; k < chain_.covariates.size(); ++k) {
    const Covariate& covariate = chain_.covariates[k];
    std::vector<Channel>& channels = pieces_[count + k].channels;
    for (size_t r = 0; r < covariate.width(); ++r) {
      SparseVector& weights = channels[r].weights;
      for (size_t j = 0; j < regressors_.size(); ++j)
        weights[weights.size() - regressors_.size() + j].value = regressors_[j];
    }
    if (covariate.is_continuous()) channels[0].constant = -values[k];
    for (size_t j = 0; j < covariate.width(); ++j)
      regressors_.push_back(covariate.Regressor(j, values[k]));
  }
  for (Piece& piece : pieces_) piece.ComputeInputs(parameters_);
}

double CompletedRow::Evaluate(const double* values) {
  Fill(values);
  const size_t count = outcome_pieces();
  double total = log_jacobian_;
  for (size_t index = 0; index < count; ++index) total += outcome_.Differentiate(pieces_[index]);
  for (size_t k = 0; k < chain_.covariates.size(); ++k) {
    Piece& piece = pieces_[count + k];
    total += IsNormal(count + k) ? DifferentiateNormal(piece)
                                 : DifferentiateLevel(static_cast<size_t>(values[k]), piece);
  }
  return std::isfinite(total) ? total : -kInfinity;
}

CompletedRow::Direction CompletedRow::Reach(Vector values, size_t covariate) {
  Fill(values.data());
  Direction direction;
  // Of the outcome's channels only the first few move, and the others may be infinite.
  for (size_t p = 0; p < pieces_.size(); ++p) {
    const Vector& inputs = pieces_[p].inputs;
    direction.emplace_back(
        inputs.data(),
        inputs.data() + (p < outcome_pieces() ? chain_.moved_channels() : inputs.size()));
  }
  values[covariate] += 1;
  Fill(values.data());
  for (size_t p = 0; p < pieces_.size(); ++p) {
    for (size_t c = 0; c < direction[p].size(); ++c)
      direction[p][c] = pieces_[p].inputs[c] - direction[p][c];
  }
  return direction;
}

double CompletedRow::Slope(const Direction& direction) const {
  double slope = 0;
  for (size_t p = 0; p < pieces_.size(); ++p) slope += Dot(direction[p], pieces_[p].gradient);
  return slope;
}

}  // namespace ogive
