#pragma once

#include <span>

#include "families/gee/marginal.h"
#include "model/model.h"

namespace ogive {

enum class Structure { kIndependence, kExchangeable, kAr1, kUnstructured };

struct Observation {
  size_t row;
  size_t outcome;
  // Its rank among the times, or its place in cbind().
  size_t occasion;
  // How many copies of it its block holds.
  double copies;
};

// Observations that the working correlation ties together, in order of occasion.
using Block = std::span<const Observation>;

// The outcomes of a gee, arranged in blocks. A block is a cluster; or it is a row, where there are
// several outcomes in each row or the working correlation is independence.
class Panel {
 public:
  explicit Panel(ModelInput& input);

  MeanFamily family() const { return family_; }
  Structure structure() const { return structure_; }
  const std::vector<Marginal>& marginals() const { return marginals_; }
  size_t width() const { return marginals_[0].width(); }
  size_t mean_parameters() const { return marginals_.back().end(); }
  const Vector& weights() const { return *weights_; }
  const Units& units() const { return units_; }

  bool blocks_are_rows() const { return blocks_are_rows_; }
  size_t blocks() const { return starts_.size() - 1; }
  Block block(size_t b) const { return {&observations_[starts_[b]], starts_[b + 1] - starts_[b]}; }
  // How many times the block occurs, or its sampling weight.
  double frequency(size_t b) const { return frequencies()[b]; }
  const Vector& frequencies() const { return blocks_are_rows_ ? weights() : cluster_weights_; }
  // Observations in the largest block, counting copies.
  double largest_block() const { return largest_block_; }
  // Empty unless the correlation depends on them.
  const Levels& occasions() const { return occasions_; }

  // The working correlation has one parameter, or one for each pair of occasions.
  size_t association_parameters() const;
  size_t ParameterOf(const Observation& later, const Observation& earlier) const {
    if (structure_ != Structure::kUnstructured) return 0;
    return later.occasion * (later.occasion - 1) / 2 + earlier.occasion;
  }

  // Fills `components` for the block and returns its quasi-likelihood under independence.
  double At(Block block, const Vector& parameters, const Vector& dispersions,
            std::vector<Component>& components) const;

 private:
  void ArrangeRows();
  void ArrangeClusters(const std::optional<Expression>& time, Frame& frame);
  Codes ReadOccasions(const Expression& time, Frame& frame);
  void CheckSizes() const;
  // Whether the members at the end hold every row at these parameters, after trying to fill them.
  bool Recall(const Vector& parameters) const;

  MeanFamily family_;
  Structure structure_;
  std::vector<Marginal> marginals_;
  const Vector* weights_;
  Units units_;
  Vector cluster_weights_;
  bool blocks_are_rows_;
  std::vector<Observation> observations_;
  std::vector<size_t> starts_{0};
  double largest_block_ = 0;
  Levels occasions_;
  // Several passes visit each point, so its components and quasi-likelihoods are kept, by outcome
  // and then by row.
  mutable Vector kept_at_;
  mutable std::vector<Component> kept_components_;
  mutable Vector kept_objectives_;
};

}  // namespace ogive
