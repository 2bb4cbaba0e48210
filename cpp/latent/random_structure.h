// What the ( | ) terms of a formula add to a model.
//
// Each level of a grouping factor has some independent standard effects u. A row's linear predictor
// gains w'S u, where w is its row of the random design and S is a factor of the effects' covariance
// SS'. The entries of S, the loadings, are free parameters of any sign. So a variance of zero is an
// ordinary point, and for a given u the loadings are simply further slopes.
#pragma once

#include <string>
#include <vector>

#include "design/encoding.h"
#include "design/groups.h"

namespace ogive {

// One entry of S: it adds design column `column` times standard effect `effect` to the linear
// predictor `channel`.
struct Loading {
  size_t channel;
  size_t column;
  size_t effect;
};

struct Span {
  size_t end() const { return begin + size; }

  size_t begin = 0;
  size_t size = 0;
};

struct GroupingFactor {
  // "school" or "school:class".
  std::string name;
  std::vector<Expression> columns;
  Groups groups;
  // Its standard effects, among those of one row.
  Span effects;
};

// One ( | ) term.
struct RandomBlock {
  size_t factor;
  // "unstructured", "diagonal" or "shared".
  std::string structure;
  Encoding encoding;
  Span columns;
  Span effects;
  Span loadings;
};

struct RandomStructure {
  size_t effects() const { return factors.back().effects.end(); }
  // The loadings follow the parameters of the row model.
  size_t parameters() const { return first_loading + loadings.size(); }
  // Whether there are two factors, and each level of the second lies within a level of the first.
  bool IsNested() const;
  double WeightOf(size_t level) const { return level_weights.empty() ? 1 : level_weights[level]; }

  // From fewest levels to most.
  std::vector<GroupingFactor> factors;
  // In the order of the formula.
  std::vector<RandomBlock> blocks;
  // The random design of all blocks, and the root mean square of each column.
  std::vector<Vector> columns;
  Vector column_sizes;
  std::vector<Loading> loadings;
  Vector start;
  size_t channels = 1;
  size_t first_loading = 0;
  // With sampling weights, that of each level of the outer factor. It multiplies the log of the
  // level's integral, inside which each row then counts once.
  Vector level_weights;
};

// A ( | ) term as written, with a/b already split into a and a:b.
struct RandomTerm {
  Terms terms;
  std::vector<Expression> grouping;
  // Written with ||.
  bool uncorrelated;
};

// Takes the ( | ) terms out of a formula, and tells the frame what they need.
std::vector<RandomTerm> TakeRandomTerms(Terms& right, Frame& frame);

// `channels` counts the row model's linear predictors; each gets every term.
RandomStructure BuildRandomStructure(const std::vector<RandomTerm>& terms,
                                     const std::string& structure, size_t channels,
                                     size_t first_loading, Frame& frame);

// An outcome seen once for each level cannot tell the level's effect from the row's own error,
// unless it is a time.
void RejectSingleObservations(const RandomStructure& structure, Frame& frame);

}  // namespace ogive
